// SPDX-License-Identifier: GPL-3.0-or-later

#include "RecentFields.H"

namespace mri
{

const RecentFields::Entry& RecentFields::get(Index number)
{
    for (const Entry& entry : entries_)
    {
        if (entry.number == number)
        {
            return entry;
        }
    }
    if (sizeOf(entries_) >= flow_.nTerms() && !entries_.empty())
    {
        entries_.pop_front();
    }

    Entry entry{number, flow_.field(number)};
    FlowField& field = entry.field;
    if (takesMeasures_)
    {
        const FlowMeasures measures(mesh_, field, ranks_);
        entry.variance = measures.variance;
        entry.farthest = measures.displacement;
    }
    field.flux = std::vector<double>();
    field.exchange = std::vector<double>();
    field.meshFlux = std::vector<double>();
    field.walls = std::vector<Wall>();
    return entries_.emplace_back(std::move(entry));
}

} // namespace mri
