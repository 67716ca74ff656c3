// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_BreathingMixer_H
#define mri_BreathingMixer_H

#include "BreathingPhase.H"
#include "Domain.H"
#include "SignalSource.H"

namespace mri
{

//- A BreathingMixer makes the signal of a breathing patient's fluid from a few
//  scans at rest, one for each depth of breath. Each scan has the coils and the
//  isocentre where they are at its depth, and the samples are interpolated
//  between the scans.
//
//  Either the slices follow the breath in all these scans, which is exact, or
//  each scan holds them at its own depth, so that its history repeats and can
//  be reused.
class BreathingMixer
{
    const Sequence& sequence_;
    const Breathing breathing_;
    const BreathingPhase phase_;
    const bool holdsSlices_;

    //- The deepest breath shifts the finest detail of the slice profile by this
    //  phase [rad].
    const double travelOfSlices_;

    std::vector<double> depths_;

    //- The patient feels these sequences. There is one for each depth, or one
    //  for all, or none if the scanner's own sequence serves.
    std::vector<Sequence> felt_;

    //- The block of the latest pulse
    Index pulseBlock_ = 0;
    Index lastBlock_ = 0;

    //- These sum the squares of the signal, and of its interpolation error.
    std::vector<double> sums_{0, 0};

    Fingerprint identity() const;

public:
    struct Wishes
    {
        Breathing breathing;
        bool holdsSlices = false;

        //- This tells whether coil sensitivities or field errors vary in space.
        bool hasScannerFields = false;

        //- With zero, the number of depths is chosen automatically.
        Index nDepths = 0;
    };

    static constexpr Index mostDepths = 32;

    //- The sequence must outlive this
    BreathingMixer(const Sequence& sequence, const Wishes& wishes);

    Index nDepths() const { return sizeOf(depths_); }

    //- Return the patient's displacement in one of the scans [m].
    Vec3 shift(Index scan) const
    {
        return depths_[scan] * breathing_.amplitude;
    }

    const Sequence& sequenceOf(Index scan) const
    {
        return felt_.empty() ? sequence_
                             : felt_[std::min(scan, sizeOf(felt_) - 1)];
    }

    //- Return the relative error of holding the slices fixed. Moving slices
    //  would sweep over fresh blood.
    double errorOfHolding(const Domain& domain) const;

    //- Take the first queued sample from each scan, and add their interpolation
    //  for this time to `sums`.
    void
    mix(const Clock& clock, const std::shared_ptr<SignalSource>* scans,
        Complex* sums);

    //- Return the phase factor that the first scan's m lacks at a time.
    Complex turnOfM(const Clock& clock) const
    {
        return std::polar(1.0, holdsSlices_ ? 0 : -phase_.at(clock));
    }

    //- Return the relative error of the samples so far. Echoes of earlier
    //  pulses make up `shareOfEchoes` of the signal.
    double error(const Domain& domain, double shareOfEchoes) const;

    //- Return one row for the plan.
    std::string description() const;

    void save(const std::string& path) const;
    void restore(const std::string& path);
};

} // namespace mri

#endif
