// SPDX-License-Identifier: GPL-3.0-or-later

#include "flows.H"

#include <algorithm>

namespace mri
{

FlowField uniformField(const Mesh& mesh, const Vec3& velocity)
{
    FlowField field{
        std::vector<double>(mesh.nFaces()),
        std::vector<Vec3>(mesh.nCells(), velocity)};
    for (Index face = 0; face < mesh.nFaces(); ++face)
    {
        field.flux[face] = dot(velocity, mesh.face(face).area);
    }
    return field;
}

FlowBlend UniformFlow::at(double time) const
{
    const Vec3 u = velocity_(heart_.inCycle(time));
    return {{0, 1, 2}, {u.x, u.y, u.z}};
}

double UniformFlow::nextCorner(double time) const
{
    const double after = time + 2 * timeTolerance;
    const Interval beat = heart_.beatAt(after);
    const double corner =
        nextCorner_ ? nextCorner_(heart_.inCycle(after)) : unlimited;
    return std::min(
        {heart_.inScan(beat, corner), beat.high,
         heart_.nextChangeOfPace(after)});
}

std::optional<FlowBlend> UniformFlow::meanOver(double begin, double end) const
{
    Vec3 mean;
    for (double from = begin; from < end;)
    {
        const double to = std::min(nextCorner(from), end);
        mean += ((to - from) / (end - begin))
                * velocity_(heart_.inCycle((from + to) / 2));
        from = to;
    }
    return FlowBlend{{0, 1, 2}, {mean.x, mean.y, mean.z}};
}

FlowField UniformFlow::field(Index number) const
{
    constexpr Vec3 axes[] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    return uniformField(mesh_, axes[number]);
}

SnapshotFlow::SnapshotFlow(
    const std::vector<double>& times, double period,
    std::function<FlowField(Index)> load)
    : CyclicFlow(period), load_(std::move(load))
{
    for (const double time : times)
    {
        times_.push_back(time - times.front());
    }
    if (period > 0)
    {
        times_.push_back(period);
    }
}

Index SnapshotFlow::snapshotAt(double timeInCycle) const
{
    const auto next =
        std::upper_bound(times_.begin() + 1, times_.end() - 1, timeInCycle);
    return static_cast<Index>(next - times_.begin()) - 1;
}

FlowBlend SnapshotFlow::at(double time) const
{
    const double inCycle = heart_.inCycle(time);
    const Index first = snapshotAt(inCycle);
    const bool wraps = heart_.beats() && first + 2 == sizeOf(times_);
    return blendBetween(
        first, times_[first], wraps ? 0 : first + 1, times_[first + 1],
        inCycle);
}

double SnapshotFlow::nextKnot(double time) const
{
    const double after = time + 2 * timeTolerance;
    const double knot = std::min(
        heart_.inScan(
            heart_.beatAt(after),
            times_[snapshotAt(heart_.inCycle(after)) + 1]),
        heart_.nextChangeOfPace(after));
    return knot > after ? knot : unlimited;
}

void LiveFlow::push(double time, FlowField field)
{
    ++newest_;
    if (cycle_)
    {
        cycle_->add(newest_, time, field);
    }
    times_[newest_ % 2] = time;
    fields_[newest_ % 2] = std::move(field);
}

FlowField LiveFlow::field(Index number) const
{
    return cycle_ && number < newest_ - 1 ? cycle_->field(number)
                                          : fields_[number % 2];
}

FlowBlend LiveFlow::at(double time) const
{
    // Steps may pass the newest field by their rounding
    constexpr double margin = 1e-7;
    if (cycle_ && time > times_[newest_ % 2] + margin && cycle_->complete())
    {
        return cycle_->at(time);
    }
    if (newest_ == 0)
    {
        return {{}, {1}};
    }
    return blendBetween(
        newest_ - 1, times_[(newest_ - 1) % 2], newest_, times_[newest_ % 2],
        time);
}

} // namespace mri
