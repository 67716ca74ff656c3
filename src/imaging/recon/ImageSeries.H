// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_ImageSeries_H
#define mri_ImageSeries_H

#include "Error.H"
#include "FlowTables.H"
#include "writeImages.H"

#include <iomanip>
#include <set>

namespace mri
{

//- Leaves out the kinds of file that need something which is not installed
class OptionalFiles
{
    //- Why each kind is missing
    std::map<std::string, std::string> reasons_;

public:
    template<class Function>
    void attempt(const char* kind, const Function& write)
    {
        try
        {
            if (!reasons_.count(kind))
            {
                write();
            }
        }
        catch (const Unavailable& problem)
        {
            reasons_[kind] = problem.what();
        }
    }

    std::string warnings() const
    {
        std::string lines;
        for (const auto& [kind, reason] : reasons_)
        {
            lines +=
                text("Warning: no ", kind, " are written: ", reason, ".\n");
        }
        return lines;
    }
};

//- What all images of a scan share as they are written
struct ImageOutput
{
    std::string folder;
    const ScanLayout& layout;
    const Placement& placement;
    const GroundTruth& truth;
    const ReconOptions& options;
    const VelocityEncoding encoding{layout};

    FlowTables tables{};
    OptionalFiles optional{};
    std::set<std::string> warnings{};
};

//- The images of one slice and contrast, in time
class ImageSeries
{
    ImageOutput& out_;
    const std::vector<const ImageData*>& frames_;
    const std::string suffix_;
    const ImageGrid grid_;
    VoxelAverage average_;

    std::vector<Image> images_;
    std::vector<FrameTime> times_;

    bool measuresVelocity() const { return !out_.encoding.components.empty(); }

    std::string fileName(
        const std::string& stem, std::size_t frame, const char* extension) const
    {
        return text(
            stem, suffix_, '_', std::setfill('0'), std::setw(3), frame,
            extension);
    }

    //- The flow as a frame sees it
    std::vector<Vec3> truthOf(const FrameTime& frame)
    {
        return average_.velocity(flowTimes(frame), frame.weights);
    }

    //- None if no velocity is measured
    std::vector<double> flowTimes(const FrameTime& frame) const;

    //- Null for the plain Fourier transform
    std::unique_ptr<ParallelImaging> chooseMethod();

    //- In proportion to what each line adds to a frame's flow rate
    std::vector<double> sharesOfLines(std::size_t frame);

    void findTimes();

public:
    ImageSeries(
        ImageOutput& output, const std::vector<const ImageData*>& frames,
        std::string suffix);

    void measure();
    void writeVolumes();
    void draw();
};

} // namespace mri

#endif
