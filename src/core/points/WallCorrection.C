// SPDX-License-Identifier: GPL-3.0-or-later

#include "WallCorrection.H"

#include "eigenTypes.H"

namespace mri
{

WallCorrection::WallCorrection(const Lattice& lattice)
{
    // The lattice would alias on a finer grid, above all where it thins out
    // beside a slice. On a coarser one the volumes settle slowly.
    constexpr double pointsInASpacing = 2.4;
    const Eigen::Array3d spacing = pointsInASpacing * toEigen(lattice.distance);
    origin_ = lattice.box.low - toVec3(spacing);
    perMetre_ = toVec3(spacing.inverse());
    const Eigen::Array3d size = toEigen(lattice.box.size());
    for (int axis = 0; axis < 3; ++axis)
    {
        counts_[axis] =
            static_cast<std::size_t>(size[axis] / spacing[axis]) + 4;
    }
    nodes_.resize(nodeWidth * counts_[0] * counts_[1] * counts_[2]);
}

template<class Visitor>
void WallCorrection::forEachNode(const Vec3& position, const Visitor& visit)
{
    const Eigen::Array3d at =
        toEigen(position - origin_).cwiseProduct(toEigen(perMetre_));
    const Eigen::Array3i lowest = (at - 0.5).cast<int>();
    const Eigen::Array3d f = at - lowest.cast<double>() - 1;
    const std::array<Eigen::Array3d, 3> weights{
        0.5 * (0.5 - f).square(), 0.75 - f.square(), 0.5 * (0.5 + f).square()};
    for (int k = 0; k < 3; ++k)
    {
        for (int j = 0; j < 3; ++j)
        {
            const std::size_t row =
                lowest[0]
                + counts_[0] * (lowest[1] + j + counts_[1] * (lowest[2] + k));
            for (int i = 0; i < 3; ++i)
            {
                visit(
                    &nodes_[nodeWidth * (row + i)],
                    weights[i][0] * (weights[j][1] * weights[k][2]));
            }
        }
    }
}

void WallCorrection::add(const Point& point)
{
    forEachNode(
        point.place.position,
        [point](double* node, double weight)
        {
            node[ofWhole] += weight * point.place.volume;
            node[point.half] += weight * point.volumeInHalf;
        });
}

std::vector<std::array<double, 2>> WallCorrection::takeSmoothed(
    const std::vector<Point>& points, const Communicator& ranks)
{
    ranks.sum(nodes_.data(), sizeOf(nodes_));
    std::vector<std::array<double, 2>> smoothed;
    smoothed.reserve(points.size());
    for (const Point& point : points)
    {
        std::array<double, 2> sums{};
        forEachNode(
            point.place.position,
            [&](const double* node, double weight)
            {
                sums[0] += weight * node[ofWhole];
                sums[1] += weight * node[point.half];
            });
        smoothed.push_back(sums);
    }
    std::fill(nodes_.begin(), nodes_.end(), 0);
    return smoothed;
}

void WallCorrection::correct(
    std::vector<Point>& points, const Communicator& ranks)
{
    // These ratios tend to the least squares with no negative volume, by the
    // iteration of Daube-Witherspoon and Muehllehner. A point in a sliver that
    // the finer lattice misses must still keep some.
    constexpr int nIterations = 16;
    constexpr double leastRatio = 0.8;
    const std::vector<std::array<double, 2>> due = takeSmoothed(points, ranks);
    for (int iteration = 0; iteration < nIterations; ++iteration)
    {
        for (const Point& point : points)
        {
            add(point);
        }
        const std::vector<std::array<double, 2>> found =
            takeSmoothed(points, ranks);
        for (std::size_t n = 0; n < points.size(); ++n)
        {
            const auto ratio = [&](int kind)
            { return std::max(due[n][kind] / found[n][kind], leastRatio); };
            points[n].place.volume *= ratio(0);
            points[n].volumeInHalf *= ratio(1);
        }
    }
}

} // namespace mri
