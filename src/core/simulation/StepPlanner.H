// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_StepPlanner_H
#define mri_StepPlanner_H

#include "FlowCache.H"
#include "StepLimits.H"

namespace mri
{

//- A StepPlanner makes the steps as long as the flow and the pulse allow, and
//  of equal length up to the next corner of the sequence. A finely sampled
//  Pulseq gradient has no corners, and is integrated exactly. Every rank makes
//  the same choice.
class StepPlanner
{
    const Sequence& sequence_;
    const Numerics& numerics_;
    std::shared_ptr<const StepLimits> limits_;

    //- See TransportScheme::stiffness
    double stiffness_;

    //- Steps per second that transport asks for
    double transportRate(const FlowMeasures& flow) const;

    //- The start of the next pulse, or of a block far ahead if that is sooner
    Clock endOfFreePrecession(const Clock& clock) const;

    double timeOf(const Clock& clock) const
    {
        return sequence_.startTime(clock.block) + clock.offset;
    }

    //- Whether a step of a constant flow from this span on may pass corners
    bool passesCorners(const Step& span, const FlowMeasures& flow) const;

    //- The longest step within a span, for a flow with these bounds
    double longestStep(const Step& span, const FlowMeasures& flow) const;

    //- The span from the clock to the next time that no Bloch step may cross
    Step spanAt(const Clock& clock) const;

public:
    static constexpr Index maxPulseSamples = mri::maxPulseSamples;
    static constexpr double maxTurnOfRK2 = mri::maxTurnOfRK2;

    //- `stiffness` is that of the TransportScheme
    StepPlanner(
        const Sequence& sequence, const Numerics& numerics,
        const MeshMeasures& mesh, const Points& points, double stiffness = 1);

    //- The step from the clock towards a later time of the sequence
    Step next(
        const Clock& clock, double until, FlowCache& flow,
        double longest = unlimited) const;

    //- Between pulses the carriers follow any gradient exactly, so one step of
    //  transport may serve several of next(). Returns the time at which it
    //  ends, or nothing where each has its own. That is so in a flow that
    //  changes, or the result would depend on where its snapshots fall.
    std::optional<double>
    endOfTransport(const Clock& clock, double until, FlowCache& flow) const;

    //- The steps of the whole sequence, if the flow had these bounds all along
    double count(const FlowMeasures& flow, bool constant = false) const;

    Clock after(const Step& step) const { return clockAfter(step, sequence_); }
};

} // namespace mri

#endif
