// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "Sequence.H"
#include "mriConstants.H"

namespace mri
{
namespace
{

void settleCorners(Block& block)
{
    std::vector<double>& corners = block.corners;
    if (block.pulse)
    {
        corners.push_back(block.pulse->delay);
        corners.push_back(block.pulse->end());
    }
    if (block.pulse && block.readout)
    {
        // Inside a pulse the signal is known only at the end of a step
        for (Index i = 0; i < block.readout->nSamples; ++i)
        {
            const double time = block.readout->sampleTime(i);
            if (time > block.pulse->delay && time < block.pulse->end())
            {
                corners.push_back(time);
            }
        }
    }
    std::sort(corners.begin(), corners.end());

    std::vector<double> distinct;
    double last = 0;
    for (const double corner : corners)
    {
        if (corner > last + timeTolerance
            && corner < block.duration - timeTolerance)
        {
            distinct.push_back(corner);
            last = corner;
        }
    }
    distinct.push_back(block.duration);
    corners = std::move(distinct);
}

} // namespace

Index Sequence::define(Block block)
{
    const double eventsEnd = block.eventsEnd();
    if (eventsEnd > block.duration + timeTolerance)
    {
        throw Error(
            "an event ends at ", eventsEnd, " s, after its block, which lasts ",
            block.duration, " s");
    }
    settleCorners(block);
    blocks_.push_back(std::move(block));
    return sizeOf(blocks_) - 1;
}

void Sequence::play(Index definedBlock)
{
    if (blocks_[definedBlock].duration < timeTolerance)
    {
        return;
    }
    if (size() == maxBlocks)
    {
        throw Error(
            "the sequence plays more than the ", maxBlocks,
            " blocks that are allowed");
    }
    order_.push_back(definedBlock);
    startTimes_.push_back(duration());
    duration_ += blocks_[definedBlock].duration;
}

void Sequence::waitForTrigger(double time)
{
    const Index block = size();
    Block wait;
    wait.duration = std::max(time, 0.0);
    append(std::move(wait));
    triggers.push_back({block, size() > block});
}

std::vector<bool> Sequence::waitsForTriggers() const
{
    std::vector<bool> waits(size());
    for (const Trigger& trigger : triggers)
    {
        if (trigger.isWait)
        {
            waits[trigger.block] = true;
        }
    }
    return waits;
}

Sequence
Sequence::withPulses(const std::function<void(Index, Block&)>& change) const
{
    Sequence copy = *this;
    std::vector<bool> isTaken(blocks_.size());
    for (Index i = 0; i < size(); ++i)
    {
        if (!(*this)[i].pulse)
        {
            continue;
        }
        if (isTaken[order_[i]])
        {
            copy.order_[i] = sizeOf(copy.blocks_);
            copy.blocks_.push_back((*this)[i]);
        }
        isTaken[order_[i]] = true;
        change(i, copy.blocks_[copy.order_[i]]);
    }
    return copy;
}

Index Sequence::nPulses() const
{
    return static_cast<Index>(std::count_if(
        order_.begin(), order_.end(),
        [this](Index i) { return blocks_[i].pulse.has_value(); }));
}

Index Sequence::nReadouts() const
{
    return static_cast<Index>(std::count_if(
        order_.begin(), order_.end(),
        [this](Index i) { return blocks_[i].readout.has_value(); }));
}

Fingerprint Sequence::fingerprint() const
{
    Fingerprint print;
    for (Index i = 0; i < size(); ++i)
    {
        const Block& block = (*this)[i];
        print.add(1e3 * block.duration);
        print.add(1e-3 * block.winding(block.duration));
        print.add(block.windingIntegral(0, block.duration));
        if (const auto& pulse = block.pulse)
        {
            const double angle =
                gammaProton * pulse->amplitude * pulse->shape->duration();
            print.add(
                {pulse->flipAngle(), angle * pulse->shape->peak(),
                 angle * pulse->shape->meanMagnitude()});
            print.add(
                {pulse->phase, 1e-3 * pulse->frequency,
                 1e3 * (pulse->delay + pulse->centre)});
            print.add(static_cast<int>(pulse->use));
        }
        if (const auto& readout = block.readout)
        {
            print.add(
                {1e3 * readout->delay, 1e3 * readout->end(),
                 1e-2 * readout->nSamples});
            print.add({readout->phase, 1e-3 * readout->frequency, 0});
        }
    }
    return print;
}

} // namespace mri
