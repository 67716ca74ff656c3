// SPDX-License-Identifier: GPL-3.0-or-later

#include "CellEcho.H"

namespace mri
{

CellEcho::CellEcho(
    const MeshHistory& history, const Spins& spins, SampleSink& sink,
    std::string obstacle)
    : receiver_(
        history.domain().mesh, history.space().spinsInRows(spins),
        history.domain().numerics.frame,
        history.domain().sequence.nReadouts() > 0, history.domain().backend,
        history.domain().ranks, history.space().pointsPerCell()),
      sink_(sink),
      obstacle_(std::move(obstacle))
{
    const Domain& domain = history.domain();
    if (history.state().hasGradientTerms())
    {
        // Some cells are finer than the mean, and pass more
        const Tensor3& sizes = domain.measures.sizeSquared;
        const double finest =
            std::sqrt(std::min({sizes.x.x, sizes.y.y, sizes.z.z}));
        receiver_.terms.emplace(
            domain.sequence, domain.stray, domain.measures.reach,
            2 * twoPi / finest);
    }
}

void CellEcho::stepPasses(
    const Playhead& playhead, const Step& step, double now, const Look& look)
{
    const Block& block = playhead.block();
    const Index first =
        block.readout ? block.readout->samplesUpTo(step.begin) : 0;
    const Index last = block.readout ? block.readout->samplesUpTo(step.end) : 0;
    if (first < last)
    {
        const SettledView view = look();
        receiver_.receive(
            view.envelopes, view.points, view.exitRate,
            {block,
             playhead.blockStart(),
             playhead.progress.k,
             playhead.progress.nReadouts,
             now,
             view.lag,
             {step.block,
              {step.block, now},
              playhead.blockStart() + now - view.lag,
              view.dephasing}},
            first, last, sink_);
    }
}

static void refuseIf(bool pointsOweSamples)
{
    if (pointsOweSamples)
    {
        throw Error("it was written between a pulse and its samples, with the "
                    "echo on points. Put numerics/echo back");
    }
}

void CellEcho::transfer(Records& records)
{
    refuseIf(records.has(windowRecord));
}

Index CellEcho::readReleased(Record& record, const Playhead& /*playhead*/)
{
    // A record of points starts with zero unless they still owe samples
    refuseIf(!record.exhausted() && record.peek() != 0);
    return 0;
}

} // namespace mri
