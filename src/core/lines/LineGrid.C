// SPDX-License-Identifier: GPL-3.0-or-later

#include "LineGrid.H"

#include "Interval.H"
#include "hostFormulas.H"
#include "sortByKeys.H"

namespace mri
{
namespace
{

Index firstNodeOf(const LineAxis& axis, double position)
{
    return axis.width > 1 ? static_cast<Index>(
               std::ceil(position / axis.spacing - axis.width / 2.0))
                          : 0;
}

Eigen::VectorXcd factorsOf(const LineAxis& axis, double k)
{
    const double phase = axis.width > 1 ? (k - axis.centre) * axis.spacing : 0;
    const double size = axis.width > 1 ? 1 / spectrumOfWeights(phase) : 1;
    Eigen::VectorXcd factors(axis.nNodes);
    for (Index n = 0; n < axis.nNodes; ++n)
    {
        factors[n] = std::polar(size, phase * (axis.lowest + n));
    }
    return factors;
}

} // namespace

double spectrumOfWeights(double phase)
{
    constexpr int nPieces = 40;
    constexpr double step = 1.0 * LineAxis::fullWidth / nPieces;
    double sum = 0;
    for (int n = 0; n < nPieces; ++n)
    {
        const double distance = (n + 0.5) * step - LineAxis::fullWidth / 2.0;
        sum += step * onHost::spreadingWeight<onHost::Scalar>(distance)
               * std::cos(phase * distance);
    }
    return sum;
}

LineGrid::LineGrid(
    std::vector<Pair> waves, const std::vector<Pair>& positions,
    const std::vector<Index>& points)
    : waves_(std::move(waves))
{
    for (const int a : {0, 1})
    {
        Interval range;
        for (const Pair& wave : waves_)
        {
            range.include(wave[a]);
            factors_[a].try_emplace(wave[a]);
        }
        LineAxis& axis = axes[a];
        axis.centre = range.middle();
        if (range.length() > 0 && !points.empty())
        {
            axis.width = LineAxis::fullWidth;
            axis.spacing = pi / range.length();
            Interval extent;
            for (const Index point : points)
            {
                extent.include(positions[point][a]);
            }
            axis.lowest = firstNodeOf(axis, extent.low);
            axis.nNodes =
                firstNodeOf(axis, extent.high) - axis.lowest + axis.width;
        }
        for (auto& [k, factors] : factors_[a])
        {
            factors = factorsOf(axis, k);
        }
    }
    sortIntoBins(positions, points);
}

void LineGrid::sortIntoBins(
    const std::vector<Pair>& positions, const std::vector<Index>& points)
{
    std::vector<Index> nodes;
    nodes.reserve(points.size());
    for (const Index point : points)
    {
        const auto along = [&](int a)
        { return firstNodeOf(axes[a], positions[point][a]) - axes[a].lowest; };
        nodes.push_back(nodeAt({along(0), along(1)}));
    }
    const auto [order, start] = sortByKeys(nodes, nNodes());
    for (Index node = 0; node < nNodes(); ++node)
    {
        binStart.push_back(sizeOf(bins));
        for (Index next = start[node]; next < start[node + 1];)
        {
            const Index count =
                std::min(LineBin::mostSlots, start[node + 1] - next);
            const LineBin& bin = bins.emplace_back(LineBin{
                sizeOf(pointOfSlot),
                padded(count, LineBin::slotsAtOnce),
                {node % axes[0].nNodes, node / axes[0].nNodes}});
            for (Index slot = 0; slot < bin.count; ++slot)
            {
                pointOfSlot.push_back(
                    slot < count ? points[order[next++]] : -1);
            }
        }
    }
    binStart.push_back(sizeOf(bins));
}

Eigen::MatrixXcd LineGrid::transform(const Eigen::MatrixXcd& atNodes) const
{
    // Waves that share their second number share the larger part of the work
    const Eigen::Map<const Eigen::MatrixXcd> byRow(
        atNodes.data(), atNodes.rows() * axes[0].nNodes, axes[1].nNodes);
    Eigen::MatrixXcd result(atNodes.rows(), sizeOf(waves_));
    for (const auto& [k, factors] : factors_[1])
    {
        const Eigen::VectorXcd plane = byRow * factors;
        const Eigen::Map<const Eigen::MatrixXcd> byColumn(
            plane.data(), atNodes.rows(), axes[0].nNodes);
        for (Index wave = 0; wave < sizeOf(waves_); ++wave)
        {
            if (waves_[wave][1] == k)
            {
                result.col(wave) = byColumn * factors_[0].at(waves_[wave][0]);
            }
        }
    }
    return result;
}

} // namespace mri
