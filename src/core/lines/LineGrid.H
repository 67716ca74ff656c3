// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_LineGrid_H
#define mri_LineGrid_H

#include "lineKernels.H"

#include <Eigen/Core>

#include <array>
#include <map>
#include <vector>

namespace mri
{

//- Of spreadingWeight, for a phase per spacing [rad]
double spectrumOfWeights(double phase);

//- The grid for sums over points of value times exp(i k.r), with many wave
//  vectors in a plane and many values at once: a non-uniform Fourier transform,
//  good to 1e-4. SpreadSeries and AddBins put the values on it.
class LineGrid
{
public:
    using Pair = std::array<double, 2>;

private:
    std::vector<Pair> waves_;

    //- For each axis and wave number on it, what each node adds to the sum
    std::array<std::map<double, Eigen::VectorXcd>, 2> factors_;

    void sortIntoBins(
        const std::vector<Pair>& positions, const std::vector<Index>& points);

public:
    std::array<LineAxis, 2> axes;

    //- See SpreadSeries and AddBins
    std::vector<LineBin> bins;
    std::vector<Index> pointOfSlot;
    std::vector<Index> binStart;

    //- [rad/m] and [m]; only the listed points count
    LineGrid(
        std::vector<Pair> waves, const std::vector<Pair>& positions,
        const std::vector<Index>& points);

    //- The first axis runs faster
    Index nodeAt(const Index (&place)[2]) const
    {
        return place[0] + axes[0].nNodes * place[1];
    }

    Index nNodes() const { return axes[0].nNodes * axes[1].nNodes; }

    //- From a column of values for each node to one for each wave
    Eigen::MatrixXcd transform(const Eigen::MatrixXcd& atNodes) const;
};

} // namespace mri

#endif
