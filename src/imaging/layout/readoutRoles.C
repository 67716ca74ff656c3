// SPDX-License-Identifier: GPL-3.0-or-later

#include "readoutRoles.H"

#include "mriConstants.H"

#include <map>

namespace mri
{
namespace
{

using Kind = Readout::Kind;

//- A readout that moves less in k encodes nothing [cycles/m]
constexpr double shortestSweep = 0.5;

void infer(PlacedReadout& readout, Kind kind)
{
    readout.kind = readout.given ? readout.kind : kind;
}

bool sweeps(const Acquisition& readout)
{
    return mag(sweepOf(readout)) > shortestSweep
           || mag(readout.k(readout.window().nSamples / 2) - readout.k(0))
                  > shortestSweep;
}

//- Among lines, a readout with no gradient is a navigator or a look at the
//  noise
void findPlainReadouts(const ReadoutList& imaging)
{
    const auto nSweeps = std::count_if(
        imaging.begin(), imaging.end(),
        [](const PlacedReadout* readout)
        { return sweeps(readout->acquisition); });
    for (PlacedReadout* readout : imaging)
    {
        if (nSweeps > 1 && !sweeps(readout->acquisition))
        {
            infer(*readout, Kind::navigator);
        }
    }
}

void findLateReadouts(const ReadoutList& imaging)
{
    const auto delayOf = [](const PlacedReadout* readout)
    { return readout->acquisition.time(0) - readout->acquisition.excited; };
    std::vector<double> delays(imaging.size());
    std::transform(imaging.begin(), imaging.end(), delays.begin(), delayOf);
    std::sort(delays.begin(), delays.end());
    for (PlacedReadout* readout : imaging)
    {
        if (delays.size() >= 8
            && delayOf(readout) > 10 * delays[delays.size() * 3 / 4] + 0.02)
        {
            readout->leaveOut(
                "they come far longer after their pulse than the others");
        }
    }
}

//- One image has one orientation, which is the commonest
void findOtherSlices(const ReadoutList& imaging)
{
    std::vector<Vec3> normals;
    std::vector<Index> counts;
    std::vector<std::size_t> normalOf;
    for (const PlacedReadout* readout : imaging)
    {
        const Vec3 gradient = sliceGradientOf(readout->acquisition);
        const Vec3 normal =
            isZero(gradient) ? gradient : (1 / mag(gradient)) * gradient;
        const auto found = std::find_if(
            normals.begin(), normals.end(),
            [&](const Vec3& other) {
                return std::min(mag(other - normal), mag(other + normal))
                       < 0.01;
            });
        normalOf.push_back(found - normals.begin());
        if (found == normals.end())
        {
            normals.push_back(normal);
            counts.push_back(0);
        }
        ++counts[normalOf.back()];

        // So many are those of a 3D scan whose pulses play during its ramps
        if (normals.size() > 64)
        {
            return;
        }
    }
    const std::size_t usual =
        std::max_element(counts.begin(), counts.end()) - counts.begin();
    for (std::size_t n = 0; n < imaging.size(); ++n)
    {
        if (normalOf[n] != usual && counts[usual] > 1)
        {
            imaging[n]->leaveOut(
                "their slice has another orientation than the image's");
        }
    }
}

//- The part of k at a readout's middle that lies across its sweep, in its steps
Vec3 lineOf(const Acquisition& readout)
{
    const Vec3 sweep = sweepOf(readout);
    const Vec3 middle = readout.k(readout.window().nSamples / 2);
    const double squared = dot(sweep, sweep) + 1e-30;
    return (readout.window().nSamples / std::sqrt(squared))
           * (middle - (dot(middle, sweep) / squared) * sweep);
}

bool areOpposite(const PlacedReadout* a, const PlacedReadout* b)
{
    const Vec3 sweep = sweepOf(a->acquisition);
    return a->acquisition.excited == b->acquisition.excited
           && mag(sweep + sweepOf(b->acquisition)) < 0.1 * mag(sweep);
}

bool repeatsLine(const PlacedReadout* a, const PlacedReadout* b)
{
    return areOpposite(a, b)
           && mag(lineOf(a->acquisition) - lineOf(b->acquisition)) < 0.25;
}

//- In an echo-planar scan, echoes that go to and fro on the central line with
//  no blip between them are there to correct the others
void findPhaseNavigators(const ReadoutList& imaging)
{
    const auto blips = [](const PlacedReadout* a, const PlacedReadout* b)
    { return areOpposite(a, b) && !repeatsLine(a, b); };
    const auto firstBlip =
        std::adjacent_find(imaging.begin(), imaging.end(), blips);
    if (firstBlip == imaging.end())
    {
        return;
    }

    // In 3D a train stays in its partition, so only the blips' direction counts
    const Vec3 blip =
        lineOf(firstBlip[1]->acquisition) - lineOf(firstBlip[0]->acquisition);
    const auto offCentre = [&](std::size_t n) {
        return std::abs(dot(lineOf(imaging[n]->acquisition), blip)) / mag(blip);
    };
    std::vector<bool> inRun(imaging.size());
    for (std::size_t n = 1; n < imaging.size(); ++n)
    {
        if (repeatsLine(imaging[n - 1], imaging[n]) && offCentre(n) < 0.25)
        {
            inRun[n - 1] = inRun[n] = true;
        }
    }
    bool centreElsewhere = false;
    for (std::size_t n = 0; n < imaging.size(); ++n)
    {
        centreElsewhere = centreElsewhere || (!inRun[n] && offCentre(n) < 0.75);
    }

    // A train that starts at the centre has its first line at the end of the
    // run
    for (std::size_t n = 0; n < imaging.size(); ++n)
    {
        const bool startsTrain = !centreElsewhere && n + 1 < imaging.size()
                                 && blips(imaging[n], imaging[n + 1])
                                 && offCentre(n + 1) < 8;
        if (inRun[n] && !startsTrain)
        {
            infer(*imaging[n], Kind::navigator);
        }
    }
}

void markPhaseNavigators(std::vector<PlacedReadout>& readouts)
{
    for (std::size_t n = 1; n < readouts.size(); ++n)
    {
        PlacedReadout& a = readouts[n - 1];
        PlacedReadout& b = readouts[n];
        if (a.kind == Kind::navigator && b.kind == Kind::navigator
            && repeatsLine(&a, &b))
        {
            a.correctsPhase = b.correctsPhase = true;
        }
    }
}

} // namespace

std::vector<PlacedReadout> readoutsWithRoles(const Sequence& sequence)
{
    std::vector<PlacedReadout> readouts;
    forEachAcquisition(
        sequence,
        [&](const Acquisition& acquisition)
        {
            readouts.push_back(
                {acquisition, acquisition.window().counters, false,
                 acquisition.window().kind});
        });
    for (const LayoutHints::Range& range : sequence.hints.kinds)
    {
        for (Index n = range.first; n <= range.last; ++n)
        {
            readouts.at(n).kind = range.kind;
            readouts.at(n).given = true;
        }
    }
    for (PlacedReadout& readout : readouts)
    {
        if (!readout.acquisition.excitation && readout.kind != Kind::off)
        {
            readout.kind = Kind::noise;
        }
    }
    for (const auto find :
         {findPlainReadouts, findLateReadouts, findOtherSlices,
          findPhaseNavigators})
    {
        find(imagingOf(readouts));
    }
    markPhaseNavigators(readouts);
    return readouts;
}

} // namespace mri
