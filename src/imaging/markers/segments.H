// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_segments_H
#define mri_segments_H

#include "FlowMeasures.H"
#include "Gauge.H"

namespace mri
{

//- The part of a vessel between two or more gauges
struct Segment
{
    struct End
    {
        std::size_t gauge;

        //- 1 if the gauge's normal points out of the segment; else -1
        double sign;
    };

    std::vector<End> ends;

    //- Of each cell, the share that lies between the planes
    std::vector<float> shares;
};

//- Those that the image holds whole, and that fluid can enter and leave only
//  through the gauges
std::vector<Segment> segmentsBetween(
    const std::vector<Gauge>& gauges, const Mesh& mesh,
    const FlowSurvey& survey, const VoxelAverage& average);

} // namespace mri

#endif
