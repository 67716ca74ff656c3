// SPDX-License-Identifier: GPL-3.0-or-later

#include "MeanFields.H"

namespace mri
{

template<class Type>
static void
addShare(std::vector<Type>& sum, double share, const std::vector<Type>& values)
{
    sum.resize(std::max(sum.size(), values.size()));
    for (std::size_t n = 0; n < values.size(); ++n)
    {
        sum[n] += share * values[n];
    }
}

FlowField MeanFields::operator()(const std::map<Index, double>& shares)
{
    for (auto item = held_.begin(); item != held_.end();)
    {
        item =
            shares.count(item->first) > 0 ? std::next(item) : held_.erase(item);
    }
    FlowField mean{
        std::vector<double>(mesh_.nFaces()), std::vector<Vec3>(mesh_.nCells())};
    for (const auto& [number, share] : shares)
    {
        // A scan that is not gated may span every field that there is
        constexpr std::size_t mostHeld = 4;
        if (held_.count(number) == 0)
        {
            if (held_.size() == mostHeld)
            {
                held_.erase(held_.begin());
            }
            held_[number] = flow_.field(number);
        }
        const FlowField& field = held_[number];
        addShare(mean.flux, share, field.flux);
        addShare(mean.meshFlux, share, field.meshFlux);
        addShare(mean.velocity, share, field.velocity);
        mean.moved.resize(field.moved.size());
        for (std::size_t cell = 0; cell < field.moved.size(); ++cell)
        {
            mean.moved[cell].velocity += share * field.moved[cell].velocity;
        }
    }
    return mean;
}

} // namespace mri
