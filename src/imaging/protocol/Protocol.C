// SPDX-License-Identifier: GPL-3.0-or-later

#include "Protocol.H"

#include "Error.H"
#include "mriConstants.H"

#include <iomanip>

namespace mri
{

Protocol
chooseProtocol(const ProtocolWishes& wishes, const SlicePlacement& slice)
{
    PhaseContrastSettings scan;
    scan.flipAngle = 15 * degree;
    scan.sliceThickness = slice.thickness;
    scan.spoilerCycles = 4;
    scan.readSpoilerCycles = slice.flat ? 2 : 0;
    scan.dummies = 20;
    scan.directions = wishes.directions;
    scan.reference = wishes.reference;
    scan.partitions = slice.partitions;
    if (slice.partitions > 1)
    {
        // Blood stays in a slab for many pulses. The spoiler winds two turns a
        // voxel.
        scan.flipAngle = 7 * degree;
        scan.timeBandwidth = 8;
        scan.spoilerCycles = 2.0 * slice.partitions;
        scan.dummies = 64;
    }
    for (const int n : {0, 1})
    {
        scan.fieldOfView[n] = slice.fieldOfView[n];
        scan.matrix[n] = slice.matrix[n];
    }

    // A millisecond, or as many tenths as the gradients need for these cycles/m
    const auto fitting = [&](double cycles)
    {
        return 1e-4
               * std::max(
                   10.0,
                   std::ceil(
                       1e4 * cycles / (gammaBar * scan.limits.amplitude)));
    };
    scan.pulseDuration = fitting(scan.timeBandwidth / scan.sliceThickness);
    scan.readoutDuration = fitting(scan.matrix[0] / scan.fieldOfView[0]);

    // Sets that differ by more than one unit alias below the venc, as balanced
    // ones do on a diagonal
    double largestStep = 1;
    for (const Vec3& direction : scan.directions)
    {
        largestStep = std::max(largestStep, mag(direction - scan.reference));
    }
    const double speed = largestStep * wishes.peakSpeed;
    scan.venc = wishes.venc.value_or(
        speed > 0 ? std::stod(text(std::setprecision(2), 1.25 * speed)) : 1);

    const SequenceSummary summary(phaseContrast(scan));
    const double pulsesInSlice =
        std::ceil(scan.sliceThickness / (slice.meanSpeed * summary.TR + 1e-30));
    const double fittingPhases = std::floor(
        wishes.period / ((sizeOf(scan.directions) + 1) * summary.TR));
    if (wishes.cardiacPhases && *wishes.cardiacPhases > fittingPhases)
    {
        throw Error(
            "-cardiacPhases is ", *wishes.cardiacPhases, ", but at most ",
            fittingPhases, " fit into the flow's period of ", wishes.period,
            " s");
    }
    if (fittingPhases >= 2 || wishes.cardiacPhases)
    {
        scan.period = wishes.period;

        // Beats before the first line bring the steady state, and need no echo.
        // Those after it has settled are not played.
        scan.dummies = 0;
        scan.dummyBeats = 8;
        scan.cardiacPhases = wishes.cardiacPhases.value_or(static_cast<Index>(
            std::min(fittingPhases, slice.partitions > 1 ? 20.0 : 10.0)));
    }
    else if (slice.partitions == 1)
    {
        // The encodings are played in turn, so blood that is still on its way
        // to the steady state would read as moving
        constexpr double untilStillBloodSettles = 300;
        scan.dummies = static_cast<Index>(std::clamp(
            4 * pulsesInSlice, 1.0 * scan.dummies, untilStillBloodSettles));
    }
    return {scan, summary, phaseContrast(scan).duration(), pulsesInSlice};
}

} // namespace mri
