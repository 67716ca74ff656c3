// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_UntrappedNumbers_H
#define mri_UntrappedNumbers_H

#include <cfenv>

namespace mri
{

//- OpenFOAM ends a program at a division by zero, an overflow or an invalid
//  operation. While this lives it does not, on this thread or on any that this
//  one starts.
class UntrappedNumbers
{
    std::fenv_t previous_{};

public:
    UntrappedNumbers() { std::feholdexcept(&previous_); }

    UntrappedNumbers(const UntrappedNumbers&) = delete;
    UntrappedNumbers& operator=(const UntrappedNumbers&) = delete;

    ~UntrappedNumbers() { std::fesetenv(&previous_); }
};

} // namespace mri

#endif
