// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_FrameTime_H
#define mri_FrameTime_H

#include "Heartbeat.H"
#include "RawData.H"

namespace mri
{

//- When an image was measured. Its lines come at different times, and each
//  counts as much as it adds to the flow rate.
struct FrameTime
{
    //- In the sequence [s]; the weights add up to 1
    std::vector<double> times;
    std::vector<double> weights;

    //- Their weighted mean, and the time from the first line to the last [s]
    double mean = 0;
    double width = 0;

    //- See lineShares; with none, only the centre of k-space counts. If the
    //  heart beats, mean and width are within the cycle.
    FrameTime(
        const ImageData& image, const std::vector<double>& shares = {},
        const Heartbeat& heart = {});
};

//- From one frame to the next. A cine may wrap round the end of its beat. [s]
double meanStep(const std::vector<FrameTime>& times, double period);

} // namespace mri

#endif
