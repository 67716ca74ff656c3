// SPDX-License-Identifier: GPL-3.0-or-later

#include "LayerTransform.H"

#include "LineGrid.H"
#include "hostFormulas.H"

#include <set>

namespace mri
{

double factorOfVoxel(const TissueGrid::Axis& voxels, double wave)
{
    const double half = wave * voxels.spacing / 2;
    return std::abs(wave) > voxels.band
               ? 0
               : voxels.spacing * (half == 0 ? 1 : half / std::sin(half));
}

LayerTransform::Axis::Axis(
    const TissueGrid::Axis& voxels, const std::vector<double>& waves)
{
    // Evenly spaced waves may share an offset. None may then miss its node by
    // more than this phase anywhere [rad].
    constexpr double tolerance = 0.01;
    size = std::max(voxels.nToFold, 1);
    double step = twoPi / (size * voxels.spacing);
    double offset = std::remainder(waves.front(), step);
    const auto isOnNode = [&](double wave)
    {
        return std::abs(std::remainder(wave - offset, step)) * voxels.reach()
               < tolerance;
    };
    if (!std::all_of(waves.begin(), waves.end(), isOnNode))
    {
        width = LineAxis::fullWidth;
        size = fastFourierSize(2.0 * voxels.count);
        step = twoPi / (size * voxels.spacing);
        offset = 0;
    }

    const auto wrapped = [this](long n)
    { return static_cast<Index>((n % size + size) % size); };
    const Index middle = voxels.count / 2;
    for (Index n = -middle; n < voxels.count - middle; ++n)
    {
        places.push_back(wrapped(n));
        factors.emplace_back(std::polar(
            width > 1 ? 1 / spectrumOfWeights(twoPi * n / size) : 1,
            -offset * n * voxels.spacing));
    }
    for (const double wave : waves)
    {
        const double inSteps = (wave - offset) / step;
        const long first = std::lround(inSteps) - width / 2;
        const Complex factor = std::polar(
            factorOfVoxel(voxels, wave), -wave * voxels.centreOf(middle));
        for (long node = first; node < first + width; ++node)
        {
            nodes.push_back(wrapped(node));
            weights.emplace_back(
                factor
                * (width > 1 ? onHost::spreadingWeight<onHost::Scalar>(
                       static_cast<double>(node) - inSteps)
                             : 1));
        }
    }
}

LayerTransform::LayerTransform(
    const TissueGrid& grid, const std::array<std::vector<double>, 2>& waves)
    : axes_{Axis(grid.axes[0], waves[0]), Axis(grid.axes[1], waves[1])},
      folded_(Eigen::MatrixXcf::Zero(axes_[0].size, axes_[1].size)),
      spectrum_(axes_[1].size, axes_[0].size),
      isFilled_(axes_[1].size),
      line_(std::max(axes_[0].size, axes_[1].size))
{
    const std::set<Index> taken(axes_[0].nodes.begin(), axes_[0].nodes.end());
    columns_.assign(taken.begin(), taken.end());
}

void LayerTransform::operator()(
    const std::vector<std::pair<Index, float>>& voxels, const Value* factors,
    Value* sums)
{
    const auto& [x, y] = axes_;
    const Index nInRow = sizeOf(x.places);
    for (auto voxel = voxels.begin(); voxel != voxels.end();)
    {
        const Index row = voxel->first / nInRow;
        isFilled_[y.places[row]] = true;
        for (; voxel != voxels.end() && voxel->first < (row + 1) * nInRow;
             ++voxel)
        {
            const Index n = voxel->first - row * nInRow;
            folded_(x.places[n], y.places[row]) +=
                voxel->second * y.factors[row] * x.factors[n]
                * factors[voxel->first];
        }
    }

    const auto transform = [this](const Value* values, Index size)
    {
        size > 1 ? fourier_.fwd(line_.data(), values, size)
                 : void(line_[0] = *values);
    };
    for (Index row = 0; row < y.size; ++row)
    {
        isFilled_[row] ? transform(folded_.col(row).data(), x.size)
                       : void(line_.setZero());
        for (const Index column : columns_)
        {
            spectrum_(row, column) = line_[column];
        }
        folded_.col(row).setZero();
        isFilled_[row] = false;
    }
    for (const Index column : columns_)
    {
        transform(spectrum_.col(column).data(), y.size);
        spectrum_.col(column) = line_.head(y.size);
    }

    for (Index wave = 0; wave < sizeOf(x.nodes) / x.width; ++wave)
    {
        Value sum;
        for (Index i = wave * x.width; i < (wave + 1) * x.width; ++i)
        {
            Value inColumn;
            for (Index j = wave * y.width; j < (wave + 1) * y.width; ++j)
            {
                inColumn += y.weights[j] * spectrum_(y.nodes[j], x.nodes[i]);
            }
            sum += x.weights[i] * inColumn;
        }
        sums[wave] = sum;
    }
}

} // namespace mri
