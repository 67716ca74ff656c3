// SPDX-License-Identifier: GPL-3.0-or-later

#include "blackBlood.H"

#include <numeric>

namespace mri
{
namespace
{

//- An excitation with its refocusing pulses and their echoes
class EchoTrain
{
    const BlackBloodSettings& settings_;
    const GradientLimits& limits_;
    const ReadoutLobe readout_;
    const Block excitation_;
    const Block refocusing_;
    const Vec3 crusher_;

    //- Of the lobe after the excitation, and of those beside each readout [s]
    double firstLobeTime_;
    double lobeTime_;

    //- From a refocusing pulse's centre to the start of the readout's block,
    //  and to the next pulse's centre [s]
    double toReadout_;
    double spacing_;

    static Block refocusingOf(const BlackBloodSettings& settings)
    {
        // A wider pulse refocuses the edges of the slice too
        SelectivePulse pulse = settings.excitation();
        pulse.flipAngle = settings.refocusingAngle;
        pulse.thickness *= 1.5;
        pulse.use = PulseUse::refocusing;
        return withPulseAt(pulse.block(settings.limits), pi / 2);
    }

    Vec3 firstArea() const
    {
        return crusher_ - halfArea(excitation_)
               + Vec3{readout_.areaBeforeEcho(), 0, 0};
    }

    //- It leaves the same area on both sides of the echo
    Vec3 areaAfterReadout(double ky) const
    {
        return crusher_
               + Vec3{
                   readout_.areaBeforeEcho() - readout_.areaAfterEcho(), -ky,
                   0};
    }

    double kOf(Index line) const
    {
        return phaseEncoding(
            line, settings_.matrix[1], settings_.fieldOfView[1]);
    }

public:
    explicit EchoTrain(const BlackBloodSettings& settings);

    //- From the excitation's centre to the first refocusing pulse's. Twice this
    //  lies between those, as the CPMG condition demands. [cycles/m]
    Vec3 unitArea() const
    {
        return halfArea(excitation_) + firstArea() + halfArea(refocusing_);
    }

    const Block& excitation() const { return excitation_; }

    //- The lines are those of the echoes. It ends with unitArea() wound.
    void play(Sequence& sequence, const std::vector<Index>& lines, bool acquire)
        const;
};

EchoTrain::EchoTrain(const BlackBloodSettings& settings)
    : settings_(settings),
      limits_(settings.limits),
      readout_(settings.readout()),
      excitation_(settings.excitation().block(limits_)),
      refocusing_(refocusingOf(settings)),
      crusher_{0, 0, settings.spoilerCycles / settings.sliceThickness},
      firstLobeTime_(limits_.shortestLobe(firstArea())),
      lobeTime_(limits_.shortestLobe(areaAfterReadout(kOf(0))))
{
    const double aboutEcho = limits_.roundedUp(std::max(
        readout_.timeToEcho(), readout_.duration() - readout_.timeToEcho()));
    const double shortest = refocusing_.duration
                            + 2
                                  * std::max(
                                      excitation_.duration / 2 + firstLobeTime_,
                                      lobeTime_ + aboutEcho);
    spacing_ = 2 * limits_.rounded(chooseTime("TE", settings.TE, shortest) / 2);
    toReadout_ = limits_.rounded(spacing_ / 2 - readout_.timeToEcho());
}

void EchoTrain::play(
    Sequence& sequence, const std::vector<Index>& lines, bool acquire) const
{
    const double halfPulse = refocusing_.duration / 2;
    sequence.append(excitation_);
    sequence.append(delay(
        spacing_ / 2 - excitation_.duration / 2 - firstLobeTime_ - halfPulse));
    sequence.append(limits_.lobe(firstArea(), firstLobeTime_));
    for (const Index line : lines)
    {
        Counters counters;
        counters.line = line;
        sequence.append(refocusing_);
        sequence.append(
            limits_.lobe(crusher_ + Vec3{0, kOf(line), 0}, lobeTime_));
        sequence.append(delay(toReadout_ - halfPulse - lobeTime_));
        sequence.append(
            acquire ? readout_.block(0, 0, counters) : readout_.block());
        sequence.append(delay(
            spacing_ - toReadout_ - readout_.duration() - lobeTime_
            - halfPulse));
        sequence.append(limits_.lobe(areaAfterReadout(kOf(line)), lobeTime_));
    }
    sequence.append(limits_.lobe(halfArea(refocusing_)));
}

//- The lines of each echo train. The nearer a line is to the centre of k-space,
//  the earlier is its echo.
std::vector<std::vector<Index>>
linesOfTrains(const BlackBloodSettings& settings)
{
    const Index nLines = settings.matrix[1];
    std::vector<Index> lines(nLines);
    std::iota(lines.begin(), lines.end(), 0);
    std::stable_sort(
        lines.begin(), lines.end(),
        [centre = nLines / 2](Index a, Index b)
        { return std::abs(a - centre) < std::abs(b - centre); });

    std::vector<std::vector<Index>> trains(
        (nLines + settings.echoTrainLength - 1) / settings.echoTrainLength);
    for (Index rank = 0; rank < nLines; ++rank)
    {
        trains[rank % trains.size()].push_back(lines[rank]);
    }
    return trains;
}

//- A block pulse with no gradient, which reaches all spins
Block hardInversion()
{
    Pulse pulse;
    pulse.shape = PulseShape::block(1e-3);
    pulse.amplitude = pulse.shape->amplitudeFor(pi);
    pulse.delay = DeadTime::rf;
    pulse.centre = pulse.shape->duration() / 2;
    pulse.use = PulseUse::other;

    Block block = delay(pulse.end() + DeadTime::rf);
    block.pulse = pulse;
    return block;
}

} // namespace

Sequence blackBlood(const BlackBloodSettings& settings)
{
    const GradientLimits& limits = settings.limits;
    const EchoTrain train(settings);
    const std::vector<std::vector<Index>> lines = linesOfTrains(settings);
    checkRepetitions(
        1.0 * settings.matrix[1] + 1.0 * settings.dummies * sizeOf(lines[0]));

    const Block inversion = hardInversion();
    const Block reinversion =
        SelectivePulse{pi,           settings.reinversionThickness,
                       5e-3,         6,
                       Window::hann, PulseUse::other}
            .block(limits);

    // The spoilers are multiples of the train's own area. An odd one before the
    // excitation keeps what the inversions have tipped from all of its echoes.
    const auto spoiler = [&](double nUnits, const Vec3& ofPulses)
    { return limits.lobe(nUnits * train.unitArea() - ofPulses); };
    const Block between = spoiler(2, halfArea(reinversion));
    const Block after =
        spoiler(3, halfArea(reinversion) + halfArea(train.excitation()));
    const double shortestTI = inversion.duration / 2 + between.duration
                              + reinversion.duration + after.duration
                              + train.excitation().duration / 2;
    const Block wait = delay(limits.rounded(
        chooseTime("inversionTime", settings.inversionTime, shortestTI)
        - shortestTI));

    Sequence sequence = settings.newSequence();
    sequence.period = settings.heart.period();
    for (Index shot = -settings.dummies; shot < sizeOf(lines); ++shot)
    {
        if (settings.heart.beats())
        {
            const double now = sequence.duration();
            sequence.waitForTrigger(
                settings.heart.nextTrigger(now - 1e-9) - now);
        }
        const double start = sequence.duration();
        for (const Block& block :
             {inversion, between, reinversion, after, wait})
        {
            sequence.append(block);
        }
        train.play(sequence, lines[std::max(shot, 0)], shot >= 0);

        const double played = sequence.duration() - start;
        const double rest = chooseTime("TR", settings.TR, played) - played;
        if (shot + 1 < sizeOf(lines))
        {
            sequence.append(delay(limits.rounded(rest)));
        }
    }
    return sequence;
}

double nullingTime(double T1, double TR)
{
    return T1 * std::log(2 / (1 + std::exp(-TR / T1)));
}

} // namespace mri
