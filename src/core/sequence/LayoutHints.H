// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_LayoutHints_H
#define mri_LayoutHints_H

#include "Block.H"

#include <array>

namespace mri
{

//- What a generator or a user knows of the image, and need not be inferred
struct LayoutHints
{
    //- On the image's axes; zero where unknown
    std::array<Index, 3> matrix{};

    //- On the scan's axes [m]
    std::optional<Vec3> centre;

    //- The kinds of some readouts, by their first and last number
    struct Range
    {
        Index first;
        Index last;
        Readout::Kind kind;
    };

    std::vector<Range> kinds;

    //- The set of each excitation that gives lines, as a pattern that repeats
    std::vector<int> sets;

    //- Whether a line that comes again is averaged, and starts no new image
    bool averages = false;
};

} // namespace mri

#endif
