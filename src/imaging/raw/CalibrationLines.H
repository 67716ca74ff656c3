// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_CalibrationLines_H
#define mri_CalibrationLines_H

#include "ScanLayout.H"

#include <set>

namespace mri
{

//- Which lines of an undersampled Cartesian scan calibrate it, where its
//  sequence does not say: the block about the centre in which none is skipped
class CalibrationLines
{
    //- Pairs are for the phase and the slice axis
    using Line = std::array<int, 2>;

    std::set<Line> acquired_;
    Line centre_{};

    //- Of the block; zero if there is none
    Line size_{};

    //- Whether all lines outside the block are a whole number of steps from
    //  the centre
    bool isRegular_ = true;

    bool isInBlock(const Line& line) const;
    bool isOnStep(const Line& line) const;
    bool isWhole(const Line& size) const;

public:
    //- Between the outermost lines
    Line steps{1, 1};

    explicit CalibrationLines(const ScanLayout& layout);

    bool calibrates(const Counters& counters) const
    {
        return isInBlock({counters.line, counters.partition});
    }

    //- Whether the line would have been skipped but for that
    bool onlyCalibrates(const Counters& counters) const
    {
        return calibrates(counters) && isRegular_
               && !isOnStep({counters.line, counters.partition});
    }
};

} // namespace mri

#endif
