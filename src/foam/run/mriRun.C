// SPDX-License-Identifier: GPL-3.0-or-later

#include "Checkpoint.H"
#include "checkPlacement.H"
#include "files.H"
#include "freeMemory.H"
#include "mriRun.H"
#include "scanRecord.H"
#include "writeField.H"

#include "Noise.H"
#include "RawData.H"

#include "fvMesh.H"
#include "volFields.H"

#include <unistd.h>

#include <filesystem>

namespace Foam
{
namespace
{

//- Made from signal.csv when a run ends
const char* const derivedFiles[] = {
    "frames.csv",     "raw.h5",         "kspace.cfl", "kspace.hdr",
    "trajectory.cfl", "trajectory.hdr", "images"};

[[noreturn]] void refuseNotFinite(const char* what, scalar time)
{
    throw mri::Error(
        "", what, " is not finite at ", time,
        " s, and is not written. Check the mesh with checkMesh, and the flow");
}

//- Before earlier results are removed: that new ones can take their place
void checkWritable(const mriSettings& settings, const fileName& part)
{
    std::vector<fileName> paths{part};
    for (const instant& time : caseFolder::times(part))
    {
        if (isDir(part / time.name() / "bloch"))
        {
            paths.push_back(part / time.name());
            paths.push_back(part / time.name() / "bloch");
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
    const mri::Flow& flow)
    : mesh_(mesh),
      settings_(settings),
      summary_(settings.sequence),
      layout_(settings.sequence),
      scanner_(settings, view, layout_),
      noisy_(settings.nCoils()),
      folders_(settings.caseDir, mesh.time().path(), flow.live())
{
    const mri::HostShare host = pstreamRanks::hostShare();
    std::string note;
    backend_ =
        settings.properties()
            .optionalSub("numerics")
            .blame([&]
                   { return mri::makeBackend(settings.backend, host, note); });
    if (!note.empty())
    {
        Info << note.c_str() << endl;
    }
    checkPlacement(mesh, settings, summary_, flow.live());

    if (!flow.live())
    {
        flowSignature_ = signatureOf(flow, view);
    }
    if (scanner_.tissue)
    {
        fluidMeasures_.emplace(view, ranks_);
    }

    const mri::Mesh& cells =
        scanner_.tissue ? static_cast<const mri::Mesh&>(*scanner_.tissue)
                        : view;
    mri::withinFreeMemory(
        host.nRanks,
        [&]
        {
            simulation_ = std::make_unique<mri::Simulation>(
                mri::Experiment{
                    cells, scanner_.spins, settings.sequence, flow,
                    settings.numerics},
                *backend_, ranks_);
        });
    scanner_.spins = {};

    const scalar speed = maxMag(simulation_->survey().peak.speed);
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
    Info << nl << describePlan(*simulation_, summary_, fluidMeasures_).c_str()
         << endl;
}

void mriRun::take(const mri::Sample& sample)
{
    if (!signal_)
    {
        return;
    }
    mri::Sample received = sample;
    for (mri::Index coil = 0; scanner_.noise > 0 && coil < sample.nCoils;
         ++coil)
    {
        noisy_[coil] =
            sample.values[coil]
            + scanner_.noise
                  * mri::noiseOf(
                      scanner_.seed, sample.readout, sample.sample, coil);
        received.values = noisy_.data();
    }
    for (mri::Index coil = 0; coil < sample.nCoils; ++coil)
    {
        const mri::Complex value = received.values[coil];
        if (!std::isfinite(value.real()) || !std::isfinite(value.imag()))
        {
            refuseNotFinite("the signal", sample.time);
        }
    }
    signal_->take(received);
}

void mriRun::openSignal(std::uint64_t keptBytes)
{
    if (Pstream::master())
    {
        std::filesystem::create_directories(settings_.outputDir().c_str());
        signal_ = std::make_unique<mri::SignalFile>(
            settings_.signalPath(), keptBytes);
        writeScanRecord(settings_);
        writeFlowRecord(settings_, flowSignature_);

        const fileName steps = settings_.outputDir() / "steps.csv";
        if (settings_.numerics.coupled())
        {
            history_ = std::make_unique<mri::StepHistory>(
                steps, simulation_->progress().nSteps);
        }
        else
        {
            std::filesystem::remove(steps.c_str());
        }
        for (const char* name : derivedFiles)
        {
            // What was made from a finished signal still holds
            if (keptBytes == 0 || !simulation_->finished())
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
    const std::uint64_t signalBytes =
        mri::Checkpoint::read(folders_.checkpoint(time.name()), *simulation_);
    checkScanRecord(settings_);

    // A flow resumes at its folder's name, which may have only six digits
    if (sequenceTime
        && mag(*sequenceTime - simulation_->time())
               > 1e-8 + 1e-5 * time.value())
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
    Info << "Resuming from time " << time.name() << nl << endl;
    folders_.removeAfter(time.value());
    openSignal(signalBytes);
}

void mriRun::step(scalar until)
{
    simulation_->step(until, *this);
    if (history_)
    {
        history_->add(simulation_->time(), simulation_->lastStep());
    }
}

void mriRun::writeM(const std::function<void()>& withM)
{
    const std::vector<mri::Vec3> values = simulation_->magnetization();
    for (const mri::Vec3& v : values)
    {
        if (!std::isfinite(v.x) || !std::isfinite(v.y) || !std::isfinite(v.z))
        {
            refuseNotFinite("M", simulation_->time());
        }
    }
    const word time = mesh_.time().timeName();
    std::filesystem::create_directories(folders_.ownDir(time).c_str());

    volVectorField M(
        IOobject(
            "M", time, mesh_, IOobject::NO_READ, IOobject::NO_WRITE,
            bool(withM)),
        mesh_, dimensionedVector(dimless, Zero), "zeroGradient");
    std::transform(
        values.begin(), values.begin() + mesh_.nCells(),
        M.primitiveFieldRef().begin(), toVector);
    M.correctBoundaryConditions();
    writeField(M);
    if (withM)
    {
        withM();
    }
}

void mriRun::writeCheckpoint()
{
    const word time = mesh_.time().timeName();
    std::filesystem::create_directories(folders_.ownDir(time).c_str());
    if (history_)
    {
        history_->flush();
    }
    mri::Checkpoint::write(
        folders_.checkpoint(time), *simulation_,
        signal_ ? signal_->commit() : 0);
    folders_.pruneCheckpoints();
}

void mriRun::writeRawData() const
{
    const fileName folder = settings_.outputDir();
    const fileName signal = settings_.signalPath();
    const mri::Sequence& sequence = settings_.sequence;
    const mri::Index nCoils = simulation_->nCoils();
    if (sequence.echoSample)
    {
        writeFrameMagnitudes(folder / "frames.csv", signal, sequence, nCoils);
    }
    if (layout_.kSpace.makesImage())
    {
        writeBart(
            folder, gatherImages(signal, sequence, layout_, nCoils), layout_);
    }
    const std::string obstacle =
        layout_.readouts.empty()
            ? ""
            : writeIsmrmrd(
                folder / "raw.h5", signal, sequence, layout_,
                {settings_.geometry, settings_.fieldStrength, nCoils});
    if (!obstacle.empty())
    {
        warnUser("no ISMRMRD file is written, since " + obstacle + '.');
    }
}

void mriRun::finish()
{
    if (signal_)
    {
        signal_->commit();
        writeRawData();
    }
    Info << nl
         << describeAccuracy(*simulation_, summary_, fluidMeasures_).c_str()
         << nl << "The signal is in " << settings_.outputDir().c_str() << endl;
}

} // namespace Foam
