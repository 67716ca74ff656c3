// SPDX-License-Identifier: GPL-3.0-or-later

#include "readGenerators.H"

#include "blackBlood.H"
#include "flash.H"
#include "gradientEchoEntries.H"
#include "timeOfFlight.H"

namespace Foam
{

using mri::degree;

static void readSpokes(const checkedDict& dict, mri::FlashSettings& settings)
{
    settings.trajectory = mri::Trajectory::radial;
    settings.spokes = dict.count("spokes", 1, maxRepeats);
    settings.turns = dict.count("turns", 1, maxRepeats, 1);
}

mri::Sequence
readFlash(const checkedDict& dict, const sequenceContext& /*context*/)
{
    using mri::Trajectory;
    dict.allow(spoiledEchoKeys({"trajectory", "spokes", "turns", "frames"}));
    mri::FlashSettings settings;
    settings.trajectory = dict.optionalChoice<Trajectory>(
        "trajectory",
        {{"cartesian", Trajectory::cartesian}, {"radial", Trajectory::radial}});
    if (settings.trajectory == Trajectory::radial)
    {
        readSpokes(dict, settings);
    }
    else if (dict.found("spokes") || dict.found("turns"))
    {
        dict.fail(
            dict.found("spokes") ? "spokes" : "turns",
            "needs 'trajectory radial;'. The lines of a Cartesian scan are "
            "given by matrix");
    }
    settings.frames = dict.count("frames", 1, maxRepeats, 1);
    readGradientEcho(dict, settings, 2);
    return dict.blame([&] { return mri::flash(settings); });
}

mri::Sequence
readPhaseContrast(const checkedDict& dict, const sequenceContext& context)
{
    dict.allow(spoiledEchoKeys(
        {"venc", "encoding", "cardiacPhases", "linesPerBeat", "dummyBeats",
         "period", "undersampling", "partialFourier", "asymmetricEcho",
         "gating", "navigator"}));
    mri::PhaseContrastSettings settings;
    settings.spoilerCycles = 4;
    settings.partitions = readGradientEcho(dict, settings, 3);
    readEncoding(dict, settings);

    settings.sampling = readSampling(dict);
    settings.asymmetricEcho = dict.number("asymmetricEcho", {0.55, 1}, 1);
    readCine(dict, context, settings);
    return dict.blame([&] { return mri::phaseContrast(settings); });
}

mri::Sequence
readTimeOfFlight(const checkedDict& dict, const sequenceContext& /*context*/)
{
    dict.allow(spoiledEchoKeys(
        {"slabs", "overlap", "ramp", "saturation", "undersampling",
         "partialFourier", "asymmetricEcho"}));

    mri::TimeOfFlightSettings settings;
    settings.limits.scannerTiming = true;
    settings.timeBandwidth = 8;
    settings.partitions = readGradientEcho(dict, settings, 3);
    if (settings.partitions < 2)
    {
        dict.fail(
            "matrix", "must be (read phase slice), with two or more partitions "
                      "in a slab");
    }
    if (!dict.found("spoilerCycles"))
    {
        settings.spoilerCycles = 2.0 * settings.partitions;
    }
    settings.slabs = dict.count("slabs", 1, 100, 1);
    settings.overlap = dict.count(
        "overlap", 0, settings.partitions - 1, settings.partitions / 4);
    settings.flipAngleRamp = dict.number("ramp", {0.1, 10}, 1);
    settings.sampling = readSampling(dict);
    settings.asymmetricEcho = dict.number("asymmetricEcho", {0.55, 1}, 1);
    if (dict.found("saturation"))
    {
        const checkedDict entries =
            dict.sub("saturation").allow({"thickness", "gap", "flipAngle"});
        mri::SaturationBand& band = settings.saturation.emplace();
        band.thickness = entries.number("thickness", {2e-3, 1}, band.thickness);
        band.gap = entries.number("gap", {0, 1}, band.gap);
        band.flipAngle = degree * entries.number("flipAngle", {0, 180}, 90);
    }
    return dict.blame([&] { return mri::timeOfFlight(settings); });
}

mri::Sequence
readBalanced(const checkedDict& dict, const sequenceContext& context)
{
    dict.allow(generatorKeys(
        {"phaseIncrement", "cardiacPhases", "linesPerBeat", "dummyBeats",
         "period", "gating", "navigator", "undersampling", "partialFourier"}));

    mri::PhaseContrastSettings settings;
    settings.limits.scannerTiming = true;
    settings.isBalanced = true;
    settings.dummies = 20;
    settings.partitions = readGradientEcho(dict, settings, 3);
    settings.rfSpoiling = mri::RfSpoiling::linear;
    if (!dict.found("phaseIncrement"))
    {
        settings.phaseIncrement = mri::pi;
    }
    settings.sampling = readSampling(dict);
    readCine(dict, context, settings);
    return dict.blame([&] { return mri::phaseContrast(settings); });
}

mri::Sequence
readBlackBlood(const checkedDict& dict, const sequenceContext& context)
{
    dict.allow(generatorKeys(
        {"inversionTime", "reinversionThickness", "echoTrainLength",
         "refocusingAngle", "spoilerCycles", "period"}));

    mri::BlackBloodSettings settings;
    settings.limits.scannerTiming = true;
    settings.pulseDuration = 3e-3;
    settings.spoilerCycles = 4;
    readGradientEcho(dict, settings, 2, 20);
    settings.inversionTime = dict.number("inversionTime", durationRange);
    dict.doubt("inversionTime", settings.inversionTime, 5, "seconds");
    settings.reinversionThickness = dict.number(
        "reinversionThickness", {1e-4, 1}, 2 * settings.sliceThickness);
    settings.echoTrainLength =
        dict.count("echoTrainLength", 1, 256, settings.echoTrainLength);
    settings.refocusingAngle =
        degree * dict.number("refocusingAngle", {1, 180}, 180);
    settings.heart = context.patient.beats.value_or(
        mri::Heartbeat(readPeriod(dict, context, false)));
    return dict.blame([&] { return mri::blackBlood(settings); });
}

mri::Sequence
readRadialFlow(const checkedDict& dict, const sequenceContext& /*context*/)
{
    dict.allow(
        spoiledEchoKeys({"venc", "encoding", "spokes", "turns", "frames"}));

    mri::PhaseContrastSettings encoding;
    readEncoding(dict, encoding);

    mri::FlashSettings settings;
    settings.limits.scannerTiming = true;
    settings.spoilerCycles = 4;
    settings.sets = firstMomentsOf(encoding);
    readSpokes(dict, settings);
    settings.frames = dict.count("frames", 1, maxRepeats, 1);
    readGradientEcho(dict, settings, 2);
    return dict.blame([&] { return mri::flash(settings); });
}

} // namespace Foam
