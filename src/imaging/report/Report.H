// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Report_H
#define mri_Report_H

#include "MarkerTables.H"
#include "ScanDescription.H"
#include "pictures.H"

namespace mri
{

//- One page that holds all that a reconstruction has found. It needs no other
//  file, and has no script.
class Report
{
    const ScanDescription& scan_;

    //- It ends in a slash
    const std::string folder_;

    //- HTML
    std::string protocol_;
    std::string planes_;
    std::string planeFigures_;
    std::string curves_;
    std::string maps_;

    //- Where a figure is also kept as a file
    std::string pathOf(const std::string& name) const;

public:
    Report(const ScanDescription& scan, std::string folder)
        : scan_(scan), folder_(std::move(folder))
    {
    }

    //- The protocol is that of the first. The period is the heartbeat's [s].
    void addSeries(
        const ImageSeries& series, const std::vector<Gauge>& gauges,
        const Placement& placement, double period);

    // These may throw Unavailable. A name is that of the figure's file.

    void addPlanes(const std::string& name, Sheet sheet);
    void
    addMap(const std::string& name, const std::string& caption, Sheet sheet);
    void addCurves(const MarkerTables& markers);

    //- The log is blochRecon's, of which the page shows the warnings first
    void write(const MarkerTables& markers, const std::string& log) const;
};

} // namespace mri

#endif
