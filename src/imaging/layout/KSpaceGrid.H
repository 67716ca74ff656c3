// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_KSpaceGrid_H
#define mri_KSpaceGrid_H

#include "ImageGrid.H"
#include "SequenceSummary.H"

namespace mri
{

//- The grid of k-space that some readouts sample, found from their k alone
struct KSpaceGrid
{
    //- Whether each readout is an evenly sampled line of the grid
    bool cartesian = false;

    //- The image's axes, on those of the scan: readouts run along the first
    Tensor3 axes{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};

    //- 1 on an axis that is not encoded
    std::array<Index, 3> size{1, 1, 1};

    //- [cycles/m]; k is offset + step (index - size/2)
    std::array<double, 3> step{};
    std::array<double, 3> offset{};

    //- The field of view that the sequence states, on the image's axes [m]
    Vec3 statedView;

    KSpaceGrid() = default;

    //- The field of view, the readouts' labels and the matrix, where they are
    //  not zero, tell what the lines were designed to be part of
    KSpaceGrid(
        const std::vector<Acquisition>& readouts, const Vec3& fieldOfView,
        const std::array<Index, 3>& matrix = {});

    //- Whether a readout is an evenly sampled line of the grid
    bool holds(const Acquisition& readout) const;

    //- Whether at least two axes are encoded
    bool makesImage() const { return size[0] > 1 && size[1] > 1; }

    //- k on the image's axes, times the field of view
    Vec3 inSteps(const Vec3& k) const;

    Index indexOf(const Vec3& k, int axis) const;
};

} // namespace mri

#endif
