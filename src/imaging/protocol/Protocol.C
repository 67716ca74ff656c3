// SPDX-License-Identifier: GPL-3.0-or-later

#include "Protocol.H"

#include "Error.H"
#include "mriConstants.H"

#include <iomanip>

namespace mri
{

namespace
{

//- A time that is demanded or copied, if it is no shorter than it can be [s]
double chooseTime(
    const char* name, double demanded, double copied, double shortest,
    const char* remedy, std::vector<std::string>& compromises)
{
    const double nearest = std::ceil(1e6 * shortest - 1e-6) / 1e6;
    if (demanded > 0 && demanded < shortest - timeTolerance)
    {
        throw Error(
            "-", name, " is ", demanded, " s, but the shortest possible is ",
            nearest, " s.", remedy);
    }
    if (demanded == 0 && copied > 0 && copied < shortest - timeTolerance)
    {
        compromises.push_back(text(
            "the scan's ", name, " of ", copied,
            " s cannot be met; the nearest, ", nearest, " s, is used.",
            remedy));
        return 0;
    }
    return demanded > 0 ? demanded : copied;
}

//- The venc and the slice must be set
void applyValues(
    const ProtocolWishes& wishes, PhaseContrastSettings& scan,
    std::vector<std::string>& compromises)
{
    const ProtocolValues& demanded = wishes.demanded;
    const ProtocolValues& copied = wishes.copied;
    const auto choose = [&](double ProtocolValues::*value, double& setting)
    {
        setting = demanded.*value > 0 ? demanded.*value
                  : copied.*value > 0 ? copied.*value
                                      : setting;
    };
    choose(&ProtocolValues::flipAngle, scan.flipAngle);
    choose(&ProtocolValues::asymmetricEcho, scan.asymmetricEcho);
    choose(&ProtocolValues::partialFourier, scan.sampling.partialFourier[0]);
    if (copied.readoutDuration > 0)
    {
        // Rounded up, since a dictionary keeps only some digits
        const double shortest =
            std::ceil(
                1e6 * scan.matrix[0]
                    / (scan.fieldOfView[0] * gammaBar * scan.limits.amplitude)
                + 1e-3)
            / 1e6;
        scan.readoutDuration = std::max(
            shortest, chooseTime(
                          "readout", 0, copied.readoutDuration, shortest, "",
                          compromises));
    }
    if (demanded.TE + copied.TE > 0)
    {
        scan.TE = chooseTime(
            "TE", demanded.TE, copied.TE,
            SequenceSummary(phaseContrast(scan)).TE,
            " A higher -venc or an -asymmetricEcho allows a shorter one.",
            compromises);
    }
    if (demanded.TR + copied.TR > 0)
    {
        scan.TR = chooseTime(
            "TR", demanded.TR, copied.TR,
            SequenceSummary(phaseContrast(scan)).TR, "", compromises);
    }
}

} // namespace

void fitToSlice(const SlicePlacement& slice, GradientEchoSettings& scan)
{
    for (const int n : {0, 1})
    {
        scan.fieldOfView[n] = slice.fieldOfView[n];
        scan.matrix[n] = slice.matrix[n];
    }

    // In as many tenths of a millisecond as the gradients need for these
    // cycles/m
    const auto lengthen = [&](double& duration, double cycles)
    {
        duration = std::max(
            duration,
            1e-4
                * std::ceil(1e4 * cycles / (gammaBar * scan.limits.amplitude)));
    };
    lengthen(scan.pulseDuration, scan.timeBandwidth / scan.sliceThickness);
    lengthen(scan.readoutDuration, scan.matrix[0] / scan.fieldOfView[0]);
}

double chooseVenc(const ProtocolWishes& wishes)
{
    // Sets that differ by more than one unit alias below the venc, as balanced
    // ones do on a diagonal
    double largestStep = 1;
    for (const Vec3& direction : wishes.directions)
    {
        largestStep = std::max(largestStep, mag(direction - wishes.reference));
    }
    const double speed = largestStep * wishes.peakSpeed;
    return wishes.venc.value_or(
        speed > 0 ? std::stod(text(std::setprecision(2), 1.25 * speed)) : 1);
}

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
    fitToSlice(slice, scan);
    scan.venc = chooseVenc(wishes);

    // Times that are demanded or copied are met exactly, and not rounded
    const ProtocolValues& demanded = wishes.demanded;
    const ProtocolValues& copied = wishes.copied;
    scan.limits.scannerTiming = demanded.TE + demanded.TR + copied.TE
                                    + copied.TR + copied.readoutDuration
                                == 0;

    std::vector<std::string> compromises;
    applyValues(wishes, scan, compromises);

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
    const Index copiedPhases =
        wishes.cardiacPhases ? 0 : wishes.copied.cardiacPhases;
    if (wishes.period > 0 && copiedPhases > fittingPhases)
    {
        compromises.push_back(text(
            "the scan has ", copiedPhases, " frames, but only ", fittingPhases,
            " fit into the flow's period."));
    }
    constexpr Index untilStillSpinsSettle = 300;
    if (fittingPhases >= 2 || wishes.cardiacPhases)
    {
        scan.period = wishes.period;

        // Beats before the first line bring the steady state, and need no echo.
        // Those after it has settled are not played.
        scan.dummies = 0;
        scan.dummyBeats = 8;
        scan.cardiacPhases =
            wishes.cardiacPhases.value_or(static_cast<Index>(std::min(
                fittingPhases, copiedPhases > 1       ? copiedPhases
                               : slice.partitions > 1 ? 20.0
                                                      : 10.0)));
    }
    else if (slice.partitions == 1)
    {
        // The encodings are played in turn, so blood that is still on its way
        // to the steady state would read as moving
        scan.dummies = static_cast<Index>(std::clamp(
            4 * pulsesInSlice, 1.0 * scan.dummies,
            1.0 * untilStillSpinsSettle));
    }
    if (wishes.hasTissue && scan.period == 0)
    {
        scan.dummies = slice.partitions > 1 ? 2 * untilStillSpinsSettle
                                            : untilStillSpinsSettle;
    }
    return {
        scan, summary, phaseContrast(scan).duration(), pulsesInSlice,
        compromises};
}

} // namespace mri
