// SPDX-License-Identifier: GPL-3.0-or-later

#include "readSequence.H"

#include "files.H"
#include "mriConstants.H"
#include "pulseq.H"
#include "readGenerators.H"
#include "readLayout.H"
#include "sampleCount.H"
#include "spelling.H"

#include "OSspecific.H"

namespace Foam
{
namespace
{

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
                 {"timeOfFlight", readTimeOfFlight},
                 {"balanced", readBalanced},
                 {"blackBlood", readBlackBlood},
                 {"radialFlow", readRadialFlow},
                 {"pulseq", readPulseq}})(dict, context);
    dict.blame([&] { checkSampleCount(sequence); });
    return sequence;
}

} // namespace Foam
