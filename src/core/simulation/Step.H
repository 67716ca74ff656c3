// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Step_H
#define mri_Step_H

#include "Vec3.H"

namespace mri
{

//- A time in the sequence. Kept relative to a block, so it does not drift.
struct Clock
{
    Index block = 0;
    double offset = 0;
};

//- An interval within one block that holds no corner
struct Step
{
    Index block = 0;
    double begin = 0;
    double end = 0;
    bool inPulse = false;

    //- Into how many pieces the pulse is cut
    Index nPulseSamples = 0;

    //- Whether other fields of the flow take over after it
    bool endsAtKnot = false;

    double length() const { return end - begin; }

    double middle() const { return (begin + end) / 2; }
};

//- How a step went
struct StepRecord
{
    //- Counts from one
    double number = 0;
    double length = 0;

    //- As estimated, in units of the tolerance
    double error = 0;

    //- Longer attempts that came before it
    int nRejected = 0;
};

} // namespace mri

#endif
