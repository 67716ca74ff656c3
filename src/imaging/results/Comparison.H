// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Comparison_H
#define mri_Comparison_H

#include "Gauge.H"
#include "imageFiles.H"
#include "reconstruct.H"

namespace mri
{

//- What a scan and the flow give for one gauge. SI units.
struct FlowFigures
{
    //- Of the scan, then of the CFD. The scan's is NaN if it does not encode
    //  the velocity through the gauge.
    double rates[2] = {0, 0};

    //- Over the voxels in the vessel, of what is encoded
    double peaks[2] = {0, 0};
    double rmsError = 0;
    Index nVoxels = 0;

    Index nAliased = 0;

    //- If the background is corrected: the scan's rate before that, and with
    //  only the concomitant phase removed
    std::vector<double> earlierRates{};
};

//- One image beside the flow
struct Comparison
{
    const Image& image;
    const std::vector<Vec3>& truth;
    const VoxelAverage& average;
    const VelocityEncoding& encoding;

    template<class Function>
    std::vector<float> map(const Function& valueAt) const
    {
        std::vector<float> values(truth.size());
        for (std::size_t voxel = 0; voxel < values.size(); ++voxel)
        {
            values[voxel] = static_cast<float>(valueAt(voxel));
        }
        return values;
    }

    //- What the scan would show of a velocity
    Vec3 measurable(const Vec3& velocity) const
    {
        return encoding.measurable(velocity);
    }

    //- Whether a voxel's velocity is aliased, or is so still after unwrapping
    bool aliased(std::size_t voxel) const
    {
        return image.unwrapped ? average.inVessel(voxel)
                                     && encoding.aliases(
                                         truth[voxel] - image.velocity[voxel])
                               : encoding.aliases(truth[voxel]);
    }

    std::vector<Map> maps() const;

    //- Peak and error are over the gauge's voxels, or over the whole image
    FlowFigures figures(const Gauge& gauge, bool wholeImage) const;
};

} // namespace mri

#endif
