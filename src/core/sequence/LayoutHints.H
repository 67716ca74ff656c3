// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_LayoutHints_H
#define mri_LayoutHints_H

#include "Block.H"

#include <array>

namespace mri
{

//- LayoutHints holds what a generator or a user knows about the image, so that
//  it need not be inferred.
struct LayoutHints
{
    //- The matrix is on the image's axes, and is zero where it is unknown.
    std::array<Index, 3> matrix{};

    //- The image's centre is on the scan's axes [m].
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
