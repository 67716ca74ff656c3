// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_CineInterpolation_H
#define mri_CineInterpolation_H

#include "RawData.H"

namespace mri
{

//- Makes the frames of a cine that is gated retrospectively. Each readout has a
//  phase in its own beat, from 0 to 1. A frame's line is interpolated linearly
//  between the two readouts of that line whose phases are nearest to the
//  frame's.
class CineInterpolation
{
public:
    //- What a readout adds to a frame
    struct Share
    {
        Index frame;
        double weight;
    };

    //- For each readout of the layout
    std::vector<std::vector<Share>> shares;

    CineInterpolation(const ScanLayout& layout, const Sequence::Gating& gating);

    //- Of a frame in the mean beat [s]
    static double timeOf(Index frame, const Sequence::Gating& gating)
    {
        return gating.heartbeat.period() * frame / gating.nFrames;
    }
};

//- Move the times of a cine's lines into one beat, each as long after its
//  trigger as it was in its own
void foldIntoOneBeat(std::vector<ImageData>& images, const Heartbeat& heart);

} // namespace mri

#endif
