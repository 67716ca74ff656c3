// SPDX-License-Identifier: GPL-3.0-or-later

#include "timeOfFlight.H"

namespace mri
{
namespace
{

//- Plays the band's pulse and its spoiler before each excitation
class Saturation
{
    Block pulse_;
    Block spoiler_;

    //- From the slab's centre to the band's [m]
    double distance_;

public:
    explicit Saturation(const TimeOfFlightSettings& settings)
    {
        const SaturationBand& band = *settings.saturation;
        const GradientLimits& limits = settings.limits;
        distance_ = (settings.sliceThickness + band.thickness) / 2 + band.gap;

        // So long a pulse keeps B1 within what a body coil gives
        pulse_ = SelectivePulse{band.flipAngle, band.thickness, 3e-3, 8,
                                Window::hann,   PulseUse::other}
                     .block(limits);

        // With the same area between all pulses, RF spoiling acts on both kinds
        spoiler_ = limits.lobe(
            Vec3{settings.readout().areaAfterEcho(), 0, 0}
            + settings.spoilerArea()
            - halfArea(settings.excitation().block(limits)));
    }

    double duration() const { return pulse_.duration + spoiler_.duration; }

    void play(Sequence& sequence, double phase, double slabPosition) const
    {
        sequence.append(withPulseAt(pulse_, phase, slabPosition + distance_));
        sequence.append(spoiler_);
    }
};

} // namespace

Sequence timeOfFlight(const TimeOfFlightSettings& settings)
{
    const std::vector<Shot> shots = cartesianShots(
        settings, settings.partitions, settings.sampling, {Vec3{}});
    checkRepetitions(1.0 * settings.slabs * (sizeOf(shots) + settings.dummies));

    GradientEchoSettings timed = settings;
    std::optional<Saturation> saturation;
    if (settings.saturation)
    {
        timed.preparationTime = saturation.emplace(settings).duration();
    }

    GradientEcho echo(timed, shots);

    Sequence sequence = echo.newSequence();
    sequence.hints.matrix = {
        settings.matrix[0], settings.matrix[1], settings.partitions};
    const double step = settings.sliceThickness
                        * (settings.partitions - settings.overlap)
                        / settings.partitions;

    // The slabs go against the flow, so that none gets blood that the one
    // before has saturated
    for (Index slab = settings.slabs - 1; slab >= 0; --slab)
    {
        for (Index n = -settings.dummies; n < sizeOf(shots); ++n)
        {
            Shot shot = shots[std::max(n, 0)];
            shot.counters.slice = slab;
            shot.position = step * (slab - (settings.slabs - 1) / 2.0);
            if (saturation)
            {
                saturation->play(sequence, echo.nextPhase(), shot.position);
            }
            echo.play(sequence, shot, n >= 0);
        }
    }
    return sequence;
}

} // namespace mri
