// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_flows_H
#define mri_flows_H

#include "FlowCycle.H"

#include <functional>

namespace mri
{

//- A SteadyFlow has one field for all times.
class SteadyFlow : public Flow
{
    std::function<FlowField()> load_;

public:
    explicit SteadyFlow(std::function<FlowField()> load)
        : load_(std::move(load))
    {
    }

    FlowBlend at(double /*time*/) const override { return {{}, {1}}; }

    FlowField field(Index /*number*/) const override { return load_(); }

    int nTerms() const override { return 1; }
};

FlowField uniformField(const Mesh& mesh, const Vec3& velocity);

//- A CyclicFlow changes with time, and is known either for one cycle or for all
//  times.
class CyclicFlow : public Flow
{
protected:
    Heartbeat heart_;

public:
    //- A period of zero means that the flow does not repeat [s].
    explicit CyclicFlow(double period) : heart_(period) {}

    //- Stretch the cycle to follow other heartbeats. Their cycle must be this
    //  flow's.
    void follow(Heartbeat heart) { heart_ = std::move(heart); }

    bool constant() const override { return false; }

    double period() const override { return heart_.period(); }

    Heartbeat heartbeat() const override { return heart_; }
};

//- A UniformFlow is a plug flow that changes with time.
class UniformFlow : public CyclicFlow
{
    const Mesh& mesh_;
    std::function<Vec3(double)> velocity_;
    std::function<double(double)> nextCorner_;

public:
    //- `nextCorner` gives the next time at which the velocity has a kink.
    //  Without it, the velocity must be smooth over a millisecond. With a
    //  period, both functions are called only for times in the first period.
    UniformFlow(
        const Mesh& mesh, std::function<Vec3(double)> velocity,
        std::function<double(double)> nextCorner = {}, double period = 0)
        : CyclicFlow(period),
          mesh_(mesh),
          velocity_(std::move(velocity)),
          nextCorner_(std::move(nextCorner))
    {
    }

    FlowBlend at(double time) const override;
    FlowField field(Index number) const override;

    int nTerms() const override { return 3; }

    double nextCorner(double time) const override;
    std::optional<FlowBlend> meanOver(double begin, double end) const override;

    double longestStep() const override { return 1e-3; }
};

//- A SnapshotFlow interpolates linearly in time between stored snapshots.
class SnapshotFlow : public CyclicFlow
{
    //- Times count from the first snapshot [s]. If there is a period, it closes
    //  the list.
    std::vector<double> times_;
    std::function<FlowField(Index)> load_;

    //- Return the snapshot at or before a time of the cycle.
    Index snapshotAt(double timeInCycle) const;

public:
    //- The sequence starts at the first time. A period of zero means that the
    //  flow does not repeat. Otherwise the times must span less than the
    //  period.
    SnapshotFlow(
        const std::vector<double>& times, double period,
        std::function<FlowField(Index)> load);

    FlowBlend at(double time) const override;

    FlowField field(Index number) const override { return load_(number); }

    int nTerms() const override { return 2; }

    double nextKnot(double time) const override;
};

//- A LiveFlow interpolates linearly in time between the last two fields that a
//  flow solver gave.
class LiveFlow : public Flow
{
    std::array<FlowField, 2> fields_;
    std::array<double, 2> times_{};
    Index newest_ = -1;
    double period_ = 0;
    std::optional<FlowCycle> cycle_;

public:
    LiveFlow() = default;

    //- `period` is the period that the user claims for the flow, or zero [s].
    explicit LiveFlow(double period) : period_(period) {}

    //- Keep the latest period from now on, and repeat it at later times. That
    //  makes push() collective. Fluxes are kept only for `faces`.
    void keepCycle(const Communicator& ranks, std::vector<Index> faces = {})
    {
        cycle_.emplace(period_, ranks, std::move(faces));
    }

    void push(double time, FlowField field);

    FlowBlend at(double time) const override;

    FlowField field(Index number) const override;

    int nTerms() const override { return 2; }

    bool constant() const override { return false; }

    bool live() const override { return true; }

    double period() const override { return period_; }

    double departure() const override
    {
        return cycle_ ? cycle_->departure() : unlimited;
    }

    double nextKnot(double /*time*/) const override
    {
        return times_[newest_ % 2];
    }
};

} // namespace mri

#endif
