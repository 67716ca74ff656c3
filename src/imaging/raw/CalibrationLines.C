// SPDX-License-Identifier: GPL-3.0-or-later

#include "CalibrationLines.H"

#include <algorithm>

namespace mri
{

CalibrationLines::CalibrationLines(const ScanLayout& layout)
{
    bool isLabelled = false;
    std::array<std::set<int>, 2> places;
    for (const PlacedReadout& readout : layout.readouts)
    {
        isLabelled = isLabelled || readout.calibrates();
        if (readout.imaging() && layout.kSpace.cartesian)
        {
            acquired_.insert(
                {readout.counters.line, readout.counters.partition});
            places[0].insert(readout.counters.line);
            places[1].insert(readout.counters.partition);
        }
    }
    if (acquired_.empty())
    {
        return;
    }
    double nInBounds = 1;
    for (const int axis : {0, 1})
    {
        const std::set<int>& own = places[axis];
        centre_[axis] = layout.kSpace.indexOf({}, axis + 1);
        steps[axis] =
            own.size() > 1 ? *std::next(own.begin()) - *own.begin() : 1;
        nInBounds *= *own.rbegin() - *own.begin() + 1;
    }

    // An elliptical scan leaves out a fifth of the lines, and skips none
    if (isLabelled
        || (steps == Line{1, 1} && sizeOf(acquired_) > 0.7 * nInBounds))
    {
        return;
    }
    Line size{1, 1};
    for (const int axis : {0, 1})
    {
        // By even sizes, since the line after an even block is often on a step
        Line larger = size;
        for (larger[axis] = 2; isWhole(larger); larger[axis] += 2)
        {
            size = larger;
        }
    }
    size_ = size[0] * size[1] > 2 ? size : Line{};
    isRegular_ = steps != Line{1, 1}
                 && std::all_of(
                     acquired_.begin(), acquired_.end(),
                     [this](const Line& line)
                     { return isInBlock(line) || isOnStep(line); });
}

bool CalibrationLines::isWhole(const Line& size) const
{
    for (int n = 0; n < size[0] * size[1]; ++n)
    {
        if (!acquired_.count(
                {centre_[0] - size[0] / 2 + n % size[0],
                 centre_[1] - size[1] / 2 + n / size[0]}))
        {
            return false;
        }
    }
    return true;
}

bool CalibrationLines::isInBlock(const Line& line) const
{
    const auto isWithin = [&](int axis)
    {
        const int place = line[axis] - centre_[axis] + size_[axis] / 2;
        return place >= 0 && place < size_[axis];
    };
    return isWithin(0) && isWithin(1);
}

bool CalibrationLines::isOnStep(const Line& line) const
{
    return (line[0] - centre_[0]) % steps[0] == 0
           && (line[1] - centre_[1]) % steps[1] == 0;
}

} // namespace mri
