// SPDX-License-Identifier: GPL-3.0-or-later

#include "FieldImporter.H"

#include "Error.H"
#include "boundaryGroups.H"

#include <algorithm>

namespace mri
{

FieldImporter::FieldImporter(
    const FaceMesh& mesh, const ResultStep& first, ArrayName velocity,
    double velocityScale, std::vector<ChosenScalar> scalars)
    : mesh_(mesh),
      surfaceCells_(surfaceCellsOn(mesh, first)),
      velocity_(std::move(velocity)),
      velocityScale_(velocityScale),
      scalars_(std::move(scalars))
{
    if (velocity_.isOnPoints
        || std::any_of(
            scalars_.begin(), scalars_.end(),
            [](const ChosenScalar& scalar) { return scalar.array.isOnPoints; }))
    {
        overCells_ = PointMeans::overCells(mesh, first);
    }
    if (velocity_.isOnPoints)
    {
        overFaces_ = PointMeans::overFaces(mesh, first);
    }
}

std::vector<Vec3> FieldImporter::inCells(
    const std::vector<Vec3>& values, const ArrayName& array) const
{
    std::vector<Vec3> means = array.isOnPoints
                                  ? overCells_.of(values)
                                  : std::vector<Vec3>(mesh_.cells.size());
    for (std::size_t cell = 0; cell < means.size(); ++cell)
    {
        means[cell] =
            array.isOnPoints ? means[cell] : values[mesh_.cells[cell]];
        if (!isKnown(means[cell]))
        {
            throw Error(
                "the array ", array.name, " is missing or not finite in cell ",
                mesh_.cells[cell]);
        }
    }
    return means;
}

void FieldImporter::undoAveraging(
    const ResultStep& first, const std::vector<ImportedPatch>& patches,
    bool meshMoves)
{
    std::vector<bool> isAtRest;
    for (const ImportedPatch& patch : patches)
    {
        isAtRest.insert(
            isAtRest.end(), patch.size,
            patch.kind == ImportedPatch::Kind::noSlipWall && !meshMoves);
    }
    averaged_.emplace(mesh_, overCells_, overFaces_, first.points(), isAtRest);
}

ImportedTime FieldImporter::read(
    const ResultStep& step, const std::vector<Vec3>& areas) const
{
    // A 2D flow has no part across its plane
    const Vec3 across =
        isZero(mesh_.depth) ? Vec3{} : (1 / mag(mesh_.depth)) * mesh_.depth;
    std::vector<Vec3> values = step.values(velocity_);
    for (Vec3& value : values)
    {
        value = velocityScale_ * (value - dot(value, across) * across);
    }
    ImportedTime time;
    time.velocity = inCells(values, velocity_);
    if (averaged_)
    {
        time.boundaryVelocity = overFaces_.of(values, mesh_.nInternalFaces);
        averaged_->sharpen(values, time.velocity, time.boundaryVelocity);
    }
    else if (velocity_.isOnPoints)
    {
        const std::vector<Vec3> onFaces = overFaces_.of(values);
        time.boundaryVelocity.assign(
            onFaces.begin() + mesh_.nInternalFaces, onFaces.end());
        time.flux.resize(areas.size());
        std::transform(
            areas.begin(), areas.end(), onFaces.begin(), time.flux.begin(),
            [](const Vec3& area, const Vec3& velocity)
            { return dot(area, velocity); });
    }
    else
    {
        for (const Index cell : surfaceCells_)
        {
            time.boundaryVelocity.push_back(
                cell < 0 ? Vec3{NAN, NAN, NAN} : values[cell]);
        }
    }
    for (const ChosenScalar& scalar : scalars_)
    {
        // A scalar may have been stored less often than the velocity
        const std::vector<ArrayName> arrays = step.arrays();
        if (std::none_of(
                arrays.begin(), arrays.end(),
                [&](const ArrayName& array)
                { return array.name == scalar.array.name; }))
        {
            continue;
        }
        ImportedTime::Scalar& field = time.scalars.emplace_back(scalar.field);
        for (const Vec3& value :
             inCells(step.values(scalar.array), scalar.array))
        {
            field.inCells.push_back(scalar.scale * value.x);
        }
    }
    return time;
}

} // namespace mri
