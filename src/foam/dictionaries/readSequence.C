// SPDX-License-Identifier: GPL-3.0-or-later

#include "files.H"
#include "flash.H"
#include "mriConstants.H"
#include "phaseContrast.H"
#include "pulseq.H"
#include "readLayout.H"
#include "readSequence.H"
#include "sampleCount.H"
#include "spelling.H"

#include "OSspecific.H"

namespace Foam
{
namespace
{

using mri::degree;

constexpr label maxRepeats = 1'000'000;

checkedDict::keyList gradientEchoKeys(checkedDict::keyList own)
{
    own.insert(
        own.end(),
        {"type", "geometry", "TR", "TE", "flipAngle", "sliceThickness",
         "fieldOfView", "matrix", "rf", "readoutDuration", "rfSpoiling",
         "phaseIncrement", "seed", "spoilerCycles", "readSpoilerCycles",
         "dummies", "maxGradient", "maxSlewRate"});
    return own;
}

//- Returns the third number of `matrix`, or 1
label readGradientEcho(
    const checkedDict& dict, mri::GradientEchoSettings& settings,
    std::size_t maxDimensions)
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

    dict.doubt("TR", settings.TR, 1, "seconds");
    dict.doubt("TE", settings.TE, 0.5, "seconds");
    dict.doubt("sliceThickness", settings.sliceThickness, 0.6, "metres");
    dict.doubt("fieldOfView", max(size.front(), size.back()), 2, "metres");
    dict.doubt("readoutDuration", settings.readoutDuration, 0.5, "seconds");
    rf.doubt("duration", settings.pulseDuration, 0.5, "seconds");
    dict.doubt("maxGradient", settings.limits.amplitude, 2, "T/m");
    return matrix.size() == 3 ? static_cast<label>(matrix[2]) : 1;
}

mri::Sequence
readFlash(const checkedDict& dict, const sequenceContext& /*context*/)
{
    using mri::Trajectory;
    dict.allow(gradientEchoKeys({"trajectory", "spokes", "turns", "frames"}));
    mri::FlashSettings settings;
    settings.trajectory = dict.optionalChoice<Trajectory>(
        "trajectory",
        {{"cartesian", Trajectory::cartesian}, {"radial", Trajectory::radial}});
    if (settings.trajectory == Trajectory::radial)
    {
        settings.spokes = dict.count("spokes", 1, maxRepeats);
        settings.turns = dict.count("turns", 1, maxRepeats, 1);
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

//- The mean time from one trigger to the next, or zero [s]
scalar readPeriod(
    const checkedDict& dict, const sequenceContext& context, bool isNeeded)
{
    const std::optional<mri::Heartbeat>& beats = context.patient.beats;
    const scalar known = beats ? beats->cycle() : context.period;
    const scalar period = known > 0 || !isNeeded
                              ? dict.number("period", durationRange, known)
                              : dict.number("period", durationRange);
    dict.doubt("period", period, 60, "seconds");
    if (beats && period != known)
    {
        dict.fail(
            "period", "cannot differ from the flow's, since the triggers "
                      "follow the patient's beats. Leave it out");
    }
    return beats ? beats->period() : period;
}

mri::Sequence
readPhaseContrast(const checkedDict& dict, const sequenceContext& context)
{
    dict.allow(gradientEchoKeys(
        {"venc", "encoding", "cardiacPhases", "linesPerBeat", "dummyBeats",
         "period", "undersampling", "partialFourier", "asymmetricEcho",
         "gating", "navigator"}));
    mri::PhaseContrastSettings settings;
    settings.spoilerCycles = 4;
    settings.partitions = readGradientEcho(dict, settings, 3);
    readEncoding(dict, settings);

    settings.sampling = readSampling(dict);
    settings.asymmetricEcho = dict.number("asymmetricEcho", {0.55, 1}, 1);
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
    return dict.blame([&] { return mri::phaseContrast(settings); });
}

mri::Sequence
readPulseq(const checkedDict& dict, const sequenceContext& context)
{
    dict.allow(
        {"type", "geometry", "file", "softDelays", "use", "period", "layout"});
    mri::PulseqSettings settings;
    settings.fieldStrength = context.fieldStrength;
    settings.beats = context.patient.beats;
    settings.period = readPeriod(dict, context, false);
    const checkedDict delays = dict.optionalSub("softDelays");
    for (const entry& item : delays.dict())
    {
        settings.softDelays[item.keyword()] =
            delays.number(item.keyword(), {0, 1e5});
        delays.doubt(
            item.keyword(), settings.softDelays[item.keyword()], 10, "seconds");
    }
    const checkedDict uses =
        dict.optionalSub("use").allow({"excitation", "refocusing", "other"});
    for (const auto& [name, use] : pulseUses())
    {
        for (const scalar id : uses.found(name) ? uses.numbers(name, {1, 1e9})
                                                : std::vector<scalar>())
        {
            settings.uses[static_cast<int>(id)] = use;
        }
    }

    // Beside the dictionary, or else in the case
    fileName path = dict.path("file", context.caseDir / "constant");
    path = isFile(path) ? path : dict.path("file", context.caseDir);
    std::set<std::string> warnings;
    const std::string contents =
        dict.blame([&] { return mri::readText(path); });
    mri::Sequence sequence =
        mri::readPulseq(contents, path, settings, warnings);
    std::for_each(warnings.begin(), warnings.end(), warnUser);
    readLayout(dict.optionalSub("layout"), sequence);
    return sequence;
}

} // namespace

mri::Window readWindow(const checkedDict& rf)
{
    using mri::Window;
    return rf.optionalChoice<Window>(
        "window", {{"none", Window::none},
                   {"hann", Window::hann},
                   {"hamming", Window::hamming},
                   {"blackman", Window::blackman}});
}

mri::Sequence
readSequence(const checkedDict& dict, const sequenceContext& context)
{
    using reader =
        mri::Sequence (*)(const checkedDict&, const sequenceContext&);
    const reader blocks =
        [](const checkedDict& top, const sequenceContext& /*context*/)
    { return readBlocks(top); };
    if (!dict.found("type"))
    {
        // It may be what is misspelt
        for (const entry& item : dict.dict())
        {
            if (editDistance(item.keyword(), "type") <= 2
                && item.keyword().size() > 2)
            {
                dict.fail(
                    item.keyword(), "is not known here. The nearest is 'type'");
            }
        }
    }
    mri::Sequence sequence = dict.choice<reader>(
        "type", {{"blocks", blocks},
                 {"flash", readFlash},
                 {"phaseContrast", readPhaseContrast},
                 {"pulseq", readPulseq}})(dict, context);
    dict.blame([&] { checkSampleCount(sequence); });
    return sequence;
}

} // namespace Foam
