// SPDX-License-Identifier: GPL-3.0-or-later

#include "clinicalProtocols.H"

namespace mri
{
namespace
{

//- The scan's own values stay where none is demanded
void meetWishes(
    const ProtocolWishes& wishes, const SlicePlacement& slice,
    GradientEchoSettings& scan)
{
    const ProtocolValues& demanded = wishes.demanded;
    scan.TE = demanded.TE > 0 ? demanded.TE : scan.TE;
    scan.TR = demanded.TR > 0 ? demanded.TR : scan.TR;
    scan.flipAngle =
        demanded.flipAngle > 0 ? demanded.flipAngle : scan.flipAngle;
    scan.limits.scannerTiming = true;
    fitToSlice(slice, scan);
}

//- The shortest TR from a given one on that is on the raster and fits into a
//  period a whole number of times, if there is one within a quarter more. The
//  history can then be reused. [s]
double dividingTR(double least, double period)
{
    for (auto count = static_cast<Index>(period / least);
         count > 0 && period / count < 1.25 * least; --count)
    {
        if (isOn(period / count, Raster::gradient))
        {
            return period / count;
        }
    }
    return least;
}

} // namespace

TimeOfFlightSettings
timeOfFlightProtocol(const ProtocolWishes& wishes, const SlicePlacement& slab)
{
    // Blood would saturate on its way through a thicker slab
    constexpr double thickestSlab = 0.032;
    const double layer = slab.thickness / slab.partitions;

    TimeOfFlightSettings scan;
    scan.partitions = slab.partitions;
    while (scan.partitions * layer > thickestSlab + 1e-9 && scan.partitions > 8)
    {
        // Each slab shares a quarter of its partitions with the next
        ++scan.slabs;
        scan.overlap = static_cast<Index>(
            std::ceil(slab.partitions / (3.0 * scan.slabs + 1)));
        scan.partitions = 4 * scan.overlap;
    }
    scan.sliceThickness = scan.partitions * layer;
    scan.flipAngle = 20 * degree;
    scan.flipAngleRamp = 2;
    scan.timeBandwidth = 8;
    scan.readoutDuration = 3e-3;
    scan.phaseIncrement = 117 * degree;
    scan.spoilerCycles = 2.0 * scan.partitions;
    scan.dummies = 60;
    scan.saturation.emplace();
    meetWishes(wishes, slab, scan);

    if (scan.TR == 0)
    {
        TimeOfFlightSettings oneSlab = scan;
        oneSlab.slabs = 1;
        const double shortest = SequenceSummary(timeOfFlight(oneSlab)).TR;
        scan.TR = dividingTR(std::max(shortest, 0.02), wishes.period);
    }
    return scan;
}

PhaseContrastSettings
balancedProtocol(const ProtocolWishes& wishes, const SlicePlacement& slice)
{
    PhaseContrastSettings scan;
    scan.isBalanced = true;
    scan.rfSpoiling = RfSpoiling::linear;
    scan.phaseIncrement = pi;
    scan.sliceThickness = slice.thickness;
    scan.flipAngle = 50 * degree;

    // A short pulse keeps TR short, and so the dark bands far apart
    scan.timeBandwidth = 2;
    scan.pulseDuration = 8e-4;
    meetWishes(wishes, slice, scan);

    const double TR = SequenceSummary(phaseContrast(scan)).TR;
    const double mostPhases = std::floor(wishes.period / (2 * TR));
    if (mostPhases >= 2 || wishes.cardiacPhases)
    {
        // Waiting for triggers would disturb the steady state
        scan.isRetrospective = true;
        scan.period = wishes.period;
        scan.cardiacPhases = wishes.cardiacPhases.value_or(static_cast<Index>(
            std::clamp(std::round(wishes.period / 0.04), 2.0, 25.0)));
        scan.dummyBeats = static_cast<Index>(std::ceil(0.5 / wishes.period));
    }
    else
    {
        scan.dummies = static_cast<Index>(std::ceil(0.5 / TR));
    }
    return scan;
}

BlackBloodSettings blackBloodProtocol(
    const ProtocolWishes& wishes, const SlicePlacement& slice, double T1)
{
    BlackBloodSettings scan;
    scan.sliceThickness = slice.thickness;
    scan.reinversionThickness = 2 * slice.thickness;
    scan.flipAngle = 90 * degree;
    scan.pulseDuration = 3e-3;
    scan.readoutDuration = 2e-3;
    scan.spoilerCycles = 4;
    scan.TR = 1.5;
    scan.dummies = 1;
    scan.heart = Heartbeat(wishes.period);
    meetWishes(wishes, slice, scan);

    // A gated scan waits for the next trigger
    const double TR =
        scan.heart.beats() ? scan.heart.nextTrigger(scan.TR - 1e-9) : scan.TR;
    scan.inversionTime = 1e-3 * std::round(1e3 * nullingTime(T1, TR));
    return scan;
}

FlashSettings
radialFlowProtocol(const ProtocolWishes& wishes, const SlicePlacement& slice)
{
    // Spokes need a square image
    SlicePlacement square = slice;
    const int longer = slice.fieldOfView[1] > slice.fieldOfView[0] ? 1 : 0;
    square.fieldOfView[1 - longer] = slice.fieldOfView[longer];
    square.matrix[1 - longer] = slice.matrix[longer];

    PhaseContrastSettings encoding;
    encoding.venc = chooseVenc(wishes);
    encoding.directions = wishes.directions;
    encoding.reference = wishes.reference;

    // Random phases spoil in place of a gradient, which keeps TR short
    FlashSettings scan;
    scan.trajectory = Trajectory::radial;
    scan.spokes = 17;
    scan.turns = 5;
    scan.rfSpoiling = RfSpoiling::random;
    scan.sets = firstMomentsOf(encoding);
    scan.sliceThickness = slice.thickness;
    scan.flipAngle = 8 * degree;
    scan.pulseDuration = 4e-4;
    scan.timeBandwidth = 2;
    scan.readoutDuration = 6e-4;
    meetWishes(wishes, square, scan);

    const double frameTime = flash(scan).duration();
    scan.frames = wishes.period > 0
                      ? static_cast<Index>(std::ceil(wishes.period / frameTime))
                      : scan.turns;
    scan.dummies = 4 * scan.spokes * sizeOf(scan.sets);
    return scan;
}

} // namespace mri
