// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_SequenceSummary_H
#define mri_SequenceSummary_H

#include "Sequence.H"

#include <functional>

namespace mri
{

//- An Acquisition is a readout as the gradients place it, whatever its counters
//  say.
struct Acquisition
{
    const Block* block = nullptr;
    double blockStart = 0;

    //- The position in k-space is in cycles/m.
    Vec3 kAtBlockStart;

    //- Centre of the last excitation [s], and the pulse, if there was one
    double excited = 0;
    const Block* excitation = nullptr;

    //- The sample nearest the centre of k-space
    Index centreSample = 0;

    //- This is the first gradient moment at that sample, about its time [cycles
    //  s/m]. Spins that are then at r and move at v have the phase -2 pi (k.r +
    //  firstMoment.v).
    Vec3 firstMoment;

    //- The phase that the pulses have given to the signal, less a constant
    //  [rad]
    double spinPhase = 0;

    //- These are the numbers of this block and of the excitation's block in the
    //  sequence.
    Index blockNumber = 0;
    Index excitationNumber = 0;

    const Readout& window() const { return *block->readout; }

    double time(Index sample) const
    {
        return blockStart + window().sampleTime(sample);
    }

    Vec3 k(Index sample) const
    {
        return block->k(kAtBlockStart, window().sampleTime(sample));
    }
};

void forEachAcquisition(
    const Sequence& sequence,
    const std::function<void(const Acquisition&)>& visit);

//- Half the second moment at a readout's central sample, about its time. An
//  acceleration a adds the phase -2 pi a times this [cycles s^2/m].
Vec3 halfSecondMoment(const Sequence& sequence, const Acquisition& readout);

//- Return the thickness of the slice that a block excites, as a vector along
//  the gradient. It is zero if the pulse is not selective, or has no simple
//  width.
Vec3 sliceOf(const Block& block);

//- A SequenceSummary holds a sequence's main parameters. Zero stands for
//  "none".
struct SequenceSummary
{
    //- TE runs from the excitation to the sample nearest the centre of k-space
    //  [s].
    double TE = 0;

    //- TR is the median time between excitations [s].
    double TR = 0;

    //- The distinct flip angles are in rising order [rad].
    std::vector<double> flipAngles;

    //- These are the largest sizes on each axis, in T/m, T/m/s and cycles/m.
    Vec3 peakGradient;
    Vec3 peakSlewRate;
    Vec3 kMax;

    //- Whether a gradient changes with no ramp
    bool jumps = false;

    Vec3 thinnestSlice;
    double nSamples = 0;

    explicit SequenceSummary(const Sequence& sequence);
};

} // namespace mri

#endif
