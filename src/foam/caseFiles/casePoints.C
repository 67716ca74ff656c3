// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "caseFields.H"
#include "foamFile.H"

#include "Time.H"
#include "polyMesh.H"

namespace Foam
{
namespace
{

pointField readPoints(const fileName& path, label count)
{
    pointField points;
    try
    {
        const throwingErrors throwing;
        const untrappedNumbers untrapped;
        points = foamFile::read<pointField>(path);
    }
    catch (const error& problem)
    {
        throw mri::Error(
            "the points in ", path,
            " cannot be read: ", problem.message().substr(0, 300));
    }
    if (count >= 0 && points.size() != count)
    {
        throw mri::Error(
            "", path, " holds ", points.size(), " points, but the mesh has ",
            count, ". A change of topology is not supported");
    }
    for (const point& corner : points)
    {
        if (!std::all_of(
                corner.begin(), corner.end(),
                [](scalar x) { return std::isfinite(x); }))
        {
            throw mri::Error("", path, " holds a point that is not finite");
        }
    }
    return points;
}

} // namespace

pointField caseFields::points(const instant& time, const word& name) const
{
    const auto ofPart = [&](const fileName& part, label count)
    {
        const fileName path = source_.pointsFile(part, time.value());
        checkUnchanged(path);
        return readPoints(path, count);
    };

    // decomposePar may leave the moved points out
    const bool partsMove = source_.meshMoves(source_.processor(0));
    const bool decomposed =
        partsMove && source_.hasDecomposed(time.name(), name);
    if (sameDecomposition_ && decomposed)
    {
        return ofPart(source_.processor(Pstream::myProcNo()), mesh_.nPoints());
    }

    pointField whole;
    if (!decomposed
        || (source_.hasWhole(time.name(), name) && source_.hasWholeMesh()
            && source_.meshMoves(source_.root())))
    {
        whole =
            ofPart(source_.root(), Pstream::parRun() ? -1 : mesh_.nPoints());
    }
    else
    {
        for (label proci = 0; proci < source_.nProcessors(); ++proci)
        {
            const labelList places =
                readAddressing(addressed_, proci, "pointProcAddressing");
            whole.resize(max(whole.size(), max(places) + 1));
            whole.rmap(ofPart(source_.processor(proci), places.size()), places);
        }
    }
    const labelList own =
        Pstream::parRun()
            ? readAddressing(own_, Pstream::myProcNo(), "pointProcAddressing")
            : identity(mesh_.nPoints());
    if (max(own) >= whole.size())
    {
        throw mri::Error(
            "the points of ", source_.root(), " at time ", time.name(),
            " are of another mesh. A change of topology is not supported");
    }
    return {whole, own};
}

} // namespace Foam
