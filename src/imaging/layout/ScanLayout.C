// SPDX-License-Identifier: GPL-3.0-or-later

#include "ScanLayout.H"
#include "mriConstants.H"

#include <map>

namespace mri
{
namespace
{

//- First moments that differ by less encode no velocity below 50 m/s
constexpr double smallestMomentStep = 0.01;

//- The position of a value in a list, to which it is added if none is near
template<class Value, class Near>
int placeIn(std::vector<Value>& list, const Value& value, const Near& near)
{
    const auto found = std::find_if(
        list.begin(), list.end(),
        [&](const Value& other) { return near(other, value); });
    const auto place = static_cast<int>(found - list.begin());
    if (found == list.end())
    {
        list.push_back(value);
    }
    return place;
}

Vec3 sliceCentre(const Block& excitation)
{
    const Pulse& pulse = *excitation.pulse;
    const Vec3 gradient =
        excitation.gradient.at(pulse.delay + pulse.centre).value;
    return isZero(gradient)
               ? Vec3{}
               : (pulse.frequency / (gammaBar * dot(gradient, gradient)))
                     * gradient;
}

//- All counters but set, average and segment
std::array<int, 6> placeOf(const Counters& c)
{
    return {c.line,     c.partition,    c.slice,
            c.contrast, c.cardiacPhase, c.repetition};
}

} // namespace

ScanLayout::ScanLayout(const Sequence& sequence)
{
    std::vector<Acquisition> acquisitions;
    Counters labelled;
    forEachAcquisition(
        sequence,
        [&](const Acquisition& acquisition)
        {
            const Counters& counters = acquisition.window().counters;
            readouts.push_back({acquisition, counters});
            if (readouts.back().imaging())
            {
                imaging_.push_back(readouts.size() - 1);
                acquisitions.push_back(acquisition);
                labelled.slice |= counters.slice;
                labelled.set |= counters.set;
                labelled.contrast |= counters.contrast;
            }
        });

    kSpace = KSpaceGrid(acquisitions, sequence.fieldOfView);
    countLines(sequence);
    countSlices(labelled.slice);
    countEncodings(labelled.set, labelled.contrast);
    measureMoments();
    placeImage(sequence);
}

void ScanLayout::countLines(const Sequence& sequence)
{
    // Off a grid, a line is known by where it starts and ends
    std::map<std::array<long, 6>, int> shots;
    for (const std::size_t i : imaging_)
    {
        Entry& entry = readouts[i];
        const Vec3 first = entry.acquisition.k(0);
        const Vec3 last =
            entry.acquisition.k(entry.acquisition.window().nSamples - 1);
        if (kSpace.cartesian)
        {
            entry.counters.line = kSpace.indexOf(first, 1);
            entry.counters.partition = kSpace.indexOf(first, 2);
            entry.reversed = kSpace.indexOf(last, 0) < kSpace.indexOf(first, 0);
        }
        else if (!sequence.countsLines)
        {
            const auto coarse = [](double k)
            { return std::lround(2 * k + 0.1234); };
            const std::array key{coarse(first.x), coarse(first.y),
                                 coarse(first.z), coarse(last.x),
                                 coarse(last.y),  coarse(last.z)};
            entry.counters.line =
                shots.try_emplace(key, sizeOf(shots)).first->second;
        }
    }
}

void ScanLayout::countSlices(bool labelled)
{
    const Vec3 normal = kSpace.axes.z;
    std::map<long, Vec3> byPosition;
    const auto position = [&](const Entry& entry)
    {
        return std::lround(
            1e5 * dot(sliceCentre(*entry.acquisition.excitation), normal));
    };
    for (const std::size_t i : imaging_)
    {
        byPosition.emplace(
            position(readouts[i]),
            sliceCentre(*readouts[i].acquisition.excitation));
    }
    for (const std::size_t i : imaging_)
    {
        const auto found = byPosition.find(position(readouts[i]));
        int& slice = readouts[i].counters.slice;
        slice =
            labelled
                ? std::clamp(slice, 0, 65535)
                : static_cast<int>(std::distance(byPosition.begin(), found));
        sliceOffsets.resize(
            std::max<std::size_t>(sliceOffsets.size(), slice + 1));
        sliceOffsets[slice] = dot(found->second, normal) * normal;
    }
}

void ScanLayout::countEncodings(bool labelledSets, bool labelledContrasts)
{
    std::map<std::array<int, 6>, int> echoes;
    double excited = -1;
    std::map<std::array<int, 6>, Vec3> firstMoments;
    std::vector<Vec3> steps;
    std::map<std::pair<std::array<int, 6>, std::pair<int, int>>, int> visits;
    bool labelledRepetitions = false;
    for (const std::size_t i : imaging_)
    {
        labelledRepetitions =
            labelledRepetitions || readouts[i].counters.repetition != 0;
    }

    for (const std::size_t i : imaging_)
    {
        const Acquisition& acquisition = readouts[i].acquisition;
        Counters& counters = readouts[i].counters;
        if (acquisition.excited != excited)
        {
            excited = acquisition.excited;
            echoes.clear();
        }
        if (!labelledContrasts)
        {
            counters.contrast = echoes[placeOf(counters)]++;
        }
        if (!labelledSets)
        {
            const Vec3 step =
                acquisition.firstMoment
                - firstMoments
                      .try_emplace(placeOf(counters), acquisition.firstMoment)
                      .first->second;
            counters.set = placeIn(
                steps, step,
                [](const Vec3& a, const Vec3& b)
                { return mag(a - b) < smallestMomentStep + 0.05 * mag(a); });
        }
        if (!labelledRepetitions)
        {
            counters.repetition =
                visits[{placeOf(counters), {counters.set, counters.average}}]++;
        }
    }
}

void ScanLayout::measureMoments()
{
    std::map<std::array<int, 6>, Vec3> references;
    for (const std::size_t i : imaging_)
    {
        if (readouts[i].counters.set == 0)
        {
            references[placeOf(readouts[i].counters)] =
                readouts[i].acquisition.firstMoment;
        }
    }
    std::vector<double> counts;
    for (const std::size_t i : imaging_)
    {
        const auto reference = references.find(placeOf(readouts[i].counters));
        const int set = readouts[i].counters.set;
        if (reference != references.end() && set >= 0 && set < 1000)
        {
            momentSteps.resize(
                std::max<std::size_t>(momentSteps.size(), set + 1));
            counts.resize(momentSteps.size());
            momentSteps[set] += (1 / ++counts[set])
                                * (readouts[i].acquisition.firstMoment
                                   - reference->second - momentSteps[set]);
        }
    }
    for (Vec3& step : momentSteps)
    {
        step = mag(step) < smallestMomentStep ? Vec3{} : step;
    }
}

void ScanLayout::placeImage(const Sequence& sequence)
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

    const double thickness =
        imaging_.empty()
            ? 0
            : std::abs(
                dot(sliceOf(*readouts[imaging_.front()].acquisition.excitation),
                    kSpace.axes.z));
    const Vec3 given = cmptMag(kSpace.axes * sequence.fieldOfView);
    selective = thickness > 0 || kSpace.size[2] > 1;
    if (kSpace.size[2] == 1 && selective)
    {
        // The nominal thickness, if the pulse bears it out
        encoded.spacing[2] = std::abs(given.z - thickness) < 0.25 * thickness
                                 ? given.z
                                 : thickness;
    }
    if (kSpace.cartesian)
    {
        findShift();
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

void ScanLayout::findShift()
{
    // A receiver whose phase runs as -2 pi k.d centres the image on d
    std::map<std::array<int, 2>, Complex> phasors;
    Complex turns[3];
    for (const std::size_t i : imaging_)
    {
        const Entry& entry = readouts[i];
        const Readout& window = entry.acquisition.window();
        if (entry.counters.slice == readouts[imaging_.front()].counters.slice
            && entry.counters.contrast == 0 && window.nSamples > 1)
        {
            const double perSample =
                (entry.reversed ? -1 : 1)
                * (window.receiverPhase(1) - window.receiverPhase(0));
            const Index toMiddle =
                kSpace.size[0] / 2 - kSpace.indexOf(entry.acquisition.k(0), 0);
            turns[0] += std::polar(1.0, perSample);
            phasors.try_emplace(
                {entry.counters.line, entry.counters.partition},
                std::polar(
                    1.0, window.receiverPhase(0) + toMiddle * perSample
                             - entry.acquisition.excitation->pulse->phase));
        }
    }
    for (const auto& [place, phasor] : phasors)
    {
        for (const int axis : {1, 2})
        {
            const auto next =
                phasors.find({place[0] + (axis == 1), place[1] + (axis == 2)});
            turns[axis] +=
                next == phasors.end() ? 0 : next->second * std::conj(phasor);
        }
    }
    for (int axis = 0; axis < 3; ++axis)
    {
        if (kSpace.size[axis] > 1 && std::abs(turns[axis]) > 0.5)
        {
            encoded.centre +=
                (-std::arg(turns[axis]) / (twoPi * kSpace.step[axis]))
                * encoded.direction(axis);
        }
    }
}

ImageGrid ScanLayout::imageOf(int slice) const
{
    // A slab's partitions are encoded about the image's centre, wherever it is
    ImageGrid grid = image;
    if (kSpace.size[2] == 1)
    {
        grid.centre +=
            sliceOffsets[std::clamp(slice, 0, sizeOf(sliceOffsets) - 1)];
    }
    return grid;
}

} // namespace mri
