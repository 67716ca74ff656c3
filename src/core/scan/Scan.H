// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Scan_H
#define mri_Scan_H

#include "BreathingMixer.H"
#include "MeshSource.H"
#include "Noise.H"
#include "SampleCursor.H"
#include "SignalFile.H"
#include "Slabs.H"
#include "StepHistory.H"

namespace mri
{

//- A Scan simulates one sequence. It steps its signal sources, adds up their
//  samples, adds noise and passes the result on. A sample is passed on once its
//  time has come and every source has supplied it.
//
//  The first source is the fluid, whose playhead is the scan's clock. Every
//  call that is not const is collective, which means that all ranks must make
//  it.
class Scan
{
    //- This is null unless the patient breathes. The first sources then
    //  simulate its depths of breath, and play its sequences.
    std::shared_ptr<BreathingMixer> breathing_;

    //- This is null unless each slab has a source of its own. Those come first.
    std::shared_ptr<const Slabs> slabs_;

    std::shared_ptr<MeshSource> fluid_;
    std::vector<std::shared_ptr<SignalSource>> sources_;
    std::vector<std::unique_ptr<Scan>> parts_;

    Noise noise_;

    //- The plan prints this reason if breathing keeps the history from being
    //  reused.
    std::string whyInFull_;

    //- The next sample to be handed on, and its value in each coil [m^3 M0]
    SampleCursor next_;
    std::vector<Complex> received_;

    //- Samples and steps are written to these. Each may be null.
    std::unique_ptr<SignalFile> signalFile_;
    std::unique_ptr<StepHistory> stepFile_;
    SampleSink* sink_ = nullptr;

    Scan(std::shared_ptr<MeshSource> fluid, const Noise& noise);

    //- Pass on the samples that are due and that every source has supplied.
    void handOnSamples();

protected:
    //- Make a view of another scan's sources. A view must not be stepped.
    explicit Scan(const Scan* other);

public:
    //- The back end and the ranks must outlive the scan
    Scan(
        const Experiment& experiment, Backend& backend,
        const Communicator& ranks, const Noise& noise = {});

    //- This returns the spins of a patient who is displaced by `shift` [m],
    //  with the coils and the isocentre moved accordingly.
    using ShiftedSpins = std::function<Spins(const Vec3& shift)>;

    //- Make the scan of a patient who breathes. Each depth of breath keeps its
    //  slices fixed if `wishes` asks for that, if the history can then be
    //  reused, and if the blood is much faster than the breathing.
    static std::unique_ptr<Scan> ofBreathing(
        const Experiment& atRest, BreathingMixer::Wishes wishes,
        const ShiftedSpins& spinsAt, Backend& backend,
        const Communicator& ranks, const Noise& noise);

    //- Make a scan whose slabs each have a source of their own, so that their
    //  histories can be reused. Return null if that does not apply.
    static std::unique_ptr<Scan> ofSlabs(
        const Experiment& experiment, Backend& backend,
        const Communicator& ranks, const Noise& noise);

    virtual ~Scan() = default;

    Index nSlabs() const { return slabs_ ? slabs_->size() : 0; }

    const BreathingMixer* breathing() const { return breathing_.get(); }

    //- Add the signal of other spins under the same sequence and coils. Call
    //  this before the first step.
    void add(std::shared_ptr<SignalSource> source);

    //- Add stationary spins on a mesh, with coherence states of their own.
    void add(const Experiment& still);

    const std::vector<std::shared_ptr<SignalSource>>& sources() const
    {
        return sources_;
    }

    //- Return a view of each source that came from an Experiment, except the
    //  first.
    const std::vector<std::unique_ptr<Scan>>& parts() const { return parts_; }

    //- Return the path of a further source's checkpoint, beside the scan's own.
    //  The second source is part 0.
    static std::string pathOfPart(const std::string& path, std::size_t part)
    {
        return text(path, ".tissue", part);
    }

    //- Return the total cost of all sources. Collective.
    SignalSource::Cost cost() const;

    //- Return the total workload of all sources; see SignalSource.
    SignalSource::Workload workload(double until) const;

    // The following calls describe the fluid alone; see MeshSource.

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

    //- Return the time since the start of the sequence [s].
    double time() const { return fluid_->playhead().time(); }

    bool finished() const { return fluid_->playhead().finished(); }

    bool reached(double until) const
    {
        return fluid_->playhead().reached(until);
    }

    //- Write samples to a file from now on, after its first `keptBytes`.
    //  Adaptive time steps are logged to a second file. Only one rank may call
    //  this.
    void record(
        const std::string& signalPath, std::uint64_t keptBytes,
        const std::string& stepsPath);

    //- Force what has been recorded to disk, and return the signal's length
    std::uint64_t commit();

    //- Samples also go to this sink, until another or null is given
    void sendTo(SampleSink* sink) { sink_ = sink; }

    //- Take one time step, which ends at `until` at the latest, or do nothing
    //  if that time has been reached. While the history is reused, a step may
    //  leave the clock where it is. In a live flow, the points give a pulse's
    //  samples only when the last of them is near.
    void step(double until);

    //- Finish any deferred work, so that the history is at the clock's time.
    void synchronise() { fluid_->synchronise(); }

    //- Synchronise, and return M at the cell centres.
    std::vector<Vec3> magnetization();

    //- Synchronise, and return the concentration of contrast agent in each cell
    //  [mol/m^3].
    std::vector<double> concentration() { return fluid_->concentration(); }

    //- Write a checkpoint that matches the first `signalBytes` of the signal
    //  file.
    void save(const std::string& path, std::uint64_t signalBytes);

    //- Resume from a checkpoint, and return the length that the signal file had
    //  then [bytes].
    std::uint64_t restore(const std::string& path);
};

} // namespace mri

#endif
