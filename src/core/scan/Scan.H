// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Scan_H
#define mri_Scan_H

#include "Echo.H"
#include "Noise.H"
#include "SignalFile.H"
#include "StepHistory.H"
#include "checkpointFile.H"

#include <deque>

namespace mri
{

class ReusingEcho;

//- Plays a sequence: the History remembers it, the Echo makes samples of that,
//  and the scan adds noise and hands them on. Every call that is not const is
//  collective.
class Scan : private SampleSink
{
    const Domain domain_;
    const Identity identity_;
    Playhead playhead_;
    History history_;

    //- Set with the echo: how the history is played, as the plan says it,
    //  and the echo itself if it may reuse that
    std::string historyPlan_;
    ReusingEcho* reusing_ = nullptr;

    const std::unique_ptr<Echo> echo_;
    StepRecord lastStep_;

    Noise noise_;

    //- One sample in each coil, with its noise [m^3 M0]
    std::vector<Complex> received_;

    //- Where the samples and steps go; each may be null
    std::unique_ptr<SignalFile> signalFile_;
    std::unique_ptr<StepHistory> stepFile_;
    SampleSink* sink_ = nullptr;

    //- Scans of still spins, whose samples are added to this one's. Each goes
    //  at its own pace, and keeps its samples until they are due.
    std::vector<std::unique_ptr<Scan>> parts_;
    bool isPart_ = false;
    std::deque<Complex> waiting_;

    //- The parts may go on to this time while the present step lasts [s]
    double partsLimit_ = 0;

    //- Of a part: add its next sample to some values
    void addNextSample(Complex* values, double until);

    //- Without the parts
    void stepAlone(double until);

    //- What a checkpoint holds beside the history and the echo
    void transferTerms(Record& record);

    std::unique_ptr<Echo> makeEcho(const Spins& spins);

    void take(const Sample& sample) override;

public:
    //- The back end and the ranks must outlive the scan
    Scan(
        const Experiment& experiment, Backend& backend,
        const Communicator& ranks, const Noise& noise = {});

    //- Before the first step: add the signal of other spins under the same
    //  sequence and coils, with states of their own
    void add(const Experiment& still);

    const std::vector<std::unique_ptr<Scan>>& parts() const { return parts_; }

    //- Where a part's checkpoint lies, beside the scan's
    static std::string pathOfPart(const std::string& path, std::size_t part)
    {
        return text(path, ".tissue", part);
    }

    const Domain& domain() const { return domain_; }

    const Identity& identity() const { return identity_; }

    const History& history() const { return history_; }

    const Echo& echo() const { return *echo_; }

    const std::string& historyPlan() const { return historyPlan_; }

    //- Whether the history may yet settle and be reused, and whether it is
    bool mayReuse() const;
    bool replaying() const;

    //- The time, or in a replay the later one up to which the work is done [s]
    double timeWorkedOut() const;

    const Progress& progress() const { return playhead_.progress; }

    const StepRecord& lastStep() const { return lastStep_; }

    //- From the start of the sequence [s]
    double time() const { return playhead_.time(); }

    //- The same, but it stands still with a history that is being reused
    double historyTime() const;

    bool finished() const { return playhead_.finished(); }

    bool reached(double until) const { return playhead_.reached(until); }

    //- Exact for a split scheme in a constant flow, with no write before the
    //  end. Otherwise an upper bound if split, and an estimate if coupled.
    double plannedSteps() const
    {
        return history_.integrator().plannedSteps() + domain_.survey.nKnots;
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
    //  reached. While the history is reused, a step may take no time.
    void step(double until);

    //- Bring the history level with the clock
    void synchronise() { history_.synchronise(historyTime()); }

    //- M at the cell centres. Synchronises.
    std::vector<Vec3> magnetization()
    {
        return history_.magnetization(historyTime());
    }

    //- Of the contrast agent in each cell [mol/m^3]. Synchronises.
    std::vector<double> concentration()
    {
        synchronise();
        return history_.state().concentration();
    }

    //- Write a checkpoint that belongs to so many bytes of the signal file
    void save(const std::string& path, std::uint64_t signalBytes);

    //- Go on from a checkpoint, and return its bytes of the signal file
    std::uint64_t restore(const std::string& path);
};

} // namespace mri

#endif
