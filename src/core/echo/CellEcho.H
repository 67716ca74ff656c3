// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_CellEcho_H
#define mri_CellEcho_H

#include "Echo.H"
#include "MeshHistory.H"
#include "Receiver.H"

namespace mri
{

//- A CellEcho sums the signal over the cell centres, or over the quadrature
//  points with scheme dG.
class CellEcho : public Echo
{
    Receiver receiver_;
    SampleSink& sink_;

    //- This says why echo points was asked for but cannot be used. Otherwise it
    //  is empty.
    std::string obstacle_;

public:
    //- Collective
    CellEcho(
        const MeshHistory& history, const Spins& spins, SampleSink& sink,
        std::string obstacle = "");

    Index nCoils() const override { return receiver_.nCoils(); }

    void pulseBegins(
        const Playhead& /*playhead*/, const SettledView& /*view*/) override
    {
    }

    void stepPasses(
        const Playhead& playhead, const Step& step, double now,
        const Look& look) override;

    std::string description() const override
    {
        return "on cells" + (obstacle_.empty() ? "" : ", since " + obstacle_);
    }

    bool estimatesError() const override { return false; }

    void judge(Findings& findings) const override
    {
        findings.add("error of the signal", "not estimated on cells");
    }

    void transfer(Records& records) override;

    Index readReleased(Record& record, const Playhead& playhead) override;
};

} // namespace mri

#endif
