// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_TissueGrid_H
#define mri_TissueGrid_H

#include "Anatomy.H"
#include "Breathing.H"
#include "Sequence.H"
#include "StrayPhase.H"

namespace mri
{

//- Why a sequence's history is not the same throughout each layer, or empty
std::string obstacleToTissueMaps(const Sequence& sequence);

//- The first multiple of four from a number on that has no prime factor above
//  five
Index fastFourierSize(double least);

//- Voxels on the slices' axes that hold all the tissue that can give signal.
//  They are about half as large as the image's.
class TissueGrid
{
    //- The one that is oversampled
    int readAxis_ = 0;

    void findReadAxis(
        const Sequence& sequence, const Vec3& shift,
        std::array<Interval, 3>& extent);

public:
    struct Axis
    {
        Index count = 0;

        //- The centre of the first voxel, and the step to the next [m]
        double first = 0;
        double spacing = 0;

        //- If the samples are evenly spaced on it, the voxels after which the
        //  image folds over; else zero
        Index nToFold = 0;

        //- Tissue gives no signal at higher wavenumbers [rad/m]
        double band = 0;

        double centreOf(double index) const { return first + index * spacing; }

        //- The furthest that a voxel lies from the origin [m]
        double reach() const
        {
            return std::max(-centreOf(-0.5), centreOf(count - 0.5));
        }
    };

    //- See sliceAxesOf. A layer is all the voxels at one place on the third.
    Tensor3 directions;
    std::array<Axis, 3> axes;

    //- A receiver passes no tissue from beyond the read axis's field of view.
    //  Tissue that stays there is left out. If it moves in and out, samples are
    //  worked out twice as densely and then filtered.
    Index oversampling = 1;

    //- Throws if there is an obstacleToTissueMaps
    TissueGrid(
        const Anatomy& anatomy, const Sequence& sequence,
        const Breathing& breathing);

    Index nInLayer() const { return axes[0].count * axes[1].count; }

    double voxelVolume() const
    {
        return axes[0].spacing * axes[1].spacing * axes[2].spacing;
    }

    //- On the scan's axes [m]
    Vec3 placeOf(const Vec3& indices) const
    {
        return axes[0].centreOf(indices.x) * directions.x
               + axes[1].centreOf(indices.y) * directions.y
               + axes[2].centreOf(indices.z) * directions.z;
    }

    //- The middle of a layer, or of the grid [m]
    Vec3 middleOf(double layer) const
    {
        return placeOf(
            {(axes[0].count - 1) / 2.0, (axes[1].count - 1) / 2.0, layer});
    }

    Vec3 middle() const { return middleOf((axes[2].count - 1) / 2.0); }

    //- By how much a phase typically differs from that in the middle, in the
    //  whole grid or only within its layers [rad]
    double spreadOf(const StrayPhase& phase, bool withinLayers = false) const;

    Vec3 reach() const
    {
        return {axes[0].reach(), axes[1].reach(), axes[2].reach()};
    }

    Vec3 band() const { return {axes[0].band, axes[1].band, axes[2].band}; }
};

} // namespace mri

#endif
