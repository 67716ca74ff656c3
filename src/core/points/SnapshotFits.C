// SPDX-License-Identifier: GPL-3.0-or-later

#include "SnapshotFits.H"

namespace mri
{

SnapshotFits::SnapshotFits(History& history, Region& region, const CellFit& fit)
    : history_(history),
      region_(region),
      fit_(fit),
      rows_(history.domain().backend, std::size_t{vectorWidth} * region.size())
{
    for (Buffer<StateNumber>& modes : modes_)
    {
        modes = Buffer<StateNumber>(
            history.domain().backend, nFitModes * rows_.size());
    }
}

Mix SnapshotFits::of(const FlowBlend& blend)
{
    Mix mix;
    for (int term = 0; term < nKept; ++term)
    {
        const Index field = blend.fields[term];
        if (fields_[0] != field && fields_[1] != field)
        {
            const int spare = fields_[0] == blend.fields[1 - term] ? 1 : 0;
            FlowBlend alone{blend.fields, {}};
            alone.weights[term] = 1;
            region_.fetchVelocity(
                history_.velocities(alone),
                history_.state().flow.velocityStride(), rows_, 0);
            fit_(rows_.data(), vectorWidth, modes_[spare]);
            fields_[spare] = field;
        }
        mix.arrays[term] = modes_[fields_[0] == field ? 0 : 1].data();
        mix.weights[term] = blend.weights[term];
    }
    return mix;
}

} // namespace mri
