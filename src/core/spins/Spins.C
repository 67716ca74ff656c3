// SPDX-License-Identifier: GPL-3.0-or-later

#include "Spins.H"

namespace mri
{

Spins Spins::ofCells(const std::vector<Index>& cells) const
{
    const auto pick = [&cells](auto& values)
    {
        std::decay_t<decltype(values)> picked(
            values.empty() ? 0 : cells.size());
        for (std::size_t i = 0; i < picked.size(); ++i)
        {
            picked[i] = values[cells[i]];
        }
        values = std::move(picked);
    };
    Spins result = *this;
    result.forEachProperty([&](Property& property) { pick(property.values); });
    for (auto& coil : result.coils)
    {
        pick(coil);
    }
    pick(result.initial);
    return result;
}

} // namespace mri
