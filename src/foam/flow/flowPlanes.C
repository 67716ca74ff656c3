// SPDX-License-Identifier: GPL-3.0-or-later

#include "flowPlanes.H"

#include "Error.H"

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

    //- Over the fields: the flux out of it, and that through it either way
    //  [m^3/s]
    double net = 0;
    double gross = 0;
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
                 {}});
        }
        forAll(pieceOf, i)
        {
            pieces[first + pieceOf[i]].faces.push_back(patch.start() + i);
        }
    }
    return pieces;
}

void addFluxes(
    std::vector<patchPiece>& pieces, const mri::Flow& flow,
    const std::vector<double>& times)
{
    for (const auto& [number, weight] : mri::fieldShares(flow, times))
    {
        const std::vector<double> flux = flow.field(number).flux;
        for (patchPiece& piece : pieces)
        {
            for (const mri::Index face : piece.faces)
            {
                piece.net += weight * flux[face];
                piece.gross += std::abs(weight * flux[face]);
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
    addFluxes(pieces, flow, times);
    double most = 0;
    for (const patchPiece& piece : pieces)
    {
        most = max(most, piece.gross);
    }

    std::vector<mri::FlowPlane> planes;
    for (const patchPiece& piece : pieces)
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
                 (sign(piece.net) / mag(outward)) * outward, -outward});
        }
    }
    return planes;
}

} // namespace Foam
