// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_BreathingMixer_H
#define mri_BreathingMixer_H

#include "BreathingPhase.H"
#include "Domain.H"
#include "SignalSource.H"

namespace mri
{

//- Makes the signal of a breathing patient's fluid from scans of it at rest,
//  one for each of a few depths of breath. Each has the coils and the isocentre
//  where they are at its depth, and the samples are interpolated between them.
//
//  The slices either follow the breath in all these scans, which is exact. Or
//  each scan holds them at its own depth, so that its history repeats itself
//  and can be reused.
class BreathingMixer
{
    const Sequence& sequence_;
    const Breathing breathing_;
    const BreathingPhase phase_;
    const bool holdsSlices_;

    //- By how much the pulses' finest detail turns in the deepest breath [rad]
    const double travelOfSlices_;

    std::vector<double> depths_;

    //- One for each depth, or one for all; none if they are all the scanner's
    //  own
    std::vector<Sequence> felt_;

    //- The block of the latest pulse
    Index pulseBlock_ = 0;
    Index lastBlock_ = 0;

    //- The squares of the signal, and of its error from interpolation
    std::vector<double> sums_{0, 0};

    Fingerprint identity() const;

public:
    struct Wishes
    {
        Breathing breathing;
        bool holdsSlices = false;

        //- Whether coils or stray fields differ from place to place
        bool hasScannerFields = false;

        //- Zero leaves it to be chosen
        Index nDepths = 0;
    };

    static constexpr Index mostDepths = 32;

    //- The sequence must outlive this
    BreathingMixer(const Sequence& sequence, const Wishes& wishes);

    Index nDepths() const { return sizeOf(depths_); }

    //- Of the patient in one of the scans [m]
    Vec3 shift(Index scan) const
    {
        return depths_[scan] * breathing_.amplitude;
    }

    const Sequence& sequenceOf(Index scan) const
    {
        return felt_.empty() ? sequence_
                             : felt_[std::min(scan, sizeOf(felt_) - 1)];
    }

    //- The relative error that held slices bring, since moving ones would sweep
    //  over fresh blood
    double errorOfHolding(const Domain& domain) const;

    //- Add the first sample of the scans, which is taken at this time, to some
    //  values, and remove it
    void
    mix(const Clock& clock, const std::shared_ptr<SignalSource>* scans,
        Complex* sums);

    //- The factor that the first scan's m lacks at a time
    Complex turnOfM(const Clock& clock) const
    {
        return std::polar(1.0, holdsSlices_ ? 0 : -phase_.at(clock));
    }

    //- The relative error of the samples so far, of which echoes of earlier
    //  pulses make such a share
    double error(const Domain& domain, double shareOfEchoes) const;

    //- One row for the plan
    std::string description() const;

    void save(const std::string& path) const;
    void restore(const std::string& path);
};

} // namespace mri

#endif
