// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_markers_H
#define mri_markers_H

#include "FlowRecord.H"

namespace mri
{

//- A figure that a study reports; docs/studies.md defines each
struct Marker
{
    //- The gauges' names: one for a vessel; for a segment its inlets and its
    //  outlets; none for all fluid in the image
    std::vector<std::string> from;
    std::vector<std::string> to;

    std::string name;

    //- An SI unit
    std::string unit;

    //- NaN if it cannot be measured
    double value = 0;

    //- If it is a mean over time: the times in order [s], and the values
    std::vector<std::array<double, 2>> curve{};
};

//- The list is the same for the scan and the CFD. The CFD says which way is
//  forwards.
std::vector<Marker> markersOf(
    const FlowRecord& record, const FlowRecord& cfd, const MarkerSites& sites);

} // namespace mri

#endif
