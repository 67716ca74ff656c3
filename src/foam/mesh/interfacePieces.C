// SPDX-License-Identifier: GPL-3.0-or-later

#include "interfacePieces.H"

#include "Error.H"
#include "scanGeometry.H"

#include "cyclicAMIPolyPatch.H"
#include "polyMesh.H"

namespace Foam
{
namespace
{

//- A patch as every rank sees it
struct wholePatch
{
    std::vector<mri::Polygon> polygons;

    //- Of each face: its rank, and its number in that rank's patch
    std::vector<std::pair<int, label>> places;

    double area = 0;

    //- With its corners at `points`. Collective.
    wholePatch(const polyPatch& patch, const pointField& points)
    {
        List<List<pointField>> all(Pstream::nProcs());
        for (const face& corners : patch.localFaces())
        {
            all[Pstream::myProcNo()].append(corners.points(points));
        }
        Pstream::gatherList(all);
        Pstream::scatterList(all);
        forAll(all, rank)
        {
            forAll(all[rank], i)
            {
                mri::Polygon& polygon =
                    polygons.emplace_back(all[rank][i].size());
                std::transform(
                    all[rank][i].begin(), all[rank][i].end(), polygon.begin(),
                    toVec3);
                places.emplace_back(rank, i);
                area += mag(areaOf(polygon));
            }
        }
    }
};

//- A piece as the other side of its patch has it
mri::Polygon
fromBehind(const cyclicAMIPolyPatch& patch, const mri::Polygon& corners)
{
    pointField points(mri::sizeOf(corners));
    std::transform(corners.rbegin(), corners.rend(), points.begin(), toVector);
    patch.neighbPatch().transformPosition(points);
    mri::Polygon behind(corners.size());
    std::transform(points.begin(), points.end(), behind.begin(), toVec3);
    return behind;
}

void checkCover(
    const cyclicAMIPolyPatch& patch,
    const std::vector<mri::FaceOverlap>& overlaps, double area)
{
    double covered = 0;
    for (const mri::FaceOverlap& overlap : overlaps)
    {
        covered += mag(mri::areaOf(overlap.polygon));
    }
    if (covered < 0.9 * area)
    {
        throw mri::Error(
            "the cyclicAMI patches ", patch.name(), " and ",
            patch.neighbPatchName(), " cover only ",
            std::lround(100 * covered / area),
            " % of each other, and must cover 90 % or more. Check their entry "
            "transform");
    }
}

} // namespace

interfacePieces::interfacePieces(
    const polyMesh& mesh, std::vector<mri::Mesh::Coupling>& couplings)
    : nFaces(mesh.nFaces())
{
    // Every rank finds all overlaps, and so knows where each goes in every list
    labelList nCouplings(Pstream::nProcs());
    nCouplings[Pstream::myProcNo()] = mri::sizeOf(couplings);
    Pstream::gatherList(nCouplings);
    Pstream::scatterList(nCouplings);

    for (const polyPatch& any : mesh.boundaryMesh())
    {
        const auto* patch = dynamic_cast<const cyclicAMIPolyPatch*>(&any);
        if (!patch || !patch->owner())
        {
            continue;
        }
        const polyPatch& opposite = patch->neighbPatch();
        pointField moved(opposite.localPoints());
        patch->transformPosition(moved);
        const bool cyclic =
            returnReduce(moved != opposite.localPoints(), orOp<bool>());
        const wholePatch front(*patch, patch->localPoints());
        const wholePatch back(opposite, moved);
        const std::vector<mri::FaceOverlap> overlaps =
            mri::faceOverlaps(front.polygons, back.polygons);
        checkCover(*patch, overlaps, max(front.area, back.area));

        for (const mri::FaceOverlap& overlap : overlaps)
        {
            const auto [frontRank, frontFace] = front.places[overlap.face];
            const auto [backRank, backFace] = back.places[overlap.other];
            const mri::Index inFront = nCouplings[frontRank]++;
            const mri::Index inBack = nCouplings[backRank]++;
            if (frontRank == Pstream::myProcNo())
            {
                couplings.push_back(
                    {add(patch->start() + frontFace, overlap.polygon), backRank,
                     inBack, cyclic});
            }
            if (backRank == Pstream::myProcNo())
            {
                couplings.push_back(
                    {add(opposite.start() + backFace,
                         fromBehind(*patch, overlap.polygon)),
                     frontRank, inFront, cyclic});
            }
        }
    }
    shareOut();
}

mri::Index interfacePieces::add(label face, mri::Polygon corners)
{
    const mri::Index number = find(face) ? nFaces++ : face;
    pieces[number] = {face, mag(mri::areaOf(corners)), std::move(corners)};
    return number;
}

void interfacePieces::shareOut()
{
    std::map<label, double> areas;
    for (const auto& [number, part] : pieces)
    {
        areas[part.face] += part.share;
    }
    for (auto& [number, part] : pieces)
    {
        part.share /= areas[part.face];
    }
}

} // namespace Foam
