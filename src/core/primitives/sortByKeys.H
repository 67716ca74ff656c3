// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_sortByKeys_H
#define mri_sortByKeys_H

#include "Vec3.H"

#include <numeric>
#include <vector>

namespace mri
{

struct SortedByKeys
{
    //- The items' numbers. Those with one key keep their order.
    std::vector<Index> order;

    //- Where each key's items start in that, and then its end
    std::vector<Index> start;
};

//- A counting sort, for keys from 0 to under nKeys
inline SortedByKeys sortByKeys(const std::vector<Index>& keys, Index nKeys)
{
    SortedByKeys sorted{
        std::vector<Index>(keys.size()), std::vector<Index>(nKeys + 1)};
    for (const Index key : keys)
    {
        ++sorted.start[key];
    }
    std::partial_sum(
        sorted.start.begin(), sorted.start.end(), sorted.start.begin());
    for (Index item = sizeOf(keys) - 1; item >= 0; --item)
    {
        sorted.order[--sorted.start[keys[item]]] = item;
    }
    return sorted;
}

} // namespace mri

#endif
