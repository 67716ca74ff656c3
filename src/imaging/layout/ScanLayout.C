// SPDX-License-Identifier: GPL-3.0-or-later

#include "ScanLayout.H"

#include "Encodings.H"
#include "Error.H"
#include "counters.H"
#include "mriConstants.H"
#include "readoutRoles.H"
#include "receiverShift.H"

namespace mri
{
namespace
{

template<class Test>
std::vector<Acquisition> acquisitionsWhere(
    const std::vector<PlacedReadout>& readouts, const Test& passes)
{
    std::vector<Acquisition> list;
    for (const PlacedReadout& readout : readouts)
    {
        if (passes(readout))
        {
            list.push_back(readout.acquisition);
        }
    }
    return list;
}

//- Readouts of one shape have as many samples, over as much of k, in one
//  direction
std::array<long, 4> shapeOf(const PlacedReadout& readout)
{
    const Vec3 sweep = cmptMag(sweepOf(readout.acquisition));
    return {
        readout.acquisition.window().nSamples, std::lround(sweep.x / 4),
        std::lround(sweep.y / 4), std::lround(sweep.z / 4)};
}

const char* const offTheGrid =
    "they are no lines of the grid that the others lie on";

//- A few lines that miss the stated grid would suggest a far finer one. Returns
//  whether there were such.
bool leaveOutStrayLines(const KSpaceGrid& grid, const ReadoutList& imaging)
{
    const auto isStray = [&](const PlacedReadout* readout)
    {
        const Vec3 apart =
            grid.axes
            * (readout->acquisition.k(0) - imaging.front()->acquisition.k(0));
        const auto missOn = [&](int axis)
        {
            return std::abs(std::remainder(
                along(apart, axis) * along(grid.statedView, axis), 1));
        };
        return missOn(1) > 0.1 || missOn(2) > 0.1;
    };
    ReadoutList stray;
    std::copy_if(
        imaging.begin(), imaging.end(), std::back_inserter(stray), isStray);
    if (8 * stray.size() > imaging.size())
    {
        return false;
    }
    for (PlacedReadout* readout : stray)
    {
        readout->leaveOut(offTheGrid);
    }
    return !stray.empty();
}

} // namespace

ScanLayout::ScanLayout(const Sequence& sequence)
    : readouts(readoutsWithRoles(sequence))
{
    fitGrid(sequence);
    countLines(sequence, kSpace, readouts);
    sliceOffsets = countSlices(kSpace.axes.z, readouts);

    const ReadoutList imaging = imagingOf(readouts);
    countContrasts(imaging);
    const Encodings encodings(sequence, kSpace, imaging, notes);
    momentSteps = encodings.momentSteps;
    encodingLead = encodings.lead;
    joinEncodings(imaging, sizeOf(momentSteps));
    countRepetitions(imaging, kSpace, sequence.hints.averages);

    sizeImage();
    if (!kSpace.makesImage())
    {
        notes.clear();
        return;
    }
    for (int axis = 0; axis < 3; ++axis)
    {
        const Index wanted = sequence.hints.matrix[axis];
        if (wanted > 0 && wanted != kSpace.size[axis] && !sequence.echoSample)
        {
            notes.push_back(text(
                "layout/matrix gives ", wanted,
                " on an axis where the readouts need ", kSpace.size[axis],
                ", which is used."));
        }
    }
    placeImage(sequence);
    checkReceiver();
    noteUnplaced();
}

void ScanLayout::fitGrid(const Sequence& sequence)
{
    const auto fit = [&](const auto& passes)
    {
        return KSpaceGrid(
            acquisitionsWhere(readouts, passes), sequence.fieldOfView,
            sequence.hints.matrix);
    };
    const auto isImaging = [](const Entry& entry) { return entry.imaging(); };
    kSpace = fit(isImaging);
    if (kSpace.cartesian && leaveOutStrayLines(kSpace, imagingOf(readouts)))
    {
        kSpace = fit(isImaging);
    }

    // Calibration lines may show the steps that the others skip
    if (kSpace.cartesian
        && std::any_of(
            readouts.begin(), readouts.end(),
            [](const Entry& entry)
            { return entry.kind == Readout::Kind::calibration; }))
    {
        const KSpaceGrid finer =
            fit([](const Entry& entry)
                { return entry.imaging() || entry.calibrates(); });
        kSpace =
            finer.cartesian && finer.size[0] == kSpace.size[0] ? finer : kSpace;
    }
    if (kSpace.cartesian)
    {
        return;
    }

    // A few strange readouts may hide the grid of the rest
    std::map<std::array<long, 4>, Index> counts;
    const ReadoutList imaging = imagingOf(readouts);
    for (const Entry* entry : imaging)
    {
        ++counts[shapeOf(*entry)];
    }
    const auto usual = std::max_element(
        counts.begin(), counts.end(),
        [](const auto& a, const auto& b) { return a.second < b.second; });
    if (counts.size() < 2 || 2 * usual->second < sizeOf(imaging))
    {
        return;
    }
    const KSpaceGrid ofMost = fit(
        [&](const Entry& entry) {
            return entry.imaging()
                   && (entry.given || shapeOf(entry) == usual->first);
        });
    if (ofMost.cartesian && ofMost.makesImage())
    {
        kSpace = ofMost;
        for (Entry* entry : imaging)
        {
            if (!kSpace.holds(entry->acquisition))
            {
                entry->leaveOut(offTheGrid);
            }
        }
    }
}

void ScanLayout::sizeImage()
{
    encoded.size = kSpace.size;
    encoded.axes = kSpace.axes;
    for (int axis = 0; axis < 3; ++axis)
    {
        encoded.spacing[axis] =
            kSpace.size[axis] > 1 ? 1 / (kSpace.step[axis] * kSpace.size[axis])
            : axis                ? encoded.spacing[0]
                                  : 1e-3;
    }

    const ReadoutList imaging = imagingOf(readouts);
    const double thickness =
        imaging.empty() ? 0
                        : std::abs(dot(
                            sliceOf(*imaging.front()->acquisition.excitation),
                            kSpace.axes.z));
    const Vec3& given = kSpace.statedView;
    selective = thickness > 0 || kSpace.size[2] > 1;
    if (kSpace.size[2] == 1 && selective)
    {
        // The nominal thickness, if the pulse bears it out. A half pulse is
        // half as selective.
        const bool halves = std::any_of(
            imaging.begin(), imaging.end(),
            [&](const Entry* entry) {
                return polarityOf(
                    entry->acquisition, imaging.front()->acquisition);
            });
        const double own =
            halves && std::abs(given.z - thickness / 2) < 0.25 * given.z
                ? given.z
                : thickness;
        encoded.spacing[2] =
            std::abs(given.z - own) < 0.25 * own ? given.z : own;
    }

    image = encoded;
    const double width = encoded.size[0] * encoded.spacing[0];
    const bool twiceAsWide =
        std::abs(width / (encoded.size[1] * encoded.spacing[1]) - 2) < 0.02
        && encoded.size[0] == 2 * encoded.size[1];
    const double wanted = given.x > 0   ? given.x
                          : twiceAsWide ? width / 2
                                        : width;
    if (kSpace.cartesian && wanted < 0.9 * width)
    {
        image.size[0] = std::max(
            2, static_cast<Index>(std::lround(wanted / encoded.spacing[0])));
    }
}

void ScanLayout::placeImage(const Sequence& sequence)
{
    const ReadoutList imaging = imagingOf(readouts);
    Vec3 centre = sequence.hints.centre ? *sequence.hints.centre
                                        : receiverShift(imaging, kSpace);

    // The pulse tells where a slice or slab is, and does so with no ambiguity
    const Vec3& normal = kSpace.axes.z;
    if (kSpace.size[2] == 1
        || (!sequence.hints.centre
            && std::abs(dot(
                   sliceOf(*imaging.front()->acquisition.excitation), normal))
                   > 0))
    {
        centre = centre - dot(centre, normal) * normal;
    }
    else
    {
        sliceOffsets.assign(sliceOffsets.size(), {});
    }
    encoded.centre = image.centre = centre;
}

void ScanLayout::checkReceiver()
{
    for (const Entry* entry : imagingOf(readouts))
    {
        const Counters& c = entry->counters;
        firstExcess_.try_emplace(
            {c.slice, c.contrast},
            receiverExcess(entry->acquisition, 0, imageOf(c.slice).centre));
        for (const Index thirds : {0, 1, 3})
        {
            const Index sample =
                (entry->acquisition.window().nSamples - 1) * thirds / 3;
            receiverStrays =
                receiverStrays
                || std::abs(std::remainder(phaseError(*entry, sample), twoPi))
                       > 0.02;
        }
    }
    if (receiverStrays)
    {
        notes.emplace_back(
            "The receiver's phase does not follow the pulses and the image's "
            "centre. blochRecon corrects that; the raw data are as received.");
    }
}

void ScanLayout::noteUnplaced()
{
    // For each reason: how many, and the first
    std::map<std::string, std::pair<Index, Index>> tally;
    for (Index n = 0; n < sizeOf(readouts); ++n)
    {
        if (readouts[n].unplaced)
        {
            ++tally.try_emplace(readouts[n].unplaced, 0, n).first->second.first;
        }
    }
    for (const auto& [reason, found] : tally)
    {
        notes.push_back(text(
            found.first, " readouts, the first of them number ", found.second,
            ", are in no image: ", reason, '.'));
    }

    std::map<std::array<int, 4>, std::vector<bool>> setsOfImage;
    for (const Entry* entry : imagingOf(readouts))
    {
        const Counters& c = entry->counters;
        setsOfImage
            .try_emplace(
                {c.slice, c.contrast, c.cardiacPhase, c.repetition},
                momentSteps.size())
            .first->second[c.set] = true;
    }
    const auto nPartial = std::count_if(
        setsOfImage.begin(), setsOfImage.end(),
        [](const auto& item) {
            return std::count(item.second.begin(), item.second.end(), false)
                   > 0;
        });
    if (nPartial > 0)
    {
        notes.push_back(text(
            nPartial, " of the ", setsOfImage.size(),
            " images lack some of the ", momentSteps.size(),
            " sets, and are not made."));
    }
}

const Acquisition&
ScanLayout::centralLine(int slice, int contrast, int set) const
{
    const auto distance = [&](const Entry& entry)
    {
        const Counters& counters = entry.counters;
        return entry.imaging() && counters.slice == slice
                       && counters.contrast == contrast && counters.set == set
                   ? mag(entry.acquisition.k(entry.acquisition.centreSample))
                   : unlimited;
    };
    return std::min_element(
               readouts.begin(), readouts.end(),
               [&](const Entry& a, const Entry& b)
               { return distance(a) < distance(b); })
        ->acquisition;
}

ImageGrid ScanLayout::imageOf(int slice) const
{
    ImageGrid grid = image;
    grid.centre += sliceOffsets[std::clamp(slice, 0, sizeOf(sliceOffsets) - 1)];
    return grid;
}

double ScanLayout::phaseError(const Entry& entry, Index sample) const
{
    const auto first =
        firstExcess_.find({entry.counters.slice, entry.counters.contrast});
    return receiverExcess(
               entry.acquisition, sample, imageOf(entry.counters.slice).centre)
           - (first == firstExcess_.end() ? 0 : first->second);
}

} // namespace mri
