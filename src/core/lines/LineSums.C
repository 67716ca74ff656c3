// SPDX-License-Identifier: GPL-3.0-or-later

#include "LineSums.H"

#include "Interval.H"

#include <algorithm>
#include <map>
#include <numeric>

namespace mri
{

namespace
{

constexpr Index kernelWidth = 5;

//- The exponential of a semicircle (Barnett, Magland and af Klinteberg, 2019),
//  for a grid twice as fine as the waves need; at a distance in spacings
double kernelAt(double distance)
{
    const double z = 2 * distance / kernelWidth;
    return std::exp(
        2.3 * kernelWidth * (std::sqrt(std::max(1 - z * z, 0.0)) - 1));
}

//- For a phase per spacing [rad]
double kernelSpectrum(double phase)
{
    constexpr int nPieces = 40;
    constexpr double step = 1.0 * kernelWidth / nPieces;
    double sum = 0;
    for (int n = 0; n < nPieces; ++n)
    {
        const double distance = (n + 0.5) * step - kernelWidth / 2.0;
        sum += step * kernelAt(distance) * std::cos(phase * distance);
    }
    return sum;
}

//- Complex numbers in columns, as twice as many rows of real ones
template<class Real, class Matrix>
auto asReal(Matrix& matrix)
{
    // NOLINTNEXTLINE(*-reinterpret-cast): the standard allows it for complex
    auto* const data = reinterpret_cast<typename std::conditional_t<
        std::is_const_v<Real>, const double, double>*>(matrix.data());
    return Eigen::Map<Real>(data, 2 * matrix.rows(), matrix.cols());
}

} // namespace

Index LineSums::Axis::firstNode(double position) const
{
    return width > 1
               ? static_cast<Index>(std::ceil(position / spacing - width / 2.0))
               : 0;
}

Eigen::VectorXcd LineSums::Axis::factors(double k) const
{
    const double phase = width > 1 ? (k - centre) * spacing : 0;
    const double size = width > 1 ? 1 / kernelSpectrum(phase) : 1;
    Eigen::VectorXcd result(nNodes);
    for (Index n = 0; n < nNodes; ++n)
    {
        result[n] = std::polar(size, phase * (lowest + n));
    }
    return result;
}

LineSums::LineSums(
    std::vector<Pair> waves, const std::vector<Pair>& positions,
    std::vector<Index> points, int nThreads)
    : waves_(std::move(waves)), order_(std::move(points))
{
    for (const int a : {0, 1})
    {
        Interval range;
        for (const Pair& wave : waves_)
        {
            range.include(wave[a]);
        }
        Axis& axis = axes_[a];
        axis.centre = range.middle();
        if (range.length() == 0 || order_.empty())
        {
            continue;
        }
        axis.width = kernelWidth;
        axis.spacing = pi / range.length();
        Interval extent;
        for (const Index point : order_)
        {
            extent.include(positions[point][a]);
        }
        axis.lowest = axis.firstNode(extent.low);
        axis.nNodes = axis.firstNode(extent.high) - axis.lowest + kernelWidth;
    }
    sortIntoBins(positions);
    spreadWeights(positions, nThreads);
}

void LineSums::sortIntoBins(const std::vector<Pair>& positions)
{
    const auto nodeOf = [&](Index point, int a)
    { return axes_[a].firstNode(positions[point][a]) - axes_[a].lowest; };
    const Index inRow = axes_[0].nNodes;
    const std::vector<Index> points = order_;
    std::vector<Index> nodes(points.size());
    std::vector<Index> start(inRow * axes_[1].nNodes + 1);
    for (std::size_t n = 0; n < points.size(); ++n)
    {
        nodes[n] = inRow * nodeOf(points[n], 1) + nodeOf(points[n], 0);
        ++start[nodes[n] + 1];
    }
    std::partial_sum(start.begin(), start.end(), start.begin());
    for (Index node = 0; node + 1 < sizeOf(start); ++node)
    {
        for (Index first = start[node]; first < start[node + 1];
             first += largestBin)
        {
            bins_.push_back(
                {first,
                 std::min(largestBin, start[node + 1] - first),
                 {node % inRow, node / inRow}});
        }
    }
    for (std::size_t n = 0; n < points.size(); ++n)
    {
        order_[start[nodes[n]]++] = points[n];
    }
}

void LineSums::spreadWeights(const std::vector<Pair>& positions, int nThreads)
{
    phasors_.resize(sizeOf(order_));
    for (const int a : {0, 1})
    {
        weights_[a].setOnes(sizeOf(order_), axes_[a].width);
    }
#pragma omp parallel for num_threads(nThreads) schedule(dynamic, 2048)
    for (Index n = 0; n < sizeOf(order_); ++n)
    {
        const Pair& r = positions[order_[n]];
        phasors_[n] =
            std::polar(1.0, axes_[0].centre * r[0] + axes_[1].centre * r[1]);
        for (const int a : {0, 1})
        {
            const Axis& axis = axes_[a];
            const double first = axis.firstNode(r[a]) - r[a] / axis.spacing;
            for (Index node = 0; axis.width > 1 && node < axis.width; ++node)
            {
                weights_[a](n, node) = kernelAt(first + node);
            }
        }
    }
}

void LineSums::clear(Index nValues)
{
    grid_.setZero(nValues, long{axes_[0].nNodes} * axes_[1].nNodes);
}

Eigen::MatrixXd LineSums::spreadOf(
    const Bin& bin, const Eigen::Ref<const Eigen::MatrixXcd>& values) const
{
    using Weights = Eigen::Matrix<
        double, Eigen::Dynamic, Eigen::Dynamic, Eigen::ColMajor, largestBin,
        kernelWidth * kernelWidth>;
    const Index width = axes_[0].width;
    Weights weights(bin.count, width * axes_[1].width);
    for (Index row = 0; row < axes_[1].width; ++row)
    {
        weights.middleCols(long{row} * width, width) =
            weights_[1].col(row).segment(bin.first, bin.count).asDiagonal()
            * weights_[0].middleRows(bin.first, bin.count);
    }
    return asReal<const Eigen::MatrixXd>(values) * weights;
}

void LineSums::add(const Bin& bin, const Eigen::MatrixXd& spread)
{
    const Index width = axes_[0].width;
    auto grid = asReal<Eigen::MatrixXd>(grid_);
    for (Index row = 0; row < axes_[1].width; ++row)
    {
        grid.middleCols(
            long{axes_[0].nNodes} * (bin.node[1] + row) + bin.node[0], width) +=
            spread.middleCols(long{row} * width, width);
    }
}

Eigen::MatrixXcd LineSums::sums() const
{
    // Waves that share their second number share the larger part of the work
    std::map<double, std::vector<Index>> planes;
    for (Index wave = 0; wave < sizeOf(waves_); ++wave)
    {
        planes[waves_[wave][1]].push_back(wave);
    }
    const Eigen::Map<const Eigen::MatrixXcd> byRow(
        grid_.data(), grid_.rows() * axes_[0].nNodes, axes_[1].nNodes);
    std::map<double, Eigen::VectorXcd> factors;
    Eigen::MatrixXcd result(grid_.rows(), sizeOf(waves_));
    for (const auto& [k, members] : planes)
    {
        const Eigen::VectorXcd plane = byRow * axes_[1].factors(k);
        for (const Index wave : members)
        {
            Eigen::VectorXcd& first = factors[waves_[wave][0]];
            if (first.size() == 0)
            {
                first = axes_[0].factors(waves_[wave][0]);
            }
            result.col(wave) = Eigen::Map<const Eigen::MatrixXcd>(
                                   plane.data(), grid_.rows(), axes_[0].nNodes)
                               * first;
        }
    }
    return result;
}

} // namespace mri
