// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_PulseResponses_H
#define mri_PulseResponses_H

#include "PointSpins.H"

namespace mri
{

//- PulseResponses computes what a pulse does to the spins that are at the seeds
//  when it ends. Their paths are traced backwards, so spins that enter the mesh
//  during the pulse have points too. In a constant flow, each kind of pulse is
//  computed once.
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

        //- The history is read at the feet, which are the spins' positions
        //  `lag` before the pulse. `toFeet` is the segment that leads there.
        Walkers feet;
        Segment toFeet;

        //- The feet were traced for this lag, or it is -1 [s].
        double lag = -1;

        //- See PulseSteps::kindOf; empty if none
        std::vector<PulseSample> pulse{};
    };

private:
    PointSetting& setting_;
    const Tracer& tracer_;
    const PointSpins& spins_;

    std::vector<Response> responses_;

    //- This response is the next to be replaced.
    std::size_t oldest_ = 0;

    //- The paths through a pulse, in the order of time
    std::vector<Segment> segments_;

    //- The pieces of one Bloch step
    Buffer<PulseSample> sampleBuffer_;

    //- See Nutate::cache; empty if no table serves
    Buffer<double> rotations_;

    //- These carriers are all zero.
    Buffer<Vec3> carriers_;

    void compute(const Block& block, Response& response);

public:
    PulseResponses(
        PointSetting& setting, const Tracer& tracer, const PointSpins& spins);

    //- Drop all responses, because the seeds or the flow have changed.
    void forget();

    //- Return the response to a block's pulse in the flow of the open window;
    //  see IncomingStates::lag.
    const Response& of(const Block& block, double lag);
};

} // namespace mri

#endif
