// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_flows_H
#define mri_flows_H

#include "FlowCycle.H"

#include <functional>

namespace mri
{

//- One field for all time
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

//- Plug flow that changes with time
class UniformFlow : public Flow
{
    const Mesh& mesh_;
    std::function<Vec3(double)> velocity_;
    std::function<double(double)> nextCorner_;
    double period_;

public:
    //- Without its corners, the velocity must be smooth over a millisecond.
    //  With a period, both functions are asked only for times of the first.
    UniformFlow(
        const Mesh& mesh, std::function<Vec3(double)> velocity,
        std::function<double(double)> nextCorner = {}, double period = 0)
        : mesh_(mesh),
          velocity_(std::move(velocity)),
          nextCorner_(std::move(nextCorner)),
          period_(period)
    {
    }

    FlowBlend at(double time) const override;
    FlowField field(Index number) const override;

    int nTerms() const override { return 3; }

    bool constant() const override { return false; }

    double period() const override { return period_; }

    double nextCorner(double time) const override;
    std::optional<FlowBlend> meanOver(double begin, double end) const override;

    double longestStep() const override { return 1e-3; }
};

//- Straight lines between snapshots
class SnapshotFlow : public Flow
{
    //- From the first snapshot; with a period, that closes the list
    std::vector<double> times_;
    double period_;
    std::function<FlowField(Index)> load_;

    //- The snapshot at or before a time, and the start of its cycle
    std::pair<Index, double> locate(double time) const;

public:
    //- The sequence starts at the first time. A period of zero is none;
    //  otherwise the times must span less than it.
    SnapshotFlow(
        const std::vector<double>& times, double period,
        std::function<FlowField(Index)> load);

    FlowBlend at(double time) const override;

    FlowField field(Index number) const override { return load_(number); }

    int nTerms() const override { return 2; }

    bool constant() const override { return false; }

    double period() const override { return period_; }

    double nextKnot(double time) const override;
};

//- Straight lines between the last two fields that a flow solver gave
class LiveFlow : public Flow
{
    std::array<FlowField, 2> fields_;
    std::array<double, 2> times_{};
    Index newest_ = -1;
    double period_ = 0;
    std::optional<FlowCycle> cycle_;

public:
    LiveFlow() = default;

    //- The period that the flow is said to have, or zero [s]
    explicit LiveFlow(double period) : period_(period) {}

    //- Keep the latest period from now on, and repeat it at later times. That
    //  makes push() collective. Of the fluxes, only those of some faces are
    //  kept.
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
