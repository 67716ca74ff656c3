// SPDX-License-Identifier: GPL-3.0-or-later

#include "caseLock.H"
#include "cycleTimes.H"
#include "files.H"
#include "flowPlanes.H"
#include "foamFile.H"
#include "imageCase.H"
#include "makeFlow.H"
#include "patientInImages.H"
#include "prepareStudy.H"
#include "pulseq.H"
#include "readEffects.H"
#include "sampleCount.H"
#include "scanRecord.H"
#include "scannerModel.H"
#include "showSequence.H"
#include "snapshotFlow.H"
#include "storedCase.H"
#include "writeImages.H"
#include "writePulseq.H"

namespace Foam
{
namespace
{

//- The dictionaries of the function objects, if that is how the case is
//  scanned. With a name, only the one that has this output.
std::vector<dictionary> liveEntries(const fileName& caseDir, const word& name)
{
    const dictionary controls =
        foamFile::readDictionary(caseDir / "system" / "controlDict");
    std::vector<dictionary> scans;
    std::vector<std::string> outputs;
    for (const entry& item : controls.subOrEmptyDict("functions"))
    {
        if (item.isDict()
            && item.dict().getOrDefault<word>("type", "") == "bloch")
        {
            dictionary entries(dictionary::null, item.dict());
            entries.add(
                "startTime", controls.getOrDefault<scalar>("startTime", 0),
                false);
            outputs.push_back(
                checkedDict(entries).name("output", scanNames().output));
            if (name.empty() ? entries.getOrDefault("enabled", true)
                             : name == outputs.back())
            {
                scans.push_back(entries);
            }
        }
    }
    if (scans.empty() && !outputs.empty() && name.empty())
    {
        // A scan that has been switched off may still have left its signal
        return liveEntries(caseDir, outputs.front());
    }
    if (scans.empty() && !name.empty()
        && (!outputs.empty() || name != scanNames().output))
    {
        throw mri::Error(
            "-scan must be the output of a function object of type bloch in "
            "system/controlDict; there are: ",
            joined(outputs));
    }
    return scans;
}

//- For a scan that ran ahead of its flow: the last period of the snapshots,
//  repeated, and the scan's start within it
std::pair<std::unique_ptr<mri::Flow>, scalar> lastCycle(
    const meshView& view, const std::shared_ptr<caseFields>& fields,
    const mriSettings& settings, std::vector<instant> times, scalar start)
{
    const scalar period = settings.flow.period;
    const scalar before = times.back().value() - (1 - 1e-6) * period;
    const auto first = std::find_if(
        times.begin(), times.end(),
        [before](const instant& time) { return time.value() > before; });
    if (first == times.begin() || times.end() - first < 2)
    {
        throw mri::Error(
            "to compare the images with the flow, the case must hold ",
            settings.flow.names.U,
            " at two or more times of its last period, and at one before");
    }
    warnUnlessCycleCloses(
        *fields, settings.flow.names, {first - 1, times.end()}, period);
    times.erase(times.begin(), first);
    const scalar offset = start - times.front().value();
    return {
        std::make_unique<snapshotFlow>(
            view, fields, settings.flow.names, times, period),
        mri::Heartbeat(period).sinceTrigger(offset)};
}

//- The snapshots that a live run wrote, and the scan's start among them
std::pair<std::unique_ptr<mri::Flow>, scalar> ownSnapshots(
    const mriSettings& settings, const meshView& view, scalar start,
    scalar lastNeeded)
{
    const auto fields =
        std::make_shared<caseFields>(settings.caseDir, view.foamMesh());
    const std::vector<instant> times =
        fields->source().timesWith(settings.flow.names.U);
    const scalar period = settings.numerics.history == mri::HistoryPlay::reuse
                              ? settings.flow.period
                              : 0;
    if (period > 0 && !times.empty()
        && times.back().value() < start + lastNeeded - 1e-9)
    {
        return lastCycle(view, fields, settings, times, start);
    }
    if (times.size() < 2 || times.front().value() > start
        || times.back().value() < start + lastNeeded - 1e-9)
    {
        throw mri::Error(
            "to compare the images with the flow, the case must hold ",
            settings.flow.names.U, " from ", start, " to ", start + lastNeeded,
            " s");
    }
    return {
        std::make_unique<snapshotFlow>(
            view, fields, settings.flow.names, times, 0),
        start - times.front().value()};
}

//- Of each image's first line at the centre of k-space [s]
std::vector<double>
flowTimesOf(const std::vector<mri::ImageData>& images, scalar startTime)
{
    std::vector<double> times;
    times.reserve(images.size());
    for (const mri::ImageData& image : images)
    {
        times.push_back(startTime + image.centreTimes.front());
    }
    return times;
}

//- Whether a vessel that crosses one of the slices ends in or near it
bool holdsOpening(
    const mri::ScanLayout& layout, const std::vector<mri::FlowPlane>& openings)
{
    const mri::ImageGrid& grid = layout.image;
    bool found = false;
    for (const mri::FlowPlane& opening : openings)
    {
        const scalar reach =
            grid.spacing[2] / 2 + std::sqrt(mag(opening.opening));
        for (const mri::Vec3& offset : layout.sliceOffsets)
        {
            const scalar height =
                dot(opening.centre - grid.centre - offset, grid.axes.z);
            found = found
                    || (std::abs(dot(opening.normal, grid.axes.z)) >= 0.5
                        && std::abs(height) < reach);
        }
    }
    return found;
}

void reconstructScan(
    const fileName& caseDir, const dictionary* live, mri::ReconOptions options)
{
    const mriSettings settings(caseDir, live);
    checkScanRecord(settings);
    mri::ScanLayout layout(settings.sequence);
    if (!layout.kSpace.makesImage())
    {
        throw mri::Error(
            "the sequence of ", caseDir,
            " does not encode two axes of space, so it makes no image");
    }
    std::for_each(layout.notes.begin(), layout.notes.end(), warnUser);
    checkStudy(settings, layout, options);
    const caseLock lock(settings.outputDir());
    std::vector<mri::ImageData> images = gatherImages(
        settings.storedSignalPath(), settings.sequence, layout,
        settings.nCoils(), true);
    if (images.empty())
    {
        throw mri::Error(
            "", settings.storedSignalPath(),
            " holds no complete image; let blochFoam finish the scan, or heed "
            "the warnings above");
    }
    mri::ScanDescription scan = prepareStudy(settings, layout, images, options);
    for (const std::string& note : scan.notes)
    {
        Info << note.c_str() << endl;
    }
    const patientInImages patient(settings, layout, images);
    for (const std::string& note : patient.notes)
    {
        Info << scan.notes.emplace_back(note).c_str() << endl;
    }
    scalar lastNeeded = 0;
    for (const mri::ImageData& image : images)
    {
        lastNeeded = max(lastNeeded, image.centreTimes.back());
    }

    const storedCase stored(
        caseDir, settings.flow, patient.geometry, storedCase::plainTimeDict());
    const auto [flow, startTime] =
        live ? ownSnapshots(
            settings, stored.view, live->get<scalar>("startTime"), lastNeeded)
             : std::pair(
                 makeFlow(
                     settings, stored.view, lastNeeded, patient.hasMeanBeats),
                 0.0);
    if (!live)
    {
        checkFlowRecord(settings, signatureOf(*flow, stored.view));
    }
    const bool isSlice = layout.image.size[2] == 1;
    if (isSlice && !settings.planes.empty())
    {
        warnUser("the entry planes is for 3D scans. Here each lumen in the "
                 "slice is measured instead.");
    }
    const std::vector<mri::FlowPlane> openings =
        openingsOf(stored.view, *flow, flowTimesOf(images, startTime));

    // A slice that reaches beyond an opening shows the longer vessel, so it is
    // measured on that
    const snapshotFlow* const moving = movingSnapshots(*flow);
    const mri::Communicator ranks;
    std::optional<mri::ExtendedMesh> longer;
    std::optional<mri::ExtendedFlow> longerFlow;
    if (settings.flow.extension > 0 && !moving)
    {
        const mri::FlowSurvey survey(
            stored.view, *flow, startTime + lastNeeded, ranks);
        constexpr scalar growth = 1.3;
        longer.emplace(
            stored.view, survey, settings.flow.extension, growth, ranks);
        longerFlow.emplace(*longer, *flow);
    }
    const bool showsLonger =
        longer && isSlice && holdsOpening(layout, openings);

    // A scanner knows its concomitant fields, but not its eddy currents
    mri::StraySources known = readStraySources(settings);
    known.eddyCurrents.clear();
    const mri::StrayField stray(settings.sequence, known);

    mri::GroundTruth truth{
        showsLonger ? *longer : static_cast<const mri::Mesh&>(stored.view),
        showsLonger ? *longerFlow : *flow,
        startTime,
        settings.heartbeat().period(),
        settings.flow.names.scale,
        isSlice || !settings.planes.empty() ? patient.planes : openings,
        [&](const mri::ImageGrid& grid)
        { return coilMaps(settings, stored.view, grid); }};
    truth.concomitantField = &stray;
    truth.hasTissue = settings.properties().found("tissue");
    truth.tissueSize =
        settings.properties().optionalSub("tissue").vec("size", {});
    truth.turbulent = settings.flow.names.turbulence.has_value();
    truth.openings = openings;
    truth.extension = settings.flow.extension;
    truth.extendedMesh = longer ? &*longer : nullptr;
    if (moving)
    {
        truth.meshAt = [moving, &stored](double time)
        {
            return std::make_shared<meshView>(
                stored.view.movedTo(moving->pointsAt(time), name(time)));
        };
    }
    const fileName folder = settings.outputDir() / options.output;
    scan.warnings = warningsSoFar();
    const std::string table = writeImages(
        folder, images, layout, settings.geometry, truth, options, scan);
    Info << nl << table.c_str() << nl << label(images.size()) << " image(s) in "
         << folder.c_str() << "; see report.html there" << endl;
}

} // namespace

void reconstructCase(
    const fileName& caseDir, const word& scan, const mri::ReconOptions& options)
{
    const std::vector<dictionary> scans = liveEntries(caseDir, scan);
    if (scans.empty())
    {
        reconstructScan(caseDir, nullptr, options);
    }
    for (const dictionary& live : scans)
    {
        reconstructScan(caseDir, &live, options);
    }
}

void reconstructCase(const fileName& caseDir, const word& scan)
{
    reconstructCase(caseDir, scan, {});
}

void showCaseSequence(const fileName& caseDir, const showOptions& options)
{
    const auto show = [&](const mri::Sequence& sequence)
    {
        Info << describeSequence(sequence).c_str() << endl;
        if (options.writtenFile)
        {
            std::set<std::string> warnings;
            mri::writeAtomically(
                *options.writtenFile, [&](std::ostream& out)
                { warnings = writePulseq(out, sequence); });
            std::for_each(warnings.begin(), warnings.end(), warnUser);
            Info << "The Pulseq file is " << options.writtenFile->c_str()
                 << endl;
        }
        const fileName picture =
            options.picture.value_or(caseDir / "sequence.png");
        try
        {
            drawSequence(picture, sequence, options.from, options.to);
            Info << "The picture is " << picture.c_str() << endl;
        }
        catch (const mri::Unavailable& problem)
        {
            warnUser(mri::text("no picture is written: ", problem.what(), '.'));
        }
    };
    if (options.pulseqFile)
    {
        std::set<std::string> warnings;
        const mri::Sequence sequence = mri::readPulseq(
            mri::readText(*options.pulseqFile), *options.pulseqFile, {},
            warnings);
        std::for_each(warnings.begin(), warnings.end(), warnUser);
        checkSampleCount(sequence);
        show(sequence);
        return;
    }
    const std::vector<dictionary> scans = liveEntries(caseDir, options.scan);
    show(mriSettings(caseDir, scans.empty() ? nullptr : scans.data()).sequence);
}

} // namespace Foam
