// SPDX-License-Identifier: GPL-3.0-or-later

#include "AveragedPoints.H"

#include <algorithm>

namespace mri
{

std::vector<Vec3> AveragedPoints::averagesOf(
    const std::vector<Vec3>& inCells, const std::vector<Vec3>& onBoundary) const
{
    std::vector<Vec3> averages(places_.size());
    const auto average = [&](const PointMeans& items, Index first,
                             const std::vector<Vec3>& centres,
                             const std::vector<Vec3>& values)
    {
        std::vector<Vec3> sums(places_.size());
        std::vector<double> weights(places_.size());
        for (Index n = 0; n < sizeOf(values); ++n)
        {
            for (auto [point, end] = items.pointsOf(first + n); point != end;
                 ++point)
            {
                const double weight =
                    1 / (mag(places_[*point] - centres[n]) + 1e-100);
                sums[*point] += weight * values[n];
                weights[*point] += weight;
            }
        }
        for (std::size_t point = 0; point < sums.size(); ++point)
        {
            averages[point] = weights[point] > 0
                                  ? (1 / weights[point]) * sums[point]
                                  : averages[point];
        }
    };
    average(overCells_, 0, cellCentres_, inCells);
    average(overFaces_, nInternalFaces_, faceCentres_, onBoundary);
    return averages;
}

void AveragedPoints::sharpen(
    const std::vector<Vec3>& atPoints, std::vector<Vec3>& inCells,
    std::vector<Vec3>& onBoundary) const
{
    // More steps would bring out what the points cannot tell
    constexpr int nSteps = 5;
    for (int step = 0; step < nSteps; ++step)
    {
        for (std::size_t face = 0; face < onBoundary.size(); ++face)
        {
            onBoundary[face] = isAtRest_[face] ? Vec3{} : onBoundary[face];
        }
        std::vector<Vec3> residuals = averagesOf(inCells, onBoundary);
        for (std::size_t point = 0; point < residuals.size(); ++point)
        {
            // Some solvers put the wall's zero on the rim of an opening too
            residuals[point] = isZero(atPoints[point])
                                   ? Vec3{}
                                   : atPoints[point] - residuals[point];
        }
        const auto add =
            [](std::vector<Vec3>& values, const std::vector<Vec3>& changes)
        {
            std::transform(
                values.begin(), values.end(), changes.begin(), values.begin(),
                std::plus<>());
        };
        add(inCells, overCells_.of(residuals));
        add(onBoundary, overFaces_.of(residuals, nInternalFaces_));
    }
}

} // namespace mri
