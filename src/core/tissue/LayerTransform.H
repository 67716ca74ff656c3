// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_LayerTransform_H
#define mri_LayerTransform_H

#include "TissueGrid.H"

#include <Eigen/Core>
#include <unsupported/Eigen/FFT>

namespace mri
{

//- What a voxel with a mean of one adds to the integral along an axis, at a
//  wavenumber [m]
double factorOfVoxel(const TissueGrid::Axis& voxels, double wave);

//- Sums values in the voxels of a layer times exp(-i k.r), for many k in its
//  plane. Each voxel is taken as the mean of a smooth function over its box.
//
//  On an axis where the waves are evenly spaced, the layer is folded as the
//  image will be, and a plain Fourier transform is exact. On another, the waves
//  are interpolated from a transform of twice the size, which is good to 1e-4.
class LayerTransform
{
public:
    using Value = std::complex<float>;

private:
    struct Axis
    {
        //- Of the transform, and how many of its nodes a wave takes
        Index size = 0;
        Index width = 1;

        //- For each voxel, its place in the transform and its factor
        std::vector<Index> places;
        std::vector<Value> factors;

        //- For each wave, its nodes and their weights
        std::vector<Index> nodes;
        std::vector<Value> weights;

        Axis(const TissueGrid::Axis& voxels, const std::vector<double>& waves);
    };

    std::array<Axis, 2> axes_;

    //- The nodes on the first axis that any wave takes
    std::vector<Index> columns_;

    Eigen::FFT<float> fourier_;

    //- Before and after the transform. The first has a column for each node of
    //  the second axis, and the other for each of the first.
    Eigen::MatrixXcf folded_;
    Eigen::MatrixXcf spectrum_;
    std::vector<bool> isFilled_;
    Eigen::VectorXcf line_;

public:
    //- For each axis, the wavenumber of each wave [rad/m]
    LayerTransform(
        const TissueGrid& grid,
        const std::array<std::vector<double>, 2>& waves);

    //- Each voxel's value is multiplied by its entry in `factors`. The sums are
    //  set, wave by wave [m^2].
    void operator()(
        const std::vector<std::pair<Index, float>>& voxels,
        const Value* factors, Value* sums);
};

} // namespace mri

#endif
