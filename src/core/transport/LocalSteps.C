// SPDX-License-Identifier: GPL-3.0-or-later

#include "LocalSteps.H"

#include <algorithm>
#include <numeric>

namespace mri
{

LocalSteps::LocalSteps(
    Index nCells, Index nRows, const Numerics& numerics, Backend& backend)
    : nCells_(nCells),
      maxHalvings_(numerics.halvings()),
      maxCo_(numerics.maxCo),
      pace_(nRows),
      paceBuffer_(backend, nRows),
      orderBuffer_(backend, nCells)
{
    order_.reserve(nCells);
}

void LocalSteps::sort(FlowCache& flow, const FlowBlend& blend)
{
    FlowBlend fields = blend;
    for (double& weight : fields.weights)
    {
        weight = weight != 0;
    }
    if (fields == sorted_)
    {
        return;
    }
    sorted_ = fields;

    // A cell's share of the blend's worst rate is at most its largest in a term
    std::fill(pace_.begin(), pace_.end(), nPaces - 1);
    for (int term = 0; term < maxFlowFields; ++term)
    {
        if (blend.weights[term] != 0)
        {
            std::transform(
                pace_.begin(), pace_.end(), flow.pace(blend, term).begin(),
                pace_.begin(),
                [](std::uint8_t a, std::uint8_t b) { return std::min(a, b); });
        }
    }
    paceBuffer_.upload(pace_);

    start_ = {};
    for (Index cell = 0; cell < nCells_; ++cell)
    {
        ++start_[pace_[cell] + 1];
    }
    std::partial_sum(start_.begin(), start_.end(), start_.begin());
    order_.resize(nCells_);
    auto next = start_;
    for (Index cell = 0; cell < nCells_; ++cell)
    {
        order_[next[pace_[cell]]++] = cell;
    }
    orderBuffer_.upload(order_);
}

LevelsView LocalSteps::plan(FlowCache& flow, const FlowBlend& blend, double dt)
{
    const double excess = flow.measures(blend).worstRate * dt / maxCo_;
    LevelsView levels;
    levels.slowPace = static_cast<int>(std::min<double>(
        std::ceil(pacesPerLevel * std::log2(std::max(excess, 1.0)) - 1e-5),
        pacesPerLevel * maxHalvings_));
    if (levels.slowPace > 0)
    {
        sort(flow, blend);
        levels.pace = paceBuffer_.data();
    }
    return levels;
}

Index LocalSteps::select(LevelsView& levels) const
{
    if (levels.level == 0)
    {
        // Nearly all cells, so they keep their order in memory
        levels.cells = nullptr;
        return nCells_;
    }
    const int last = levels.slowPace - pacesPerLevel * (levels.level - 1);
    const Index first = start_[std::max(last - pacesPerLevel, 0)];
    levels.cells = orderBuffer_.data() + first;
    return start_[last] - first;
}

} // namespace mri
