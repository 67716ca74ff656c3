// SPDX-License-Identifier: GPL-3.0-or-later

#include "flowPlanes.H"

#include "Error.H"
#include "Interval.H"

#include "PatchTools.H"
#include "cyclicAMIPolyPatch.H"
#include "polyMesh.H"

namespace Foam
{
namespace
{

//- A connected part of a patch
struct patchPiece
{
    std::string name;
    std::vector<mri::Index> faces;

    bool isCoupled = false;

    //- Summed over the times: the flux out of it, and that through it either
    //  way [m^3/s]
    double net = 0;
    double gross = 0;

    //- Through any face at any time, outwards positive [m/s]
    mri::Interval speeds{0, 0};
};

std::vector<patchPiece> patchPieces(const meshView& view)
{
    std::vector<patchPiece> pieces;
    for (const polyPatch& patch : view.foamMesh().boundaryMesh())
    {
        if (patch.empty() || isA<cyclicAMIPolyPatch>(patch)
            || view.face(patch.start()).neighbour == mri::Mesh::closed)
        {
            continue;
        }
        labelList pieceOf;
        const label count = PatchTools::markZones(
            patch, boolList(patch.nEdges(), false), pieceOf);
        const std::size_t first = pieces.size();
        for (label n = 0; n < count; ++n)
        {
            pieces.push_back(
                {count > 1 ? mri::text(patch.name(), '.', n)
                           : mri::text(patch.name()),
                 {},
                 patch.coupled()});
        }
        forAll(pieceOf, i)
        {
            pieces[first + pieceOf[i]].faces.push_back(patch.start() + i);
        }
    }
    return pieces;
}

//- For each field that has a part in the flow at some times, the fluxes of all
//  faces that are not between two cells
std::map<mri::Index, std::vector<double>> boundaryFluxes(
    const meshView& view, const mri::Flow& flow,
    const std::vector<double>& times)
{
    std::map<mri::Index, std::vector<double>> fluxes;
    for (const double time : times)
    {
        for (const auto& [number, weight] : mri::fieldShares(flow, {time}))
        {
            if (!fluxes.count(number))
            {
                const std::vector<double> all = flow.field(number).flux;
                fluxes[number].assign(
                    all.begin() + view.foamMesh().nInternalFaces(), all.end());
            }
        }
    }
    return fluxes;
}

void addFluxes(
    std::vector<patchPiece>& pieces, const meshView& view,
    const mri::Flow& flow, const std::vector<double>& times)
{
    const auto fluxes = boundaryFluxes(view, flow, times);
    const label first = view.foamMesh().nInternalFaces();
    for (const double time : times)
    {
        const auto shares = mri::fieldShares(flow, {time});
        for (patchPiece& piece : pieces)
        {
            for (const mri::Index face : piece.faces)
            {
                double flux = 0;
                for (const auto& [number, weight] : shares)
                {
                    flux += weight * fluxes.at(number)[face - first];
                }
                piece.net += flux;
                piece.gross += std::abs(flux);
                piece.speeds.include(
                    piece.isCoupled
                        ? 0
                        : flux / (mag(view.face(face).area) + VSMALL));
            }
        }
    }
}

} // namespace

std::vector<mri::FlowPlane> openingsOf(
    const meshView& view, const mri::Flow& flow,
    const std::vector<double>& times)
{
    std::vector<patchPiece> pieces = patchPieces(view);
    addFluxes(pieces, view, flow, times);
    double most = 0;
    for (const patchPiece& piece : pieces)
    {
        most = max(most, piece.gross);
    }

    std::vector<mri::FlowPlane> planes;
    for (patchPiece& piece : pieces)
    {
        mri::Vec3 outward;
        mri::Vec3 moment;
        double area = 0;
        for (const mri::Index n : piece.faces)
        {
            const mri::Mesh::Face face = view.face(n);
            outward += face.area;
            moment += mag(face.area) * face.centre;
            area += mag(face.area);
        }
        if (piece.gross > 1e-4 * most && mag(outward) > 0.7 * area)
        {
            planes.push_back(
                {piece.name, (1 / area) * moment,
                 (sign(piece.net) / mag(outward)) * outward, -outward,
                 std::move(piece.faces), -piece.speeds.low, piece.speeds.high});
        }
    }
    return planes;
}

} // namespace Foam
