// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_LineSums_H
#define mri_LineSums_H

#include "Vec3.H"
#include "mriConstants.H"

#include <Eigen/Core>

#include <array>
#include <vector>

namespace mri
{

//- Sums over points of value times exp(i k.r), for many wave vectors in a plane
//  and many values at once: a non-uniform Fourier transform, good to 1e-4.
//  Values are spread onto a grid, which is then transformed.
class LineSums
{
public:
    using Pair = std::array<double, 2>;

    //- Points whose values go to the same nodes, as a range of order()
    struct Bin
    {
        Index first = 0;
        Index count = 0;
        std::array<Index, 2> node{};
    };

    //- No bin is larger, so that its values stay in the cache
    static constexpr Index largestBin = 128;

private:
    struct Axis
    {
        //- The middle of the wave numbers [rad/m], and the nodes' spacing [m]
        double centre = 0;
        double spacing = 1;

        //- Nodes that a point reaches; one if the wave numbers are all alike
        Index width = 1;

        //- Node n lies at (lowest + n) spacings, on every rank alike
        Index lowest = 0;
        Index nNodes = 1;

        Index firstNode(double position) const;

        //- What each node adds to the sum for a wave number
        Eigen::VectorXcd factors(double k) const;
    };

    std::vector<Pair> waves_;
    std::array<Axis, 2> axes_;
    std::vector<Index> order_;
    std::vector<Bin> bins_;

    //- In the order of order(): each point's weights on both axes, and its
    //  phase for the middle wave
    std::array<Eigen::MatrixXd, 2> weights_;
    Eigen::ArrayXcd phasors_;

    //- A column for each node, with the second axis running slower
    Eigen::MatrixXcd grid_;

    void sortIntoBins(const std::vector<Pair>& positions);
    void spreadWeights(const std::vector<Pair>& positions, int nThreads);

public:
    //- [rad/m] and [m]; only the listed points count
    LineSums(
        std::vector<Pair> waves, const std::vector<Pair>& positions,
        std::vector<Index> points, int nThreads = 1);

    const std::vector<Index>& order() const { return order_; }

    const std::vector<Bin>& bins() const { return bins_; }

    //- Values must be multiplied by these, in the order of order()
    const Eigen::ArrayXcd& phasors() const { return phasors_; }

    //- Start sums of so many values to a point
    void clear(Index nValues);

    //- What a bin's nodes get of some values: a row for each value, and a
    //  column for each point of the bin
    Eigen::MatrixXd spreadOf(
        const Bin& bin, const Eigen::Ref<const Eigen::MatrixXcd>& values) const;

    //- Bins share nodes, so only one thread at a time may call this
    void add(const Bin& bin, const Eigen::MatrixXd& spread);

    //- A row for each value, and a column for each wave
    Eigen::MatrixXcd sums() const;
};

} // namespace mri

#endif
