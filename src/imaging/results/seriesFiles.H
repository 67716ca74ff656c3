// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_seriesFiles_H
#define mri_seriesFiles_H

#include "Error.H"
#include "ReconOptions.H"
#include "Report.H"
#include "SeriesTruth.H"

#include <iomanip>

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

//- Where and how a series is written
struct SeriesFiles
{
    //- It ends in a slash
    std::string folder;

    //- Tells the series from the scan's others
    std::string suffix;

    const Placement& placement;
    const ReconOptions& options;
    OptionalFiles& optional;

    //- Null if there is to be none
    Report* report = nullptr;

    //- From the scan's axes to those that a NIfTI file takes as RAS
    Placement inNifti() const
    {
        const Placement flip =
            options.caseIsLps ? Placement::otherPatientAxes() : Placement();
        const ImageGrid origin = flip.inCase(placement.inCase(ImageGrid()));
        return {origin.centre, origin.axes};
    }

    //- Frames of a series with this period, on a grid on the scan's axes; see
    //  writeNifti
    void writeFrames(
        const std::string& name, const ImageSeries& series, double period,
        const ImageGrid& grid, const std::vector<float>& values,
        int nComponents = 1) const;

    std::string fileName(
        const std::string& stem, std::size_t frame, const char* extension) const
    {
        return text(
            stem, suffix, '_', std::setfill('0'), std::setw(3), frame,
            extension);
    }
};

//- As VTK and NIfTI files, beside the CFD
void writeVolumes(
    const ImageSeries& series, SeriesTruth& truth, const SeriesFiles& files);

//- The velocity as vectors in one NIfTI file, with its sidecar
void writeVectors(
    const ImageSeries& series, double period, const ScanDescription& scan,
    const SeriesFiles& files);

//- As NIfTI files, on a grid as fine as the options say
void writeFineTruth(
    const ImageSeries& series, const SeriesTruth& truth,
    const SeriesFiles& files);

//- Pictures and animations. Throws Unavailable if there is no gnuplot.
void drawSeries(
    const ImageSeries& series, SeriesTruth& truth, const SeriesFiles& files);

} // namespace mri

#endif
