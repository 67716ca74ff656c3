// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_LineSums_H
#define mri_LineSums_H

#include "LineGrid.H"
#include "hostFormulas.H"

namespace mri
{

//- The released front of LineGrid, for values in the host's memory
class LineSums
{
public:
    using Pair = LineGrid::Pair;

    //- Points whose values go to the same nodes, as a range of order()
    using Bin = LineBin;

private:
    const std::vector<Pair> positions_;
    const LineGrid grid_;
    std::vector<Index> order_;
    std::vector<Bin> bins_;
    Eigen::ArrayXcd phasors_;
    Eigen::MatrixXcd atNodes_;

    double weight(int a, Index node, Index point) const
    {
        const LineAxis& axis = grid_.axes[a];
        return axis.width == 1 ? 1
                               : onHost::spreadingWeight<onHost::Scalar>(
                                   axis.lowest + node
                                   - positions_[point][a] / axis.spacing);
    }

public:
    LineSums(
        std::vector<Pair> waves, std::vector<Pair> positions,
        const std::vector<Index>& points, int /*nThreads*/ = 1)
        : positions_(std::move(positions)),
          grid_(std::move(waves), positions_, points),
          bins_(grid_.bins),
          phasors_(points.size())
    {
        for (Bin& bin : bins_)
        {
            const Index* const slots = &grid_.pointOfSlot[bin.first];
            bin.first = sizeOf(order_);
            std::remove_copy(
                slots, slots + bin.count, std::back_inserter(order_), -1);
            bin.count = sizeOf(order_) - bin.first;
        }
        for (Index n = 0; n < sizeOf(order_); ++n)
        {
            const Pair& r = positions_[order_[n]];
            phasors_[n] = std::polar(
                1.0, grid_.axes[0].centre * r[0] + grid_.axes[1].centre * r[1]);
        }
    }

    const std::vector<Index>& order() const { return order_; }

    const std::vector<Bin>& bins() const { return bins_; }

    //- Values must be multiplied by these, in the order of order()
    const Eigen::ArrayXcd& phasors() const { return phasors_; }

    void clear(Index nValues) { atNodes_.setZero(nValues, grid_.nNodes()); }

    //- From a column for each point of a bin to one for each of its nodes
    Eigen::MatrixXcd
    spreadOf(const Bin& bin, const Eigen::MatrixXcd& values) const
    {
        const Index width = grid_.axes[0].width;
        Eigen::MatrixXd weights(bin.count, width * grid_.axes[1].width);
        for (Index n = 0; n < weights.size(); ++n)
        {
            const Index point = order_[bin.first + n % bin.count];
            const Index node = n / bin.count;
            weights(n) = weight(0, bin.node[0] + node % width, point)
                         * weight(1, bin.node[1] + node / width, point);
        }
        return values * weights;
    }

    void add(const Bin& bin, const Eigen::MatrixXcd& spread)
    {
        const Index width = grid_.axes[0].width;
        for (Index n = 0; n < spread.cols(); ++n)
        {
            atNodes_.col(
                grid_.nodeAt(bin.node)
                + grid_.nodeAt({n % width, n / width})) += spread.col(n);
        }
    }

    //- A row for each value, and a column for each wave
    Eigen::MatrixXcd sums() const { return grid_.transform(atNodes_); }
};

} // namespace mri

#endif
