// SPDX-License-Identifier: GPL-3.0-or-later

#include "Encodings.H"

#include "momentClusters.H"

#include <map>

namespace mri
{
namespace
{

//- The readouts of one excitation that have one encoding
struct Shot
{
    ReadoutList readouts;

    //- Of the first echo's, that nearest the centre of k-space
    const Acquisition* central = nullptr;

    double echoTime() const
    {
        return central->time(central->centreSample) - central->excited;
    }

    double offCentre() const { return mag(central->k(central->centreSample)); }
};

std::vector<Shot> shotsOf(const ReadoutList& imaging)
{
    std::vector<Shot> shots;
    forEachTrain(
        imaging,
        [&](auto first, auto last)
        {
            std::map<int, Shot> bySet;
            for (; first != last; ++first)
            {
                Shot& shot = bySet[(*first)->counters.set];
                shot.readouts.push_back(*first);
                const Acquisition& readout = (*first)->acquisition;
                if (!shot.central
                    || ((*first)->counters.contrast
                            == shot.readouts.front()->counters.contrast
                        && mag(readout.k(readout.centreSample))
                               < shot.offCentre() - 0.5))
                {
                    shot.central = &readout;
                }
            }
            for (auto& [set, shot] : bySet)
            {
                shots.push_back(std::move(shot));
            }
        });
    return shots;
}

std::vector<ShotMoment>
momentsOf(const std::vector<Shot>& shots, const KSpaceGrid& grid)
{
    std::map<std::vector<long>, Index> paths;
    std::vector<ShotMoment> moments;
    for (const Shot& shot : shots)
    {
        const Acquisition& central = *shot.central;
        const int polarity = polarityOf(central, *shots.front().central);
        std::vector<long> path{polarity, shot.readouts.front()->counters.slice};
        for (const PlacedReadout* end :
             {shot.readouts.front(), shot.readouts.back()})
        {
            const std::array<long, 6> place =
                grid.cartesian ? std::array<
                    long,
                    6>{end->counters.line, end->counters.partition, end->reversed}
                               : coarsePath(end->acquisition);
            path.insert(path.end(), place.begin(), place.end());
        }
        const Vec3 k = 0.1 * grid.inSteps(central.k(central.centreSample));
        const Vec3 sweep = sweepOf(central);
        const Vec3 direction = (1 / (mag(sweep) + 1e-30)) * sweep;
        moments.push_back(
            {central.firstMoment,
             paths.try_emplace(path, sizeOf(paths)).first->second,
             {k.x, k.y, k.z, direction.x, direction.y, direction.z,
              1.0 * polarity},
             shot.readouts.front()->counters.set});
    }
    return moments;
}

//- Number the sets from zero, in the order of their labels; returns their
//  number
Index renumber(std::vector<ShotMoment>& moments)
{
    std::map<int, int> numbers;
    for (const ShotMoment& moment : moments)
    {
        numbers[moment.set];
    }
    int next = 0;
    for (auto& [label, number] : numbers)
    {
        number = next++;
    }
    for (ShotMoment& moment : moments)
    {
        moment.set = numbers[moment.set];
    }
    return next;
}

//- For each set, its shot nearest the centre of k-space
std::map<int, const Shot*> centralShots(
    const std::vector<Shot>& shots, const std::vector<ShotMoment>& moments)
{
    std::map<int, const Shot*> central;
    for (std::size_t n = 0; n < shots.size(); ++n)
    {
        const Shot*& best =
            central.try_emplace(moments[n].set, &shots[n]).first->second;
        best =
            shots[n].offCentre() < best->offCentre() - 0.5 ? &shots[n] : best;
    }
    return central;
}

//- Why sets that were found from the moments are no velocity encodings, or null
const char* doubtAbout(
    const std::vector<Shot>& shots, const std::vector<ShotMoment>& moments,
    const KSpaceGrid& grid)
{
    const std::map<int, const Shot*> central = centralShots(shots, moments);
    const Shot& first = *central.at(0);
    const Vec3 sweep = sweepOf(*first.central);
    for (const auto& [set, shot] : central)
    {
        const Vec3 step =
            shot->central->firstMoment - first.central->firstMoment;
        if (std::abs(shot->echoTime() - first.echoTime())
                > 2 * first.central->window().dwell + 2e-5
            && mag(cross(step, sweep)) < smallestMomentStep * mag(sweep))
        {
            return "The first moments differ only as the echo times do, so no "
                   "velocity map is made.";
        }
        if (grid.cartesian
            && shot->offCentre()
                   > first.offCentre()
                         + 4 * std::max(grid.step[1], grid.step[2]))
        {
            return "The first moments differ between parts of k-space, which "
                   "is no encoding, so no velocity map is made.";
        }
    }
    return nullptr;
}

double leadOf(
    const Sequence& sequence, const std::map<int, const Shot*>& central,
    const std::vector<Vec3>& steps)
{
    const Vec3 reference = halfSecondMoment(sequence, *central.at(0)->central);
    double products = 0;
    double squares = 1e-30;
    for (const auto& [set, shot] : central)
    {
        products += dot(
            halfSecondMoment(sequence, *shot->central) - reference, steps[set]);
        squares += dot(steps[set], steps[set]);
    }
    return std::clamp(
        -products / squares, 0.0, std::max(central.at(0)->echoTime(), 0.0));
}

} // namespace

int polarityOf(const Acquisition& readout, const Acquisition& first)
{
    return dot(sliceGradientOf(readout), sliceGradientOf(first)) < 0;
}

std::array<long, 6> coarsePath(const Acquisition& readout)
{
    const auto coarse = [](double k) { return std::lround(2 * k + 0.1234); };
    const Vec3 first = readout.k(0);
    const Vec3 last = readout.k(readout.window().nSamples - 1);
    return {coarse(first.x), coarse(first.y), coarse(first.z),
            coarse(last.x),  coarse(last.y),  coarse(last.z)};
}

Encodings::Encodings(
    const Sequence& sequence, const KSpaceGrid& grid,
    const ReadoutList& imaging, std::vector<std::string>& notes)
{
    const std::vector<Shot> shots = shotsOf(imaging);
    if (shots.empty())
    {
        return;
    }
    std::vector<ShotMoment> moments = momentsOf(shots, grid);
    const std::vector<int>& pattern = sequence.hints.sets;
    for (std::size_t n = 0; !pattern.empty() && n < moments.size(); ++n)
    {
        moments[n].set = pattern[n % pattern.size()];
    }
    const Index nLabelled = renumber(moments);
    if (pattern.empty()
        && (nLabelled == 1 || nLabelled > 1000 || !setsAreDistinct(moments)))
    {
        const char* doubt =
            findSets(moments) ? doubtAbout(shots, moments, grid)
                              : "The first moments differ from line to line, "
                                "but form no sets, so no velocity map is made. "
                                "If there are encodings, give layout/sets.";
        if (doubt)
        {
            notes.emplace_back(doubt);
            std::for_each(
                moments.begin(), moments.end(),
                [](ShotMoment& moment) { moment.set = 0; });
        }
    }

    for (std::size_t n = 0; n < shots.size(); ++n)
    {
        for (PlacedReadout* readout : shots[n].readouts)
        {
            readout->counters.set = moments[n].set;
        }
    }
    momentSteps = stepsOfSets(moments);
    lead = leadOf(sequence, centralShots(shots, moments), momentSteps);
    if (momentSteps.size() > 1
        && std::all_of(momentSteps.begin(), momentSteps.end(), isZero))
    {
        notes.emplace_back("The sets encode no velocity. The images are of the "
                           "first; the others are in the raw data.");
    }
}

} // namespace mri
