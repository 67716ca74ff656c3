// SPDX-License-Identifier: GPL-3.0-or-later

#include "counters.H"

#include "Encodings.H"
#include "mriConstants.H"

#include <map>
#include <set>

namespace mri
{
namespace
{

using Counter = int Counters::*;

bool varies(const ReadoutList& readouts, Counter counter)
{
    return std::any_of(
        readouts.begin(), readouts.end(),
        [&](const PlacedReadout* readout) {
            return readout->counters.*counter
                   != readouts.front()->counters.*counter;
        });
}

//- Labels may start anywhere, but raw data cannot hold those below zero
void liftAboveZero(const ReadoutList& readouts, Counter counter)
{
    int lowest = 0;
    for (const PlacedReadout* readout : readouts)
    {
        lowest = std::min(lowest, readout->counters.*counter);
    }
    for (PlacedReadout* readout : readouts)
    {
        readout->counters.*counter -= lowest;
    }
}

Vec3 sliceCentre(const Acquisition& readout)
{
    const Vec3 gradient = sliceGradientOf(readout);
    return isZero(gradient) ? Vec3{}
                            : (readout.excitation->pulse->frequency
                               / (gammaBar * dot(gradient, gradient)))
                                  * gradient;
}

//- An image in one set, and a line in that
using ImageKey = std::array<int, 5>;
using LineKey = std::pair<ImageKey, std::array<int, 2>>;

LineKey keyOf(const PlacedReadout* readout)
{
    const Counters& c = readout->counters;
    return {
        {c.slice, c.contrast, c.cardiacPhase, c.set, c.average},
        {c.line, c.partition}};
}

//- Of each line, the first or else the last visits beyond those that every line
//  of its image has
std::vector<bool> surplusOf(const ReadoutList& imaging, bool firstVisits)
{
    std::map<LineKey, Index> left;
    for (const PlacedReadout* readout : imaging)
    {
        ++left[keyOf(readout)];
    }

    // Lines with all sorts of counts are those of frames that each sample
    // others
    std::map<ImageKey, std::map<Index, Index>> linesByCount;
    for (const auto& [key, count] : left)
    {
        ++linesByCount[key.first][count];
    }
    for (auto& [key, count] : left)
    {
        const std::map<Index, Index>& counts = linesByCount[key.first];
        count -= counts.size() > 2 ? count : counts.begin()->first;
    }

    std::vector<bool> surplus(imaging.size());
    for (std::size_t n = 0; n < imaging.size(); ++n)
    {
        const std::size_t i = firstVisits ? n : imaging.size() - 1 - n;
        surplus[i] = left[keyOf(imaging[i])]-- > 0;
    }
    return surplus;
}

void setSurplusAside(const ReadoutList& imaging, const KSpaceGrid& grid)
{
    const std::vector<bool> early = surplusOf(imaging, true);
    const std::vector<bool> late = surplusOf(imaging, false);
    const bool isPrescan = std::is_sorted(early.rbegin(), early.rend());
    bool allCentral = true;
    for (std::size_t n = 0; n < imaging.size(); ++n)
    {
        const Counters& c = imaging[n]->counters;
        allCentral = allCentral
                     && (!late[n]
                         || (c.line == grid.indexOf({}, 1)
                             && c.partition == grid.indexOf({}, 2)));
    }
    for (std::size_t n = 0; n < imaging.size(); ++n)
    {
        PlacedReadout& readout = *imaging[n];
        if (!(isPrescan ? early : late)[n] || readout.given)
        {
            continue;
        }
        if (allCentral || isPrescan)
        {
            readout.kind = allCentral ? Readout::Kind::navigator
                                      : Readout::Kind::calibration;
        }
        else
        {
            readout.leaveOut("they repeat some lines, but make no whole image");
        }
    }
}

} // namespace

void countLines(
    const Sequence& sequence, const KSpaceGrid& grid,
    std::vector<PlacedReadout>& readouts)
{
    const bool labelled =
        sequence.countsLines && varies(imagingOf(readouts), &Counters::line);
    std::map<std::array<long, 6>, int> shots;
    for (PlacedReadout& entry : readouts)
    {
        const Acquisition& readout = entry.acquisition;
        entry.onGrid = grid.cartesian
                       && (entry.imaging()
                           || ((entry.calibrates() || entry.correctsPhase)
                               && grid.holds(readout)));
        if (entry.onGrid)
        {
            entry.counters.line = grid.indexOf(readout.k(0), 1);
            entry.counters.partition = grid.indexOf(readout.k(0), 2);
            entry.reversed = dot(sweepOf(readout), grid.axes.x) < 0;
        }
        else if (entry.imaging() && !labelled)
        {
            entry.counters.line =
                shots.try_emplace(coarsePath(readout), sizeOf(shots))
                    .first->second;
        }
    }
    liftAboveZero(imagingOf(readouts), &Counters::line);
}

std::vector<Vec3>
countSlices(const Vec3& normal, std::vector<PlacedReadout>& readouts)
{
    const auto position = [&](const PlacedReadout& readout) {
        return std::lround(1e5 * dot(sliceCentre(readout.acquisition), normal));
    };
    const ReadoutList imaging = imagingOf(readouts);
    liftAboveZero(imaging, &Counters::slice);

    // Labels are followed if each stands for one position
    std::map<int, long> positionOfLabel;
    std::map<long, int> slices;
    bool labelled = varies(imaging, &Counters::slice);
    for (const PlacedReadout* readout : imaging)
    {
        const int label = readout->counters.slice;
        labelled = labelled && label <= 65535
                   && positionOfLabel.try_emplace(label, position(*readout))
                              .first->second
                          == position(*readout);
        slices.try_emplace(position(*readout), label);
    }
    int next = 0;
    for (auto& [where, slice] : slices)
    {
        slice = labelled ? slice : next++;
    }

    std::vector<Vec3> offsets(1);
    for (PlacedReadout& readout : readouts)
    {
        int& slice = readout.counters.slice;
        if (!(labelled && readout.imaging()))
        {
            const auto found = readout.acquisition.excitation
                                   ? slices.find(position(readout))
                                   : slices.end();
            slice = found == slices.end() ? 0 : found->second;
            readout.onGrid = readout.onGrid && found != slices.end();
        }
        if (readout.imaging())
        {
            offsets.resize(std::max<std::size_t>(offsets.size(), slice + 1));
            offsets[slice] =
                dot(sliceCentre(readout.acquisition), normal) * normal;
        }
    }
    return offsets;
}

void countContrasts(const ReadoutList& imaging)
{
    for (const Counter counter :
         {&Counters::contrast, &Counters::cardiacPhase, &Counters::repetition,
          &Counters::average, &Counters::segment})
    {
        liftAboveZero(imaging, counter);
    }

    const bool labelled = varies(imaging, &Counters::contrast);
    forEachTrain(
        imaging,
        [&](auto first, auto last)
        {
            std::map<std::pair<LineKey, int>, int> echoes;
            for (; first != last && !labelled; ++first)
            {
                (*first)->counters.contrast +=
                    echoes[{keyOf(*first), (*first)->counters.repetition}]++;
            }
        });
}

void joinEncodings(const ReadoutList& imaging, Index nSets)
{
    for (const Counter counter :
         {&Counters::contrast, &Counters::cardiacPhase, &Counters::repetition,
          &Counters::average})
    {
        std::vector<std::set<int>> valuesOfSet(nSets);
        std::set<int> all;
        std::size_t nPairs = 0;
        for (const PlacedReadout* readout : imaging)
        {
            nPairs += valuesOfSet[readout->counters.set]
                          .insert(readout->counters.*counter)
                          .second;
            all.insert(readout->counters.*counter);
        }
        if (nSets < 2 || nPairs > all.size())
        {
            continue;
        }
        for (PlacedReadout* readout : imaging)
        {
            const std::set<int>& values = valuesOfSet[readout->counters.set];
            readout->counters.*counter = static_cast<int>(std::distance(
                values.begin(), values.find(readout->counters.*counter)));
        }
    }
}

void countRepetitions(
    const ReadoutList& imaging, const KSpaceGrid& grid, bool averages)
{
    // The two halves of a half pulse are added, as averages are
    const bool averaged = varies(imaging, &Counters::average);
    for (PlacedReadout* readout : imaging)
    {
        int& average = readout->counters.average;
        average += averaged
                       ? 0
                       : polarityOf(
                           readout->acquisition, imaging.front()->acquisition);
    }
    if (varies(imaging, &Counters::repetition))
    {
        return;
    }
    if (grid.cartesian && grid.makesImage() && !averages)
    {
        setSurplusAside(imaging, grid);
    }
    std::map<LineKey, int> visits;
    for (PlacedReadout* readout : imaging)
    {
        const int visit = readout->imaging() ? visits[keyOf(readout)]++ : 0;
        (averages ? readout->counters.average : readout->counters.repetition) +=
            visit;
    }
}

} // namespace mri
