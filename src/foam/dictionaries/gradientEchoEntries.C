// SPDX-License-Identifier: GPL-3.0-or-later

#include "gradientEchoEntries.H"

namespace Foam
{
namespace
{

using mri::degree;

//- One number for the phase axis, or two for it and the slice axis
template<class Number>
void readPair(
    const checkedDict& dict, const char* key, scalar least, scalar most,
    std::array<Number, 2>& pair)
{
    if (!dict.found(key))
    {
        return;
    }
    const std::vector<scalar> values = dict.numbers(key, {least, most});
    if (values.size() > 2)
    {
        dict.fail(key, "must be one number, or two: (phase slice)");
    }
    for (std::size_t n = 0; n < values.size(); ++n)
    {
        pair[n] = static_cast<Number>(values[n]);
        if (pair[n] != values[n])
        {
            dict.fail(key, "must hold whole numbers");
        }
    }
}

} // namespace

checkedDict::keyList generatorKeys(checkedDict::keyList own)
{
    own.insert(
        own.end(),
        {"type", "geometry", "TR", "TE", "flipAngle", "sliceThickness",
         "fieldOfView", "matrix", "rf", "readoutDuration", "dummies",
         "maxGradient", "maxSlewRate", "scannerTiming"});
    return own;
}

checkedDict::keyList spoiledEchoKeys(checkedDict::keyList own)
{
    own.insert(
        own.end(), {"rfSpoiling", "phaseIncrement", "seed", "spoilerCycles",
                    "readSpoilerCycles"});
    return generatorKeys(own);
}

label readGradientEcho(
    const checkedDict& dict, mri::GradientEchoSettings& settings,
    std::size_t maxDimensions, scalar usualMostTR)
{
    settings.TR = dict.number("TR", durationRange, 0);
    settings.TE = dict.number("TE", durationRange, 0);
    settings.flipAngle = degree * dict.number("flipAngle", {0, 180});
    settings.sliceThickness = dict.number("sliceThickness", {1e-9, 1e3});
    settings.readoutDuration =
        dict.number("readoutDuration", durationRange, settings.readoutDuration);

    const std::vector<scalar> size = dict.numbers("fieldOfView", {1e-9, 1e4});
    const std::vector<scalar> matrix =
        dict.numbers("matrix", {1, mri::maxMatrix});
    if (size.size() > 2)
    {
        dict.fail(
            "fieldOfView",
            "must be one length or (read phase); sliceThickness is the third");
    }
    if (matrix.size() > maxDimensions
        || std::any_of(
            matrix.begin(), matrix.end(),
            [](scalar n) { return n != std::floor(n); }))
    {
        dict.fail(
            "matrix",
            maxDimensions == 2
                ? "must be a whole number, or two: (read phase)"
                : "must be one to three whole numbers: (read phase slice)");
    }
    for (const std::size_t axis : {0, 1})
    {
        settings.fieldOfView[axis] = size[std::min(axis, size.size() - 1)];
        settings.matrix[axis] =
            static_cast<mri::Index>(matrix[std::min(axis, matrix.size() - 1)]);
    }

    const checkedDict rf =
        dict.optionalSub("rf").allow({"duration", "timeBandwidth", "window"});
    settings.pulseDuration =
        rf.number("duration", durationRange, settings.pulseDuration);
    settings.timeBandwidth =
        rf.number("timeBandwidth", timeBandwidthRange, settings.timeBandwidth);
    settings.window = rf.found("window") ? readWindow(rf) : settings.window;

    using mri::RfSpoiling;
    settings.rfSpoiling = dict.optionalChoice<RfSpoiling>(
        "rfSpoiling", {{"quadratic", RfSpoiling::quadratic},
                       {"random", RfSpoiling::random},
                       {"none", RfSpoiling::none}});
    settings.phaseIncrement =
        degree * dict.number("phaseIncrement", {-360, 360}, 117);
    settings.seed = dict.count("seed", 0, labelMax, 1);
    settings.spoilerCycles =
        dict.number("spoilerCycles", {0, 1e4}, settings.spoilerCycles);
    settings.readSpoilerCycles = dict.number("readSpoilerCycles", {0, 100}, 0);
    settings.dummies = dict.count("dummies", 0, maxRepeats, settings.dummies);
    settings.limits.amplitude =
        dict.number("maxGradient", {1e-6, 1e4}, settings.limits.amplitude);
    settings.limits.slewRate =
        dict.number("maxSlewRate", {1e-3, 1e9}, settings.limits.slewRate);

    settings.limits.scannerTiming =
        dict.flag("scannerTiming", settings.limits.scannerTiming);

    dict.doubt("TR", settings.TR, usualMostTR, "seconds");
    dict.doubt("TE", settings.TE, 0.5, "seconds");
    dict.doubt("sliceThickness", settings.sliceThickness, 0.6, "metres");
    dict.doubt("fieldOfView", max(size.front(), size.back()), 2, "metres");
    dict.doubt("readoutDuration", settings.readoutDuration, 0.5, "seconds");
    rf.doubt("duration", settings.pulseDuration, 0.5, "seconds");
    dict.doubt("maxGradient", settings.limits.amplitude, 2, "T/m");
    return matrix.size() == 3 ? static_cast<label>(matrix[2]) : 1;
}

mri::Sampling readSampling(const checkedDict& dict)
{
    mri::Sampling sampling;
    readPair(dict, "partialFourier", 0.55, 1, sampling.partialFourier);
    const checkedDict under =
        dict.optionalSub("undersampling")
            .allow({"steps", "acceleration", "calibration", "seed"});
    readPair(under, "steps", 1, mri::maxMatrix, sampling.steps);
    readPair(under, "calibration", 0, mri::maxMatrix, sampling.calibration);
    sampling.acceleration = under.number("acceleration", {1, 1000}, 1);
    sampling.seed = under.count("seed", 0, labelMax, 1);
    return sampling;
}

void readEncoding(const checkedDict& dict, mri::PhaseContrastSettings& settings)
{
    std::vector<scalar> vencs = dict.numbers("venc", {1e-6, 1e6});
    settings.venc = vencs.front();
    dict.doubt(
        "venc", *std::max_element(vencs.begin(), vencs.end()), 12, "m/s");

    if (dict.found("encoding") && !dict.dict().isDict("encoding")
        && dict.dict().lookup("encoding").size() > 1)
    {
        for (const std::vector<scalar>& row :
             dict.table("encoding", 3, 3, "(read phase slice)"))
        {
            settings.directions.push_back({row[0], row[1], row[2]});
        }
    }
    else
    {
        settings.directions = dict.optionalChoice<std::vector<mri::Vec3>>(
            "encoding", mri::namedEncodings());
        settings.reference = mri::referenceNamed(dict.name("encoding", ""));
    }
    vencs.erase(vencs.begin());
    addVencs(settings, vencs);

    constexpr std::size_t mostEncodings = 100;
    std::vector<mri::Vec3> all{settings.reference};
    for (const mri::Vec3& direction : settings.directions)
    {
        if (all.size() > mostEncodings || maxMag(direction) > 1e3
            || std::find(all.begin(), all.end(), direction) != all.end())
        {
            dict.fail(
                "encoding",
                mri::text(
                    "and venc must give at most ", mostEncodings,
                    " encodings that differ from each other and from the "
                    "reference, with no number above 1000"));
        }
        all.push_back(direction);
    }
}

void readCine(
    const checkedDict& dict, const sequenceContext& context,
    mri::PhaseContrastSettings& settings)
{
    settings.isRetrospective = dict.optionalChoice<bool>(
        "gating", {{"prospective", false}, {"retrospective", true}});
    if (dict.found("cardiacPhases"))
    {
        settings.cardiacPhases = dict.count("cardiacPhases", 1, 1000);
        settings.linesPerBeat = dict.count("linesPerBeat", 1, maxRepeats, 0);
        settings.beats = context.patient.beats;
        settings.period = readPeriod(dict, context, true);
        settings.dummyBeats = dict.count("dummyBeats", 0, 1000, 0);
    }
    else if (
        dict.found("period") || dict.found("linesPerBeat")
        || dict.found("dummyBeats") || dict.found("gating"))
    {
        dict.fail(
            "cardiacPhases", "is missing; period, linesPerBeat, dummyBeats and "
                             "gating belong to a cine");
    }
    if (dict.found("navigator"))
    {
        const checkedDict navigator = dict.sub("navigator").allow({"window"});
        settings.navigator = {
            context.patient.breathing, navigator.number("window", {1e-6, 0.1})};
    }
}

} // namespace Foam
