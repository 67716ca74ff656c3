// SPDX-License-Identifier: GPL-3.0-or-later

#include "RotationTable.H"

namespace mri
{

bool RotationTable::fillCache(
    const Nutate& turn, const std::vector<PulseSample>& samples, Index count)
{
    // Looking a spin up costs about as much as this many samples
    constexpr Index fewestSamples = 16;
    if (!turn.plain || !mayServe() || turn.nSamples < fewestSamples)
    {
        return false;
    }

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
    const double middles[2] = {turn.nSamples * first.turn.z, 0};
    const double halfWidths[2] = {
        turn.nSamples * largestTurn(1) / 2 + range_.omega * turn.dt,
        turn.nSamples * largestTurn(-1) / 4};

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
            return false;
        }
        table.lowest[axis] = static_cast<Index>(
            std::round(middles[axis] / RotationsView::spacing) - half);
        table.nNodes[axis] = static_cast<Index>(2 * half + 1);
    }

    nodes_.makeRoom(
        backend_, RotationsView::nodeWidth * static_cast<std::size_t>(nNodes));
    table.nodes = nodes_.data();
    backend_.run(
        TabulateRotations{table, turn.samples, turn.nSamples},
        static_cast<Index>(nNodes));
    backend_.run(LookUpRotations{table, turn}, count);
    return true;
}

} // namespace mri
