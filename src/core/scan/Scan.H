// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Scan_H
#define mri_Scan_H

#include "BreathingMixer.H"
#include "MeshSource.H"
#include "Noise.H"
#include "SampleCursor.H"
#include "SignalFile.H"
#include "StepHistory.H"

namespace mri
{

//- Plays a sequence: it steps its sources, adds up their samples, adds noise
//  and hands them on. The first source is the fluid, whose playhead is the
//  scan's clock. Every call that is not const is collective.
class Scan
{
    //- Null unless the patient breathes. The first sources are then its scans,
    //  and play its sequences.
    std::shared_ptr<BreathingMixer> breathing_;

    std::shared_ptr<MeshSource> fluid_;
    std::vector<std::shared_ptr<SignalSource>> sources_;
    std::vector<std::unique_ptr<Scan>> parts_;

    Noise noise_;

    //- For the plan, if breathing keeps the history from being reused
    std::string whyInFull_;

    //- The next sample to be handed on, and its value in each coil [m^3 M0]
    SampleCursor next_;
    std::vector<Complex> received_;

    //- Where the samples and steps go; each may be null
    std::unique_ptr<SignalFile> signalFile_;
    std::unique_ptr<StepHistory> stepFile_;
    SampleSink* sink_ = nullptr;

    Scan(std::shared_ptr<MeshSource> fluid, const Noise& noise);

    //- Those that are due and that every source has
    void handOnSamples();

protected:
    //- Looks at the sources of another scan, and must not be stepped
    explicit Scan(const Scan* other);

public:
    //- The back end and the ranks must outlive the scan
    Scan(
        const Experiment& experiment, Backend& backend,
        const Communicator& ranks, const Noise& noise = {});

    //- Gives the spins of a patient who is shifted, with the coils and the
    //  isocentre where they then are [m]
    using ShiftedSpins = std::function<Spins(const Vec3& shift)>;

    //- Of a patient who breathes. The slices are held if that is wished, if the
    //  history can then be reused, and if the blood is fast enough.
    static std::unique_ptr<Scan> ofBreathing(
        const Experiment& atRest, BreathingMixer::Wishes wishes,
        const ShiftedSpins& spinsAt, Backend& backend,
        const Communicator& ranks, const Noise& noise);

    virtual ~Scan() = default;

    const BreathingMixer* breathing() const { return breathing_.get(); }

    //- Before the first step: add the signal of other spins under the same
    //  sequence and coils
    void add(std::shared_ptr<SignalSource> source);

    //- The same for still spins on a mesh, with states of their own
    void add(const Experiment& still);

    const std::vector<std::shared_ptr<SignalSource>>& sources() const
    {
        return sources_;
    }

    //- A view of each source that came from an Experiment, but for the first
    const std::vector<std::unique_ptr<Scan>>& parts() const { return parts_; }

    //- Where the checkpoints of further sources lie, beside the scan's. The
    //  second source is part 0.
    static std::string pathOfPart(const std::string& path, std::size_t part)
    {
        return text(path, ".tissue", part);
    }

    //- Of all sources. Collective.
    SignalSource::Cost cost() const;

    //- Of all sources; see SignalSource
    SignalSource::Workload workload(double until) const;

    // These are the fluid's; see MeshSource.

    const Domain& domain() const { return fluid_->domain(); }

    const Identity& identity() const { return fluid_->identity(); }

    const History& history() const { return fluid_->history(); }

    const Echo& echo() const { return fluid_->echo(); }

    std::string historyPlan() const
    {
        return whyInFull_.empty() ? fluid_->historyPlan() : whyInFull_;
    }

    std::string method() const { return fluid_->method(); }

    bool mayReuse() const { return fluid_->mayReuse(); }

    bool replaying() const { return fluid_->replaying(); }

    double timeWorkedOut() const { return fluid_->timeWorkedOut(); }

    double historyTime() const { return fluid_->historyTime(); }

    double plannedSteps() const { return fluid_->plannedSteps(); }

    const StepRecord& lastStep() const { return fluid_->lastStep(); }

    const Progress& progress() const { return fluid_->playhead().progress; }

    //- From the start of the sequence [s]
    double time() const { return fluid_->playhead().time(); }

    bool finished() const { return fluid_->playhead().finished(); }

    bool reached(double until) const
    {
        return fluid_->playhead().reached(until);
    }

    //- Write samples to a file from now on, after its first `keptBytes`, and
    //  steps to another if they are worth it. For one rank only.
    void record(
        const std::string& signalPath, std::uint64_t keptBytes,
        const std::string& stepsPath);

    //- Force what has been recorded to disk, and return the signal's length
    std::uint64_t commit();

    //- Samples also go to this sink, until another or null is given
    void sendTo(SampleSink* sink) { sink_ = sink; }

    //- One time step, which ends at `until` at the latest; none once that is
    //  reached. While the history is reused, a step may take no time. In a live
    //  flow, points give a pulse's samples only when the last of them is near.
    void step(double until);

    //- Bring the history level with the clock
    void synchronise() { fluid_->synchronise(); }

    //- M at the cell centres. Synchronises.
    std::vector<Vec3> magnetization();

    //- Of the contrast agent in each cell [mol/m^3]. Synchronises.
    std::vector<double> concentration() { return fluid_->concentration(); }

    //- Write a checkpoint that belongs to so many bytes of the signal file
    void save(const std::string& path, std::uint64_t signalBytes);

    //- Go on from a checkpoint, and return its bytes of the signal file
    std::uint64_t restore(const std::string& path);
};

} // namespace mri

#endif
