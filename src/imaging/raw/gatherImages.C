// SPDX-License-Identifier: GPL-3.0-or-later

#include "CineInterpolation.H"
#include "EchoTrainCorrection.H"
#include "Error.H"
#include "RawData.H"
#include "SignalFile.H"
#include "mriConstants.H"

#include <numeric>

namespace mri
{
namespace
{

std::array<int, 4> keyOf(const Counters& c)
{
    return {c.slice, c.contrast, c.repetition, c.cardiacPhase};
}

std::size_t lineOf(const ScanLayout& layout, const ScanLayout::Entry& entry)
{
    return layout.encoded.index(
               0, entry.counters.line, entry.counters.partition)
           / layout.encoded.size[0];
}

//- A flow-compensated reference does not see the velocity, so its time does
//  not count
void noteTimes(
    ImageData& image, const ScanLayout& layout,
    const std::vector<const ScanLayout::Entry*>& readouts)
{
    const auto distance = [&](const ScanLayout::Entry* entry)
    {
        return mag(layout.kSpace.inSteps(
            entry->acquisition.k(entry->acquisition.centreSample)));
    };
    const auto timeOf = [&](const ScanLayout::Entry* entry)
    {
        return entry->acquisition.time(entry->acquisition.centreSample)
               - layout.encodingLead;
    };

    double least = unlimited;
    for (const ScanLayout::Entry* entry : readouts)
    {
        least = std::min(least, distance(entry));
    }
    std::vector<const ScanLayout::Entry*> central;
    double strongest = 0;
    for (const ScanLayout::Entry* entry : readouts)
    {
        if (distance(entry) < least + 0.25)
        {
            central.push_back(entry);
            strongest =
                std::max(strongest, mag(entry->acquisition.firstMoment));
        }
    }
    std::vector<bool> senses(image.sets.size());
    for (const ScanLayout::Entry* entry : central)
    {
        if (mag(entry->acquisition.firstMoment) >= strongest / 2)
        {
            image.centreTimes.push_back(timeOf(entry));
            senses[entry->counters.set] = true;
        }
    }
    for (const ScanLayout::Entry* entry : readouts)
    {
        if (layout.kSpace.cartesian && senses[entry->counters.set])
        {
            image.lineTimes.emplace_back(lineOf(layout, *entry), timeOf(entry));
        }
    }
}

//- Multiply a line by one factor, and add a readout to it times another
void blendLine(
    KSpace& kSpace, const ScanLayout& layout, const ScanLayout::Entry& entry,
    const std::vector<Complex>& values, double ofOld, double ofNew)
{
    const ImageGrid& grid = layout.encoded;
    const Index nSamples = entry.acquisition.window().nSamples;
    const std::size_t first =
        lineOf(layout, entry) * grid.size[0]
        + layout.kSpace.indexOf(entry.acquisition.k(0), 0);
    kSpace.coils.resize(values.size() / nSamples);
    for (std::size_t coil = 0; coil < kSpace.coils.size(); ++coil)
    {
        kSpace.coils[coil].resize(grid.nVoxels());
        for (Index sample = 0; sample < nSamples; ++sample)
        {
            Complex& point =
                kSpace.coils[coil][first + (entry.reversed ? -sample : sample)];
            point = ofOld * point + ofNew * values[coil * nSamples + sample];
        }
    }
}

//- Lines that come again are averaged
void addLine(
    KSpace& kSpace, const ScanLayout& layout, const ScanLayout::Entry& entry,
    const std::vector<Complex>& values)
{
    kSpace.lineCounts.resize(layout.encoded.nVoxels() / layout.encoded.size[0]);
    const double share = 1.0 / ++kSpace.lineCounts[lineOf(layout, entry)];
    blendLine(kSpace, layout, entry, values, 1 - share, share);
}

void addShot(
    KSpace& kSpace, const ScanLayout& layout, const ScanLayout::Entry& entry,
    const std::vector<Complex>& values)
{
    const Index nSamples = entry.acquisition.window().nSamples;
    for (Index sample = 0; sample < nSamples; ++sample)
    {
        kSpace.trajectory.push_back(
            layout.kSpace.inSteps(entry.acquisition.k(sample)));
        for (std::size_t coil = 0; coil < kSpace.coils.size(); ++coil)
        {
            kSpace.coils[coil].push_back(values[coil * nSamples + sample]);
        }
    }
}

void add(
    KSpace& kSpace, const ScanLayout& layout, const ScanLayout::Entry& entry,
    const std::vector<Complex>& values)
{
    kSpace.coils.resize(values.size() / entry.acquisition.window().nSamples);
    ++kSpace.nReadouts;
    (layout.kSpace.cartesian ? addLine
                             : addShot)(kSpace, layout, entry, values);
}

//- Only a line's first visit counts, since later ones may have another encoding
void addCalibration(
    std::shared_ptr<KSpace>& kSpace, const ScanLayout& layout,
    const ScanLayout::Entry& entry, const std::vector<Complex>& values)
{
    kSpace = kSpace ? kSpace : std::make_shared<KSpace>();
    if (kSpace->lineCounts.empty()
        || kSpace->lineCounts
                   [entry.counters.line
                    + layout.encoded.size[1] * entry.counters.partition]
               == 0)
    {
        add(*kSpace, layout, entry, values);
    }
}

void checkFinite(
    const std::vector<Complex>& values, Index readout, const std::string& path)
{
    for (const Complex& value : values)
    {
        if (!std::isfinite(value.real()) || !std::isfinite(value.imag()))
        {
            throw Error(
                "readout ", readout, " of ", path,
                " is not finite; run blochFoam again");
        }
    }
}

//- Do what the receiver has failed to do
void centre(
    const ScanLayout& layout, const ScanLayout::Entry& entry,
    std::vector<Complex>& values)
{
    const Index nSamples = entry.acquisition.window().nSamples;
    for (Index sample = 0; layout.receiverStrays && sample < nSamples; ++sample)
    {
        const Complex turn = std::polar(1.0, layout.phaseError(entry, sample));
        for (std::size_t n = sample; n < values.size(); n += nSamples)
        {
            values[n] *= turn;
        }
    }
}

//- The frames of a cine that is gated retrospectively. None is complete before
//  the scan is.
std::vector<ImageData> interpolateFrames(
    const std::string& signalPath, const Sequence& sequence,
    const ScanLayout& layout, Index nCoils)
{
    const Sequence::Gating& gating = *sequence.retrospective;
    const CineInterpolation interpolation(layout, gating);
    KSpace empty;
    empty.lineCounts.resize(layout.encoded.nVoxels() / layout.encoded.size[0]);
    empty.noiseShare = 0;
    std::vector<ImageData> frames;
    frames.reserve(gating.nFrames);
    for (Index frame = 0; frame < gating.nFrames; ++frame)
    {
        frames.push_back(
            {0,
             0,
             0,
             frame,
             std::vector<KSpace>(layout.momentSteps.size(), empty),
             {CineInterpolation::timeOf(frame, gating)}});
    }
    Index number = 0;
    readSignal(
        signalPath, sequence, nCoils,
        [&](const Acquisition& /*acquisition*/,
            const std::vector<Complex>& values)
        {
            const ScanLayout::Entry& entry = layout.readouts[number];
            checkFinite(values, number, signalPath);
            for (const auto& [frame, weight] : interpolation.shares[number++])
            {
                KSpace& set = frames[frame].sets[entry.counters.set];
                blendLine(set, layout, entry, values, 1, weight);
                set.lineCounts[lineOf(layout, entry)] = 1;
                set.noiseShare += weight * weight;
            }
        });
    if (number < sizeOf(layout.readouts))
    {
        return {};
    }
    for (ImageData& frame : frames)
    {
        for (KSpace& set : frame.sets)
        {
            set.nPlanned = set.nReadouts = std::accumulate(
                set.lineCounts.begin(), set.lineCounts.end(), 0);
            set.noiseShare /= set.nReadouts;
        }
        for (std::size_t line = 0; line < empty.lineCounts.size(); ++line)
        {
            if (frame.sets.front().lineCounts[line] > 0)
            {
                frame.lineTimes.emplace_back(line, frame.centreTimes.front());
            }
        }
    }
    return frames;
}

} // namespace

bool ImageData::complete() const
{
    return std::all_of(
        sets.begin(), sets.end(),
        [](const KSpace& set)
        { return set.nPlanned > 0 && set.nReadouts == set.nPlanned; });
}

bool areOfCine(const ImageData& first, const ImageData& last)
{
    // With no labels, a cine is known by frames that take turns in every beat
    return last.repetition == first.repetition
               ? last.cardiacPhase != first.cardiacPhase
               : !first.lineTimes.empty()
                     && last.lineTimes.front().second
                            < first.lineTimes.back().second;
}

std::vector<ImageData> gatherImages(
    const std::string& signalPath, const Sequence& sequence,
    const ScanLayout& layout, Index nCoils, bool corrected)
{
    if (sequence.retrospective)
    {
        return interpolateFrames(signalPath, sequence, layout, nCoils);
    }
    std::map<std::array<int, 4>, ImageData> images;
    std::map<std::array<int, 4>, std::vector<const ScanLayout::Entry*>>
        readouts;
    for (const ScanLayout::Entry& entry : layout.readouts)
    {
        if (!entry.imaging())
        {
            continue;
        }
        const Counters& c = entry.counters;
        ImageData& image = images
                               .try_emplace(
                                   keyOf(c),
                                   ImageData{
                                       c.slice,
                                       c.contrast,
                                       c.repetition,
                                       c.cardiacPhase,
                                       {},
                                       {}})
                               .first->second;
        image.sets.resize(layout.momentSteps.size());
        ++image.sets[c.set].nPlanned;

        readouts[keyOf(c)].push_back(&entry);
    }
    for (auto& [key, image] : images)
    {
        noteTimes(image, layout, readouts[key]);
    }

    EchoTrainCorrection trains(layout);
    std::map<int, std::shared_ptr<KSpace>> calibrations;
    Index number = 0;
    readSignal(
        signalPath, sequence, nCoils,
        [&](const Acquisition& /*acquisition*/, std::vector<Complex> values)
        {
            const ScanLayout::Entry& entry = layout.readouts[number];
            checkFinite(values, number++, signalPath);
            if (corrected)
            {
                centre(layout, entry, values);
                trains.pass(entry, values);
            }
            if (entry.imaging())
            {
                add(images[keyOf(entry.counters)].sets[entry.counters.set],
                    layout, entry, values);
            }
            if (entry.calibrates() && entry.onGrid)
            {
                addCalibration(
                    calibrations[entry.counters.slice], layout, entry, values);
            }
        });

    std::vector<ImageData> complete;
    for (auto& [key, image] : images)
    {
        if (image.complete())
        {
            image.calibration = calibrations[image.slice];
            complete.push_back(std::move(image));
        }
    }
    return complete;
}

} // namespace mri
