// SPDX-License-Identifier: GPL-3.0-or-later

#include "Heartbeat.H"

#include <Eigen/Core>

#include <numeric>
#include <random>

namespace mri
{

Heartbeat::Heartbeat(
    double cycle, const std::vector<double>& lengths, double systole)
    : cycle_(cycle), systole_(systole)
{
    std::vector<double> triggers{0};
    std::partial_sum(
        lengths.begin(), lengths.end(), std::back_inserter(triggers));
    triggers_ = std::make_shared<std::vector<double>>(std::move(triggers));
}

double Heartbeat::period() const
{
    return triggers_ ? triggers_->back() / (sizeOf(*triggers_) - 1) : cycle_;
}

Interval Heartbeat::lengths() const
{
    Interval range{lengthOf(0), lengthOf(0)};
    for (Index beat = 1; triggers_ && beat + 1 < sizeOf(*triggers_); ++beat)
    {
        range.include(lengthOf(beat));
    }
    return range;
}

double Heartbeat::lengthOf(Index beat) const
{
    if (!triggers_)
    {
        return cycle_;
    }
    const Index n = beat % (sizeOf(*triggers_) - 1);
    return (*triggers_)[n + 1] - (*triggers_)[n];
}

Heartbeat Heartbeat::meanBeat() const
{
    return triggers_ ? Heartbeat(cycle_, {period()}, systole_) : *this;
}

Interval Heartbeat::beatAt(double time) const
{
    if (!beats())
    {
        return {0, unlimited};
    }
    const double round = triggers_ ? triggers_->back() : cycle_;
    const double start = round * std::floor(time / round);
    if (!triggers_)
    {
        return {start, start + cycle_};
    }
    const auto next = std::upper_bound(
        triggers_->begin() + 1, triggers_->end() - 1, time - start);
    return {start + *(next - 1), start + *next};
}

double Heartbeat::nextTrigger(double time) const
{
    if (!triggers_)
    {
        return beats() ? cycle_ * std::ceil(time / cycle_) : unlimited;
    }
    const Interval beat = beatAt(time);
    return time > beat.low ? beat.high : beat.low;
}

double Heartbeat::stretchOf(const Interval& beat) const
{
    return triggers_ ? (beat.length() - systole_) / (cycle_ - systole_) : 1;
}

double Heartbeat::inCycle(double time) const
{
    const Interval beat = beatAt(time);
    const double since = time - beat.low;
    return since <= systole_ ? since
                             : systole_ + (since - systole_) / stretchOf(beat);
}

double Heartbeat::inScan(const Interval& beat, double timeInCycle) const
{
    return beat.low
           + (timeInCycle <= systole_
                  ? timeInCycle
                  : systole_ + (timeInCycle - systole_) * stretchOf(beat));
}

double Heartbeat::nextChangeOfPace(double time) const
{
    const Interval beat = beatAt(time);
    return !triggers_                   ? unlimited
           : time < beat.low + systole_ ? beat.low + systole_
                                        : beat.high;
}

std::vector<double> variedBeats(double mean, double variation, unsigned seed)
{
    // The standard fixes the generator's output, but not a distribution's. A
    // sum of twelve even draws is all but normal.
    constexpr Index nBeats = 2000;
    constexpr int nDraws = 12;
    constexpr double cutOff = 2.4;
    std::mt19937 random(seed);
    Eigen::ArrayXd deviations(nBeats);
    for (double& deviation : deviations)
    {
        for (deviation = unlimited; std::abs(deviation) > cutOff;)
        {
            deviation = -0.5 * nDraws;
            for (int n = 0; n < nDraws; ++n)
            {
                deviation += std::ldexp(static_cast<double>(random()), -32);
            }
        }
    }
    deviations -= deviations.mean();
    const Eigen::ArrayXd lengths =
        mean
        * (1 + variation / std::sqrt(deviations.square().mean()) * deviations);
    return {lengths.begin(), lengths.end()};
}

} // namespace mri
