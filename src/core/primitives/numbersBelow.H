// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_numbersBelow_H
#define mri_numbersBelow_H

#include "Vec3.H"

#include <numeric>
#include <vector>

namespace mri
{

//- From 0 to count - 1, in order
inline std::vector<Index> numbersBelow(Index count)
{
    std::vector<Index> numbers(count);
    std::iota(numbers.begin(), numbers.end(), 0);
    return numbers;
}

} // namespace mri

#endif
