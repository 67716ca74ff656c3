// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_PulseResponses_H
#define mri_PulseResponses_H

#include "PointSpins.H"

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

        //- Where they were a lag earlier, which is where the history is read,
        //  and the segment that leads there
        Walkers feet;
        Segment toFeet;

        //- The lag that the feet are for, or -1 [s]
        double lag = -1;

        //- See PulseSteps::kindOf; empty if none
        std::vector<PulseSample> pulse{};
    };

private:
    PointSetting& setting_;
    const Tracer& tracer_;
    const PointSpins& spins_;

    std::vector<Response> responses_;

    //- The one to be replaced next
    std::size_t oldest_ = 0;

    //- The paths through a pulse, in the order of time
    std::vector<Segment> segments_;

    //- The pieces of one Bloch step
    Buffer<PulseSample> sampleBuffer_;

    //- See Nutate::cache; empty if no table serves
    Buffer<double> rotations_;

    //- Zeros
    Buffer<Vec3> carriers_;

    void compute(const Block& block, Response& response);

public:
    PulseResponses(
        PointSetting& setting, const Tracer& tracer, const PointSpins& spins);

    //- The seeds or the flow have changed
    void forget();

    //- In the flow of the window that is open; see IncomingStates::lag
    const Response& of(const Block& block, double lag);
};

} // namespace mri

#endif
