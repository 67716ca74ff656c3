// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_SilentEcho_H
#define mri_SilentEcho_H

#include "Echo.H"

namespace mri
{

//- Gives zeros, for samples at which no spin has been tipped
class SilentEcho : public Echo
{
    SampleQueue& queue_;
    const std::string reason_;

public:
    SilentEcho(SampleQueue& queue, std::string reason)
        : queue_(queue), reason_(std::move(reason))
    {
    }

    Index nCoils() const override { return queue_.nCoils(); }

    void pulseBegins(
        const Playhead& /*playhead*/, const SettledView& /*view*/) override
    {
    }

    void stepPasses(
        const Playhead& playhead, const Step& step, double /*now*/,
        const Look& /*look*/) override
    {
        if (const std::optional<Readout>& readout = playhead.block().readout)
        {
            queue_.extend(
                readout->samplesUpTo(step.end)
                - readout->samplesUpTo(step.begin));
        }
    }

    std::string description() const override
    {
        return "none, since " + reason_;
    }

    bool estimatesError() const override { return false; }

    void judge(Findings& /*findings*/) const override {}

    void transfer(Records& /*records*/) override {}

    Index
    readReleased(Record& /*record*/, const Playhead& /*playhead*/) override
    {
        return 0;
    }
};

} // namespace mri

#endif
