// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_seriesFiles_H
#define mri_seriesFiles_H

#include "Error.H"
#include "ReconOptions.H"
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

//- Pictures and animations. Throws Unavailable if there is no gnuplot.
void drawSeries(
    const ImageSeries& series, SeriesTruth& truth, const SeriesFiles& files);

} // namespace mri

#endif
