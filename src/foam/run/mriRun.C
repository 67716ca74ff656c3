// SPDX-License-Identifier: GPL-3.0-or-later

#include "mriRun.H"

#include "RawData.H"
#include "backendTrial.H"
#include "checkPlacement.H"
#include "files.H"
#include "freeMemory.H"
#include "meshFiles.H"
#include "runTime.H"
#include "scanRecord.H"
#include "snapshotFlow.H"

#include "fvMesh.H"

#include <unistd.h>

#include <filesystem>

namespace Foam
{
namespace
{

//- Made from the signal when a run ends
const char* const derivedFiles[] = {
    "frames.csv",     "raw.h5",         "kspace.cfl",   "kspace.hdr",
    "trajectory.cfl", "trajectory.hdr", "accuracy.txt", "images"};

bool meshMovesIn(const mri::Flow& flow)
{
    return flow.live() ? !flow.field(0).moved.empty()
                       : movingSnapshots(flow) != nullptr;
}

//- Before earlier results are removed: that new ones can take their place
void checkWritable(const mriSettings& settings, const fileName& part)
{
    std::vector<fileName> paths{part};
    for (const instant& time : caseFolder::times(part))
    {
        if (isDir(part / time.name() / settings.names.checkpointFolder()))
        {
            paths.push_back(part / time.name());
            paths.push_back(
                part / time.name() / settings.names.checkpointFolder());
        }
    }
    if (Pstream::master())
    {
        fileName folder = settings.outputDir();
        while (!exists(folder))
        {
            folder = folder.path();
        }
        paths.insert(
            paths.end(),
            {folder, settings.signalPath(), settings.outputDir() / "images"});
    }
    for (const fileName& path : paths)
    {
        if (access(path.c_str(), W_OK) != 0 && errno != ENOENT)
        {
            mri::failToWrite(path);
        }
    }
}

} // namespace

mriRun::mriRun(
    const fvMesh& mesh, const mriSettings& settings, const meshView& view,
    const mri::Flow& flow, bool log, const mri::ProgressClock* dryRun)
    : mesh_(mesh),
      settings_(settings),
      view_(view),
      flow_(flow),
      log_(log),
      summary_(settings.sequence),
      layout_(settings.sequence),
      scanner_(settings, view, layout_, flow, meshMovesIn(flow)),
      folders_(
          settings.caseDir, mesh.time().path(), flow.live(), settings.names,
          regionOf(mesh))
{
    const mri::HostShare host = pstreamRanks::hostShare();
    std::string note;
    backend_ =
        settings.properties()
            .optionalSub("numerics")
            .blame([&]
                   { return mri::makeBackend(settings.backend, host, note); });
    tell(note);
    std::for_each(layout_.notes.begin(), layout_.notes.end(), warnUser);
    checkPlacement(mesh, settings, summary_, flow.live());

    if (!flow.live())
    {
        flowSignature_ = signatureOf(flow, view);
    }
    if (scanner_.tissue && scanner_.parts.empty())
    {
        fluidMeasures_.emplace(view, ranks_);
    }

    nHostRanks_ = host.nRanks;
    if (settings.backend == mri::BackendChoice::automatic
        && returnReduce(note.empty(), orOp<bool>()))
    {
        chooseBackend(host, note.empty());
    }
    else
    {
        makeScan();
    }
    scanner_.releaseSpins();

    const scalar speed = maxMag(scan_->domain().survey.peak.speed);
    if (!settings.flow.caseDir.empty() && flow.nTerms() > 0
        && (speed == 0 || speed > 12))
    {
        warnUser(
            speed == 0
                ? "the stored flow is at rest. Has the flow case been solved?"
                : mri::text(
                    "the flow reaches ", speed,
                    " m/s. If its unit is another, set velocityScale."));
    }

    // A field of the flow passes through several forms as it is read, and M as
    // it is written. Ranks that the flow is not decomposed for read all of it.
    const bool readsWhole =
        !flow.constant() && !flow.live() && !hasLinkedMesh(mesh.time().path());
    const double nFaces =
        readsWhole ? ranks_.sumOf(view.nFaces()) : view.nFaces();
    const double passing =
        (flow.constant()                                       ? 40
         : meshMovesIn(flow) || settings.flow.names.turbulence ? 600
                                                               : 160)
            * nFaces
        + 100.0 * scanner_.cells(view).nCells()
        + (Pstream::master() ? bytesForExport(layout_, scan_->echo().nCoils())
                             : 0);
    const mri::MemoryBound memory(*scan_, withMesh_, passing);

    // A dry run is also how a user learns that a scan will not fit
    const double available = ranks_.sumOf(
        mri::HeldMemory().resident + mri::freeMemory(nHostRanks_).bytes);
    std::function<double()> timeRun;
    if (dryRun && memory.inAll < available)
    {
        timeRun = [&]
        {
            const double ofSetUp = dryRun->elapsed();
            return ofSetUp + timeByTrial(*scan_);
        };
    }
    tell(
        '\n' + describePlan(*scan_, summary_, fluidMeasures_, memory, timeRun)
        + '\n');
}

void mriRun::chooseBackend(const mri::HostShare& host, bool hasGpu)
{
    // Only a scan that has been set up knows its size
    std::unique_ptr<mri::Backend> gpu =
        std::exchange(backend_, mri::makeCpuBackend(host));
    makeScan();
    std::string obstacle = mri::obstacleToGpu(
        hasGpu ? gpu.get() : nullptr, *backend_, scan_->domain().mesh.nCells(),
        ranks_);
    if (obstacle.empty())
    {
        scan_.reset();
        backend_ = std::move(gpu);
        try
        {
            makeScan();
            return;
        }
        catch (const mri::Error& error)
        {
            // Other ranks may be waiting for this one, in the middle of theirs
            if (Pstream::parRun())
            {
                throw mri::Error(error.what(), ". Choose backend cpu");
            }
            obstacle = error.what();
        }
        scan_.reset();
        backend_ = mri::makeCpuBackend(host);
        makeScan();
    }
    tell("Not using CUDA: " + obstacle);
}

void mriRun::makeScan()
{
    mri::withinFreeMemory(
        nHostRanks_,
        [&] {
            scan_ =
                scanner_.makeScan(settings_, view_, flow_, *backend_, ranks_);
        });
}

void mriRun::tell(const std::string& lines) const
{
    std::istringstream in(lines);
    for (std::string line; std::getline(in, line);)
    {
        const bool warns = line.find("Warning: ") != std::string::npos;
        warnings_ += warns ? line + '\n' : "";
        if (log_ || warns)
        {
            Info << line.c_str() << endl;
        }
    }
}

void mriRun::openSignal(std::uint64_t keptBytes)
{
    if (Pstream::master())
    {
        std::filesystem::create_directories(settings_.outputDir().c_str());
        for (const char* name : {"signal.csv", "signal.bin"})
        {
            if (keptBytes == 0 && settings_.signalPath().name() != name)
            {
                std::filesystem::remove((settings_.outputDir() / name).c_str());
            }
        }
        scan_->record(
            settings_.signalPath(), keptBytes,
            settings_.outputDir() / "steps.csv");
        writeScanRecord(settings_);
        writeFlowRecord(settings_, flowSignature_);
        for (const char* name : derivedFiles)
        {
            // What was made from a finished signal still holds
            if (keptBytes == 0 || !scan_->finished())
            {
                std::filesystem::remove_all(
                    (settings_.outputDir() / name).c_str());
            }
        }
    }
}

void mriRun::startAfresh()
{
    checkWritable(settings_, mesh_.time().path());
    folders_.removeAfter(0);
    openSignal(0);
}

void mriRun::resume(const instant& time, std::optional<scalar> sequenceTime)
{
    const fileName path = folders_.checkpoint(time.name());

    // Before version 3, tissue always shared the blood's states, in another box
    const bool hasOldTissue =
        scanner_.tissue && !meshMovesIn(flow_)
        && returnReduce(
            mri::holdsOtherCells(path, scan_->identity()), orOp<bool>());
    if (hasOldTissue)
    {
        simulation_.reset();
        scan_.reset();
        scanner_ = scannerModel(settings_, view_, layout_);
        fluidMeasures_.emplace(view_, ranks_);
        makeScan();
        scanner_.releaseSpins();
    }
    const std::uint64_t signalBytes = scan_->restore(path);
    checkScanRecord(settings_);
    if (hasOldTissue)
    {
        tell("The checkpoint's tissue shares the blood's states, and goes on "
             "so, in the box that it had");
    }

    // A flow resumes at its folder's name, which may have only six digits. A
    // scan that reused its history has run ahead of its flow.
    if (sequenceTime && !scan_->replaying()
        && mag(*sequenceTime - scan_->time()) > 1e-8 + 1e-5 * time.value())
    {
        throw mri::Error(
            "the scan's startTime has changed since the checkpoint at time ",
            time.name(), " was written");
    }
    checkWritable(settings_, mesh_.time().path());
    if (Pstream::master()
        && fileSize(settings_.signalPath()) < off_t(signalBytes))
    {
        // This refuses it, while the later results are still there
        openSignal(signalBytes);
    }
    tell("Resuming from time " + time.name() + "\n\n");
    folders_.removeAfter(time.value());
    openSignal(signalBytes);
}

void mriRun::writeCheckpoint()
{
    const word time = mesh_.time().timeName();
    std::filesystem::create_directories(folders_.ownDir(time).c_str());
    scan_->save(folders_.checkpoint(time), scan_->commit());
    folders_.pruneCheckpoints();
}

void mriRun::finish()
{
    scan_->commit();
    if (Pstream::master())
    {
        for (const std::string& warning : exportRawData(
                 settings_.outputDir(), settings_.signalPath(),
                 settings_.sequence, layout_,
                 {settings_.geometry, settings_.fieldStrength,
                  scan_->echo().nCoils(), settings_.heartbeat().period(),
                  settings_.cflSeparatesSlices, settings_.patient.beats}))
        {
            warnUser(warning);
        }
    }
    const std::string accuracy =
        describeAccuracy(*scan_, summary_, fluidMeasures_);
    if (Pstream::master())
    {
        mri::writeAtomically(
            settings_.outputDir() / "accuracy.txt", [&](std::ostream& out)
            { out << accuracy << warningsSoFar() << warnings_; });
    }
    tell('\n' + accuracy + "\nThe signal is in " + settings_.outputDir());
}

} // namespace Foam
