// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_ImageSeries_H
#define mri_ImageSeries_H

#include "FrameTime.H"
#include "StrayField.H"
#include "reconstruct.H"

#include <functional>
#include <set>

namespace mri
{

// Reconstruction is a chain of the steps below, in their order. Each may be
// called by itself or left out, and none needs the CFD.

//- The images of one slice and contrast, in time
struct ImageSeries
{
    const ScanLayout& layout;

    //- The k-space of each frame
    const std::vector<const ImageData*> frames;

    const ImageGrid grid = layout.imageOf(frames.front()->slice);
    const VelocityEncoding encoding{layout};

    //- If this is set before transform(), the images get Reynolds stresses
    std::optional<StressEncoding> stressEncoding{};

    std::vector<Image> images{};

    //- If the background is corrected: the images before each of the two steps
    std::vector<std::vector<Image>> earlierImages{};

    std::vector<FrameTime> times{};

    //- Lines for the log, before the flow table and after it
    std::set<std::string> warnings{};
    std::string remarks{};

    //- What has made the images, unless the plain Fourier transform has
    std::shared_ptr<const ParallelImaging> parallel{};

    bool measuresVelocity() const { return !encoding.components.empty(); }

    //- The largest magnitude in any frame; never zero [M0]
    double brightest() const;

    //- valueAt(image, voxel) for all voxels, frame after frame
    template<class Function>
    std::vector<float> values(const Function& valueAt) const
    {
        std::vector<float> all;
        all.reserve(images.size() * grid.nVoxels());
        for (const Image& image : images)
        {
            for (std::size_t voxel = 0; voxel < grid.nVoxels(); ++voxel)
            {
                all.push_back(static_cast<float>(valueAt(image, voxel)));
            }
        }
        return all;
    }
};

//- Sort images by their slice and contrast. They and the layout must outlive
//  the result.
std::vector<ImageSeries>
sortIntoSeries(const std::vector<ImageData>& images, const ScanLayout& layout);

//- Make the images, with parallel imaging if the options or the sampling ask
//  for it. `trueMaps` gives the coils' sensitivities on a grid, and is needed
//  only if the options say so.
void transform(
    ImageSeries& series, const ReconOptions& options = {},
    const std::function<CoilImages(const ImageGrid&)>& trueMaps = {});

//- With no field, the images stay as they are
void removeConcomitantPhase(ImageSeries& series, const StrayField* field);

//- Fit the phase of eddy currents in each frame's still voxels, and remove it.
//  If a frame has too few of those, no image changes.
void removeEddyCurrentPhase(
    ImageSeries& series,
    const std::vector<std::vector<std::size_t>>& stillVoxels);

void unwrap(ImageSeries& series);

//- Which voxels of a frame count for its flow rate, and their velocity [m/s].
//  The image's own velocity will do.
struct LumenVoxels
{
    std::vector<double> fraction;
    std::vector<Vec3> velocity;
};

//- Give each frame its time, in which each line counts as much as it adds to
//  the flow rate. With no lumens, only the centre of k-space counts.
void findTimes(
    ImageSeries& series, const Heartbeat& heart,
    const std::function<LumenVoxels(std::size_t frame)>& lumenOf = {});

} // namespace mri

#endif
