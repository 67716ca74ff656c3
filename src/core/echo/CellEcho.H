// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_CellEcho_H
#define mri_CellEcho_H

#include "Echo.H"
#include "Receiver.H"

namespace mri
{

//- Sums the signal over the points that hold the history
class CellEcho : public Echo
{
    Receiver receiver_;
    SampleSink& sink_;

public:
    //- Collective
    CellEcho(const History& history, const Spins& spins, SampleSink& sink);

    Index nCoils() const override { return receiver_.nCoils(); }

    void pulseBegins(
        const Playhead& /*playhead*/, const SettledView& /*view*/) override
    {
    }

    void stepPasses(
        const Playhead& playhead, const Step& step, double now,
        const Look& look) override;
};

} // namespace mri

#endif
