// SPDX-License-Identifier: GPL-3.0-or-later

#include "BreathingMixer.H"

#include "NearestNodes.H"
#include "PulseSpectrum.H"
#include "SequenceSummary.H"
#include "spoiling.H"
#include "tallyFile.H"

namespace mri
{

static double travelOfSlices(const Sequence& sequence, const Vec3& shift)
{
    double most = 0;
    for (Index n = 0; n < sequence.size(); ++n)
    {
        if (const std::optional<Pulse>& pulse = sequence[n].pulse)
        {
            most = std::max(
                most, gammaProton * pulse->shape->duration() / 2
                          * std::abs(dot(steadyGradient(sequence[n]), shift)));
        }
    }
    return most;
}

BreathingMixer::BreathingMixer(const Sequence& sequence, const Wishes& wishes)
    : sequence_(sequence),
      breathing_(wishes.breathing),
      phase_(sequence, breathing_),
      holdsSlices_(wishes.holdsSlices),
      travelOfSlices_(travelOfSlices(
          sequence,
          deepestSampled(sequence, breathing_) * breathing_.amplitude))
{
    // A shift of under a percent of the slice's edge changes nothing. Depths
    // are at most one and a half such edges apart.
    constexpr double negligible = 0.03;
    const double deepest = deepestSampled(sequence, breathing_);
    const double forSlices = holdsSlices_ && travelOfSlices_ > negligible
                                 ? std::ceil(travelOfSlices_ / (1.5 * pi))
                                 : 0;
    const Index nSteps =
        deepest == 0 ? 0
        : wishes.nDepths > 0
            ? wishes.nDepths - 1
            : static_cast<Index>(std::clamp<double>(
                forSlices, wishes.hasScannerFields ? 1 : 0, mostDepths - 1));
    for (Index n = 0; n <= nSteps; ++n)
    {
        depths_.push_back(deepest * n / std::max(nSteps, 1));
        if (holdsSlices_ && travelOfSlices_ > negligible)
        {
            felt_.push_back(phase_.asFeltAt(depths_.back()));
        }
    }
    if (!holdsSlices_)
    {
        felt_.push_back(phase_.asFelt());
    }
}

double BreathingMixer::errorOfHolding(const Domain& domain) const
{
    // Saturation follows the time in the slice, and Mz changes by at most about
    // 0.4 of that time's change. Blood is typically this much slower than its
    // peak, and forgets within about a second.
    constexpr double sensitivity = 0.4;
    const double typicalSpeed =
        domain.peakSpeed() / (domain.flow.constant() ? 3 : 8);
    const Vec3 slice = SequenceSummary(sequence_).thinnestSlice;
    return !holdsSlices_ || isZero(slice)
               ? 0
               : sensitivity * std::abs(dot(breathing_.usualVelocity(), slice))
                     / mag(slice) / (typicalSpeed + mag(slice));
}

void BreathingMixer::mix(
    const Clock& clock, const std::shared_ptr<SignalSource>* scans,
    Complex* sums)
{
    for (; lastBlock_ <= clock.block; ++lastBlock_)
    {
        pulseBlock_ = sequence_[lastBlock_].pulse ? lastBlock_ : pulseBlock_;
    }
    const double ofPulse = holdsSlices_ && sequence_[pulseBlock_].pulse
                               ? phase_.at(pulseCentre(sequence_, pulseBlock_))
                               : 0;
    const Complex turn = std::polar(1.0, ofPulse - phase_.at(clock));
    const NearestNodes nodes(
        depths_, breathing_.depth(timeOf(sequence_, clock)));

    // Two depths show no bend. It is then judged by their difference, and the
    // detail that lies between them.
    std::array<double, 3> doubt = nodes.bend;
    if (nodes.count == 2)
    {
        doubt[0] =
            nodes.weights[0] * nodes.weights[1] * (0.1 + travelOfSlices_ / 4);
        doubt[1] = -doubt[0];
    }
    for (Index coil = 0; holdsSlices_ && coil < scans[0]->samples.nCoils();
         ++coil)
    {
        Complex bend;
        for (Index n = 0; n < nodes.count; ++n)
        {
            bend += doubt[n] * scans[nodes.first + n]->samples.first()[coil];
        }
        sums_[0] += std::norm(scans[nodes.nearest]->samples.first()[coil]);
        sums_[1] += std::norm(NearestNodes::errorOfBend * bend);
    }
    for (Index scan = 0; scan < nDepths(); ++scan)
    {
        const Index n = scan - nodes.first;
        scans[scan]->samples.addFirstTo(
            sums, n >= 0 && n < nodes.count ? nodes.weights[n] * turn : 0);
    }
}

double BreathingMixer::error(const Domain& domain, double shareOfEchoes) const
{
    // The spoiler gives an echo the phase of the patient's speed over about so
    // many repetitions, which held slices lack
    constexpr double nRepetitions = 8;
    const double turn =
        nRepetitions * SequenceSummary(sequence_).TR
        * std::abs(dot(spoilerOfTrain(sequence_), breathing_.usualVelocity()));
    return std::hypot(
        errorOfHolding(domain), std::sqrt(sums_[1] / (sums_[0] + 1e-300)),
        shareOfEchoes * std::min(turn, 1.0));
}

std::string BreathingMixer::description() const
{
    return text(
        "shifts the patient by up to ", figure(mag(breathing_.amplitude), 1e-3),
        " mm; ",
        holdsSlices_ ? text(
            "the fluid is scanned at ", nDepths(),
            nDepths() > 1 ? " depths" : " depth", " of breath")
                     : "each pulse follows it");
}

Fingerprint BreathingMixer::identity() const
{
    Fingerprint print;
    print.add(1e3 * breathing_.amplitude);
    print.add({breathing_.period, 1.0 * nDepths(), holdsSlices_ ? 1.0 : 0.0});
    return print;
}

void BreathingMixer::save(const std::string& path) const
{
    writeTally(path, identity(), sums_);
}

void BreathingMixer::restore(const std::string& path)
{
    sums_ = readTally(
        path, identity(), sums_.size(), "breathing or numerics/history");
    pulseBlock_ = lastBlock_ = 0;
}

} // namespace mri
