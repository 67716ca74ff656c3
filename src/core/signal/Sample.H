// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Sample_H
#define mri_Sample_H

#include "Block.H"

namespace mri
{

constexpr Index maxCoils = 128;

//- One sample of the signal
struct Sample
{
    //- The time counts from the start of the sequence [s].
    double time = 0;

    //- Both count from zero
    Index readout = 0;
    Index sample = 0;

    //- The position in k-space is on the read, phase and slice axes [cycles/m].
    Vec3 k;

    //- There is one value for each coil [m^3 M0].
    const Complex* values = nullptr;
    Index nCoils = 1;

    const Readout* window = nullptr;
};

class SampleSink
{
public:
    virtual ~SampleSink() = default;

    //- Samples arrive in the order of their times
    virtual void take(const Sample& sample) = 0;
};

} // namespace mri

#endif
