// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "meshFiles.H"
#include "meshView.H"

#include "Time.H"
#include "emptyPolyPatch.H"
#include "polyMesh.H"
#include "processorCyclicPolyPatch.H"
#include "syncTools.H"
#include "wedgePolyPatch.H"

namespace Foam
{

meshView::meshView(
    const polyMesh& mesh, const scanGeometry& geometry, scalar scale)
    : mesh_(mesh),
      geometry_(geometry),
      scale_(scale),
      closed_(mesh.nBoundaryFaces())
{
    labelList partner(mesh.nBoundaryFaces(), -1);
    for (const polyPatch& patch : mesh.boundaryMesh())
    {
        checkPatchType(patch.name(), patch.type());
        const auto* processor = dynamic_cast<const processorPolyPatch*>(&patch);
        const bool cyclic = !processor || isA<processorCyclicPolyPatch>(patch);
        for (label facei = patch.start(); facei < patch.start() + patch.size();
             ++facei)
        {
            closed_[facei - mesh.nInternalFaces()] =
                isA<emptyPolyPatch>(patch) || isA<wedgePolyPatch>(patch);
            if (patch.coupled())
            {
                partner[facei - mesh.nInternalFaces()] =
                    mri::sizeOf(couplings_);
                couplings_.push_back(
                    {static_cast<mri::Index>(facei),
                     processor ? processor->neighbProcNo()
                               : Pstream::myProcNo(),
                     0, cyclic});
            }
        }
    }
    syncTools::swapBoundaryFaceList(mesh, partner);
    for (Coupling& coupling : couplings_)
    {
        coupling.partner = partner[coupling.face - mesh.nInternalFaces()];
    }

    forAll(mesh.cellVolumes(), celli)
    {
        if (!(mesh.cellVolumes()[celli] > 0))
        {
            throw mri::Error(
                "cell ", celli, " of the mesh in ", mesh.time().path(),
                " has no positive volume; see checkMesh");
        }
    }
}

mri::Index meshView::nCells() const
{
    return mesh_.nCells();
}

mri::Index meshView::nFaces() const
{
    return mesh_.nFaces();
}

mri::Vec3 meshView::centre(mri::Index celli) const
{
    return geometry_.positionInScan(scale_ * mesh_.cellCentres()[celli]);
}

double meshView::volume(mri::Index celli) const
{
    return pow3(scale_) * mesh_.cellVolumes()[celli];
}

mri::Tensor3 meshView::spread(mri::Index celli) const
{
    // Tetrahedra from the cell's centre over a fan from each face's centre
    const point& origin = mesh_.cellCentres()[celli];
    const pointField& points = mesh_.points();
    symmTensor moments(Zero);
    scalar total = 0;
    for (const label facei : mesh_.cells()[celli])
    {
        const Foam::face& corners = mesh_.faces()[facei];
        const vector a = mesh_.faceCentres()[facei] - origin;
        forAll(corners, i)
        {
            const vector b = points[corners[i]] - origin;
            const vector c = points[corners.nextLabel(i)] - origin;
            const scalar size = mag(a & (b ^ c));
            moments +=
                (size / 20) * (sqr(a) + sqr(b) + sqr(c) + sqr(a + b + c));
            total += size;
        }
    }
    moments *= sqr(scale_) / total;
    const auto row = [&](const mri::Vec3& axis)
    { return geometry_.toScan(moments & toVector(axis)); };
    return {
        row(geometry_.axes.x), row(geometry_.axes.y), row(geometry_.axes.z)};
}

mri::Mesh::Face meshView::face(mri::Index facei) const
{
    const label neighbour =
        mesh_.isInternalFace(facei)               ? mesh_.faceNeighbour()[facei]
        : closed_[facei - mesh_.nInternalFaces()] ? closed
                                                  : boundary;
    return {
        static_cast<mri::Index>(mesh_.faceOwner()[facei]),
        static_cast<mri::Index>(neighbour),
        geometry_.positionInScan(scale_ * mesh_.faceCentres()[facei]),
        geometry_.toScan(sqr(scale_) * mesh_.faceAreas()[facei])};
}

std::vector<mri::Vec3> meshView::corners(mri::Index facei) const
{
    std::vector<mri::Vec3> positions;
    positions.reserve(mesh_.faces()[facei].size());
    for (const label pointi : mesh_.faces()[facei])
    {
        positions.push_back(
            geometry_.positionInScan(scale_ * mesh_.points()[pointi]));
    }
    return positions;
}

} // namespace Foam
