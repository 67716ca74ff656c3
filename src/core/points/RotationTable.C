// SPDX-License-Identifier: GPL-3.0-or-later

#include "RotationTable.H"

namespace mri
{

std::optional<RotationsView>
RotationTable::layOut(const std::vector<PulseSample>& samples, double dt) const
{
    const Index nSamples = sizeOf(samples);
    const PulseSample& first = samples.front();
    const PulseSample& last = samples.back();
    const auto largestTurn = [&](double sign)
    {
        return dot(cmptMag(last.byPosition + sign * first.byPosition),
                   range_.reach)
               + dot(
                   cmptMag(last.byVelocity + sign * first.byVelocity),
                   range_.speed);
    };
    const double middles[2] = {nSamples * first.turn.z, 0};
    const double halfWidths[2] = {
        nSamples * largestTurn(1) / 2 + range_.omega * dt,
        nSamples * largestTurn(-1) / 4};

    // The cubics need two nodes on either side, and a third gives some room
    constexpr double margin = 3;
    RotationsView table;
    table.transmit = range_.transmit.value_or(0);
    double nNodes = 1;
    for (const int axis : {0, 1})
    {
        const double half =
            std::floor(halfWidths[axis] / RotationsView::spacing) + margin;
        nNodes *= 2 * half + 1;
        if (nNodes > range_.count / 2)
        {
            return {};
        }
        table.lowest[axis] = static_cast<Index>(
            std::round(middles[axis] / RotationsView::spacing) - half);
        table.nNodes[axis] = static_cast<Index>(2 * half + 1);
    }
    return table;
}

bool RotationTable::fillCache(
    const Nutate& turn, const std::vector<PulseSample>& samples, Index count)
{
    // Looking a spin up costs about as much as this many samples
    constexpr Index fewestSamples = 16;
    if (!turn.plain || !mayServe() || turn.nSamples < fewestSamples)
    {
        return false;
    }

    auto table = std::find_if(
        tables_.begin(), tables_.end(),
        [&](const Table& kept)
        { return kept.dt == turn.dt && kept.samples == samples; });
    if (table == tables_.end())
    {
        const std::optional<RotationsView> view = layOut(samples, turn.dt);
        if (!view)
        {
            return false;
        }
        constexpr std::size_t mostKept = 8;
        if (tables_.size() == mostKept)
        {
            tables_.pop_front();
        }
        const Index nNodes = view->nNodes[0] * view->nNodes[1];
        table = tables_.insert(
            tables_.end(),
            {samples, turn.dt, *view,
             Buffer<double>(
                 backend_, std::size_t{RotationsView::nodeWidth} * nNodes)});
        table->view.nodes = table->nodes.data();
        backend_.run(
            TabulateRotations{table->view, turn.samples, turn.nSamples},
            nNodes);
    }
    backend_.run(LookUpRotations{table->view, turn}, count);
    return true;
}

} // namespace mri
