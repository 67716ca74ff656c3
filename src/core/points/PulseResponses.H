// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_PulseResponses_H
#define mri_PulseResponses_H

#include "PointFlow.H"
#include "PointSpins.H"
#include "StepLimits.H"

namespace mri
{

//- What a pulse does to the spins that it leaves at the seeds. Their paths are
//  traced backwards, so spins that enter the mesh during the pulse have points
//  too. In a constant flow, each kind of pulse is worked out once.
class PulseResponses
{
public:
    struct Response
    {
        //- See StartResponse
        Buffer<StateNumber> numbers;
        FieldView field;

        //- The spins at the pulse's start
        Walkers start;

        //- Where the history holds them, and their last segment on the way
        //  there
        Walkers feet;
        Segment toFeet;

        //- The lag that the feet are for, or -1 [s]
        double lag = -1;

        //- The pieces of the pulse that this is of; empty if none
        std::vector<PulseSample> pulse{};
    };

private:
    const Domain& domain_;
    Tracer& tracer_;
    PointFlow& flow_;
    const PointSpins& spins_;

    //- The mesh's measures with the reach of the points, and the limits for
    //  those
    MeshMeasures measures_;
    SplitLimits limits_;

    std::vector<Response> responses_;

    //- The one to be replaced next
    std::size_t oldest_ = 0;

    //- The paths through a pulse, in the order of time
    std::vector<Segment> segments_;

    //- The pieces of one Bloch step and of a whole pulse
    std::vector<PulseSample> samples_;
    Buffer<PulseSample> sampleBuffer_;
    std::vector<PulseSample> wholePulse_;

    //- Zeros
    Buffer<Vec3> carriers_;

    //- Call visit(number, steps to a segment, step) with each Bloch step's
    //  pieces in samples_
    template<class Visitor>
    void forEachStep(const Block& block, const Visitor& visit);

    void sampleWhole(const Block& block);
    void compute(const Block& block, Response& response);

public:
    PulseResponses(
        const History& history, const Lattice& lattice, Tracer& tracer,
        PointFlow& flow, const PointSpins& spins);

    Index nSegments(const Pulse& pulse) const;

    //- One segment of a block's pulse, in the time of the sequence [s]
    Interval segmentOf(Index block, Index n) const;

    //- The middle of one of them, from the start of the block [s]
    double middleOf(const Pulse& pulse, Index segment) const
    {
        return pulse.delay
               + (segment + 0.5) * pulse.shape->duration() / nSegments(pulse);
    }

    //- The flow must have been captured at the middle of each segment, and is
    //  left at the first. Transport lagged by `lag` at the pulse's start.
    const Response& of(const Block& block, double lag);
};

} // namespace mri

#endif
