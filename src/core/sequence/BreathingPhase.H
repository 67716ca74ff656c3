// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_BreathingPhase_H
#define mri_BreathingPhase_H

#include "Breathing.H"
#include "ramps.H"

namespace mri
{

//- A patient who is shifted by d feels the further field G.d, which is the same
//  everywhere. So all spins gain a common phase, and pulses select at other
//  frequencies. With these two changes the patient can be simulated at rest.
class BreathingPhase
{
    const Sequence& sequence_;
    const Breathing breathing_;

    //- These are the common phases at the start of each block, and at the end
    //  of the last [rad].
    std::vector<double> atBlocks_;

    double gainedIn(const Clock& clock) const;

public:
    //- The sequence must outlive this. Throws if a gradient changes during a
    //  pulse.
    BreathingPhase(const Sequence& sequence, const Breathing& breathing);

    //- The phase by which m has fallen behind since the scan began [rad]
    double at(const Clock& clock) const
    {
        return atBlocks_[clock.block] + gainedIn(clock);
    }

    //- Return the sequence as the patient feels it. Its signal lacks the factor
    //  exp(-i at()).
    Sequence asFelt() const;

    //- Return it for a patient who holds a depth of breath, without the common
    //  phase.
    Sequence asFeltAt(double depth) const;
};

//- The deepest breath at which a sequence takes samples; see Breathing::depth
double deepestSampled(const Sequence& sequence, const Breathing& breathing);

} // namespace mri

#endif
