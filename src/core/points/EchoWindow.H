// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_EchoWindow_H
#define mri_EchoWindow_H

#include "Playhead.H"

namespace mri
{

//- A pulse with the samples that follow it, up to the next pulse
struct EchoWindow
{
    //- The block of the pulse
    Index block = 0;

    //- The last block that may hold some of the samples
    Index lastBlock = 0;

    //- The winding from the pulse's centre to each sample [rad/m]
    std::vector<Vec3> kappas;

    //- From the pulse's end to the last sample [s]
    double length = 0;

    //- At the sample nearest the centre of k-space: the size of the winding
    //  [rad/m], and its integral, which is the phase of a unit of velocity [rad
    //  s/m]
    double leastWinding = unlimited;
    Vec3 firstMoment;

    //- The first sample, and that central one
    Clock firstSample;
    Clock centralSample;

    //- The winding from the pulse's centre to that of the next [rad/m]
    Vec3 toNextPulse;

    EchoWindow(const Sequence& sequence, Index pulseBlock);

    //- The first of a block's samples that belong to the window, and that after
    //  the last
    std::pair<Index, Index> samplesIn(const Sequence& sequence, Index n) const;

    //- Whether a carrier that the pulse leaves at q comes within +-band of zero
    //  at some sample, on each of the axes
    bool brings(const Vec3& q, const Tensor3& axes, const Vec3& band) const;
};

//- Call visit(window) for each pulse of the sequence
template<class Visitor>
void forEachWindow(const Sequence& sequence, const Visitor& visit)
{
    for (Index block = 0; block < sequence.size(); ++block)
    {
        if (sequence[block].pulse)
        {
            visit(EchoWindow(sequence, block));
        }
    }
}

} // namespace mri

#endif
