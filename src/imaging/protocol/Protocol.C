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
    scan.dummies = 20;
    scan.directions = wishes.directions;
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

    const double speed = wishes.peakSpeed;
    scan.venc = wishes.venc.value_or(
        speed > 0 ? std::stod(text(std::setprecision(2), 1.25 * speed)) : 1);

    Sequence sequence = phaseContrast(scan);
    const SequenceSummary summary(sequence);
    const double fittingPhases = std::floor(
        wishes.period / ((sizeOf(scan.directions) + 1) * summary.TR));
    if (fittingPhases >= 2)
    {
        scan.period = wishes.period;
        scan.cardiacPhases = static_cast<Index>(std::min(fittingPhases, 10.0));
        sequence = phaseContrast(scan);
    }
    return {scan, summary, sequence.duration()};
}

} // namespace mri
