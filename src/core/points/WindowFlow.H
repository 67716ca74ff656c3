// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_WindowFlow_H
#define mri_WindowFlow_H

#include "PointDomain.H"
#include "SignalZone.H"

namespace mri
{

//- A WindowFlow holds the flow at each time that the paths of one window need.
//  A window is a pulse with the samples that follow it. Paths are cut into
//  straight segments, and each segment has the flow of its middle.
class WindowFlow
{
    const Domain& domain_;
    PointDomain& boxes_;

    //- See SignalZone
    const Vec3 normal_;
    const double leeway_;

    //- The pulse's block, its segments, and the time from its end to the last
    //  sample [s]
    Index block_ = 0;
    Index nInPulse_ = 0;
    double length_ = 0;

    //- These hold the flow at the pulse's start, on each of its segments, at
    //  its end, and on each later segment, as far as it is known yet. A
    //  constant flow has only the first.
    std::vector<FlowBlend> blends_;

    long serial_ = 0;

    Index nMoments() const;

    //- Return the time of the n-th of those moments, and the interval that it
    //  stands for [s].
    std::pair<double, Interval> moment(Index n) const;

    const FlowBlend& blend(Index n) const
    {
        return blends_[constant() ? 0 : n];
    }

public:
    //- A pulse's paths have at most this many segments, however long it is
    static constexpr Index mostInPulse = 8;

    //- The length of each segment after the pulse [s]
    const double segmentTime;

    //- The Bloch steps of a segment in a pulse
    const Index fewestSteps;

    //- See HistoryLimits::isCoarse
    WindowFlow(
        const Domain& domain, const SignalZone& zone, PointDomain& boxes,
        bool isCoarse);

    bool constant() const { return domain_.flow.constant(); }

    Index nSegments(const Pulse& pulse) const;

    //- The middle of one of a pulse's segments, from the start of its block [s]
    double middleOf(const Pulse& pulse, Index segment) const
    {
        return pulse.delay
               + (segment + 0.5) * pulse.shape->duration() / nSegments(pulse);
    }

    //- Start on the window of a block's pulse, whose last sample comes so long
    //  after its end [s]
    void open(Index block, double length);

    //- Take the flow up to a time of the sequence, and return whether that is
    //  all that the window needs. Collective.
    bool follow(double knownUntil);

    //- This number changes whenever the paths do.
    long serial() const { return serial_; }

    //- These return blends of the snapshots that the PointDomain holds.
    const FlowBlend& atStart() const { return blend(0); }

    const FlowBlend& inPulse(Index segment) const { return blend(1 + segment); }

    const FlowBlend& atEnd() const { return blend(1 + nInPulse_); }

    const FlowBlend& afterPulse(Index segment) const
    {
        return blend(std::min(2 + nInPulse_ + segment, sizeOf(blends_) - 1));
    }

    //- Resume a window from a checkpoint, with the flow at its first moments.
    //  The PointDomain must hold those snapshots.
    void adopt(std::vector<FlowBlend> held) { blends_ = std::move(held); }

    //- Write or read the flow that an open window has taken so far.
    void transfer(Record& record);
};

} // namespace mri

#endif
