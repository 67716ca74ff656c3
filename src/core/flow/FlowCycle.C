// SPDX-License-Identifier: GPL-3.0-or-later

#include "FlowCycle.H"

#include <algorithm>
#include <utility>

namespace mri
{
namespace
{

//- The flow may leave its tangent by this share of its peak before a snapshot
//  is kept. A smooth flow then strays from the chord by a quarter of it.
constexpr double straying = 3e-3;

} // namespace

template<class Function>
double FlowCycle::sizeOver(std::size_t nCells, const Function& vectorIn) const
{
    std::array<double, 2> sums{0, static_cast<double>(nCells)};
    for (std::size_t cell = 0; cell < nCells; ++cell)
    {
        const Vec3 u = vectorIn(cell);
        sums[0] += dot(u, u);
    }
    ranks_.sum(sums.data(), sizeOf(sums));
    return std::sqrt(sums[0] / std::max(sums[1], 1.0));
}

double FlowCycle::peak() const
{
    double size = 0;
    for (const Snapshot& snapshot : kept_)
    {
        size = std::max(size, snapshot.size);
    }
    return size;
}

std::deque<FlowCycle::Snapshot>::const_iterator
FlowCycle::after(double time) const
{
    return std::upper_bound(
        kept_.begin() + 1, kept_.end() - 1, time,
        [](double wanted, const Snapshot& snapshot)
        { return wanted < snapshot.time; });
}

double FlowCycle::changeOf(const std::vector<Vec3>& velocity, double time) const
{
    const double then = time - period_;
    if (kept_.size() < 2 || then < kept_.front().time - timeTolerance)
    {
        return unlimited;
    }
    const auto next = after(then);
    const Snapshot& last = *(next - 1);
    const FlowBlend blend =
        blendBetween(last.number, last.time, next->number, next->time, then);
    return sizeOver(
        velocity.size(),
        [&](std::size_t cell)
        {
            return velocity[cell] - blend.weights[0] * last.field.velocity[cell]
                   - blend.weights[1] * next->field.velocity[cell];
        });
}

void FlowCycle::add(Index number, double time, const FlowField& field)
{
    // A flow that resumes gives its first field twice
    if (!kept_.empty() && time < kept_.back().time + timeTolerance)
    {
        kept_.clear();
    }
    const std::vector<Vec3>& u = field.velocity;
    nFaces_ = field.flux.size();
    Snapshot latest{
        number,
        time,
        {{}, u, {}, field.eddies},
        sizeOver(u.size(), [&](std::size_t cell) { return u[cell]; }),
        changeOf(u, time)};

    for (const Index face : faces_)
    {
        latest.field.flux.push_back(field.flux[face]);
    }

    const auto keepsToSlope = [&](const Snapshot& from)
    {
        return sizeOver(
                   u.size(),
                   [&](std::size_t cell)
                   {
                       return u[cell] - from.field.velocity[cell]
                              - (time - from.time) * slope_[cell];
                   })
                   <= straying * peak()
               && time - from.time < period_ / 8;
    };
    if (kept_.size() >= 2 && keepsToSlope(kept_[kept_.size() - 2]))
    {
        latest.change = std::max(latest.change, kept_.back().change);
        kept_.pop_back();
    }
    else if (!kept_.empty())
    {
        slope_.resize(u.size());
        for (std::size_t cell = 0; cell < u.size(); ++cell)
        {
            slope_[cell] = (1 / (time - kept_.back().time))
                           * (u[cell] - kept_.back().field.velocity[cell]);
        }
    }
    kept_.push_back(std::move(latest));
    while (kept_.size() > 2 && kept_[1].time <= time - period_)
    {
        kept_.pop_front();
    }
}

double FlowCycle::departure() const
{
    double change = complete() ? 0 : unlimited;
    for (std::size_t n = 1; n < kept_.size(); ++n)
    {
        change = std::max(change, kept_[n].change);
    }
    return change == 0 || change == unlimited
               ? change
               : change / std::max(peak(), change);
}

FlowBlend FlowCycle::at(double time) const
{
    time -= Heartbeat(period_).nextTrigger(time - kept_.back().time);
    const auto next = after(time);
    return blendBetween(
        (next - 1)->number, (next - 1)->time, next->number, next->time, time);
}

FlowField FlowCycle::field(Index number) const
{
    FlowField whole = std::find_if(
                          kept_.begin(), kept_.end(),
                          [number](const Snapshot& snapshot)
                          { return snapshot.number == number; })
                          ->field;
    const std::vector<double> some =
        std::exchange(whole.flux, std::vector<double>(nFaces_));
    for (std::size_t n = 0; n < faces_.size(); ++n)
    {
        whole.flux[faces_[n]] = some[n];
    }
    whole.exchange.resize(whole.eddies.empty() ? 0 : nFaces_);
    return whole;
}

} // namespace mri
