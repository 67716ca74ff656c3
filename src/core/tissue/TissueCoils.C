// SPDX-License-Identifier: GPL-3.0-or-later

#include "TissueCoils.H"

namespace mri
{

TissueCoils::TissueCoils(
    const TissueGrid& grid, const Sensitivities& sensitivities,
    const Breathing& breathing, double deepest, bool hasStrayFields)
    : grid_(grid)
{
    constexpr double nodesAcross = 48;
    double longest = 0;
    for (const TissueGrid::Axis& axis : grid.axes)
    {
        longest = std::max(longest, axis.count * axis.spacing);
    }
    for (const int n : {0, 1, 2})
    {
        stride_[n] = static_cast<Index>(std::clamp(
            longest / nodesAcross / grid.axes[n].spacing, 1.0,
            grid.axes[n].count + 1.0));
        nNodes_[n] = grid.axes[n].count / stride_[n] + 2;
    }
    const auto addChannels = [&](const Vec3& shift)
    {
        std::vector<Vec3> places;
        for (Index node = 0; node < nNodes_[0] * nNodes_[1] * nNodes_[2];
             ++node)
        {
            const Index j = node / nNodes_[0] % nNodes_[1];
            const Index k = node / nNodes_[0] / nNodes_[1];
            places.push_back(
                shift
                + grid.placeOf(
                    {1.0 * stride_[0] * (node % nNodes_[0]),
                     1.0 * stride_[1] * j, 1.0 * stride_[2] * k}));
        }
        for (const std::vector<Complex>& coil : sensitivities(places))
        {
            atNodes_.emplace_back(
                Eigen::Map<const Eigen::VectorXcd>(coil.data(), sizeOf(coil))
                    .cast<std::complex<float>>());
        }
    };
    addChannels({});
    nCoils = std::max(sizeOf(atNodes_), 1);
    if (deepest > 0 && (hasStrayFields || !atNodes_.empty()))
    {
        depths.push_back(deepest);
        shifts.push_back(deepest * breathing.amplitude);
        addChannels(shifts.back());
    }
}

Eigen::VectorXcf
TissueCoils::inLayer(Index channel, Index layer, const StrayPhase& stray) const
{
    const Index nInRow = grid_.axes[0].count;
    Eigen::MatrixXcf values =
        Eigen::MatrixXcf::Ones(nInRow, grid_.axes[1].count);

    // Linear between the columns of a matrix, at a voxel on one of the axes
    const auto between =
        [this](const auto& columns, int axis, Index voxel) -> Eigen::VectorXcf
    {
        const Index below = voxel / stride_[axis];
        const float share = static_cast<float>(voxel % stride_[axis])
                            / static_cast<float>(stride_[axis]);
        return (1 - share) * columns.col(below)
               + share * columns.col(below + 1);
    };
    if (!atNodes_.empty())
    {
        const Eigen::MatrixXcf coarse =
            between(
                atNodes_[channel].reshaped(nNodes_[0] * nNodes_[1], nNodes_[2]),
                2, layer)
                .reshaped(nNodes_[0], nNodes_[1])
                .transpose();
        Eigen::MatrixXcf rows(nInRow, nNodes_[1]);
        for (Index i = 0; i < nInRow; ++i)
        {
            rows.row(i) = between(coarse, 0, i).transpose();
        }
        for (Index j = 0; j < values.cols(); ++j)
        {
            values.col(j) = between(rows, 1, j);
        }
    }
    for (Index j = 0; stray.bound({1, 1, 1}) > 0 && j < values.cols(); ++j)
    {
        for (Index i = 0; i < nInRow; ++i)
        {
            values(i, j) *= std::polar(
                1.0F, static_cast<float>(stray.at(
                          shifts[channel / nCoils]
                          + grid_.placeOf({1.0 * i, 1.0 * j, 1.0 * layer}))));
        }
    }
    return values.reshaped();
}

} // namespace mri
