// SPDX-License-Identifier: GPL-3.0-or-later

#include "TissueGrid.H"

#include "Error.H"
#include "SequenceSummary.H"
#include "SignalZone.H"
#include "spoiling.H"

#include <map>
#include <set>

namespace mri
{
namespace
{

constexpr std::array<double Vec3::*, 3> components{
    &Vec3::x, &Vec3::y, &Vec3::z};

//- The heights along the normal that the pulses tip [m]. The detail of their
//  profiles is added to that given.
Interval excitedBy(
    const Sequence& sequence, const Tensor3& axes, double offResonance,
    double& detail)
{
    // The profile of saturated tissue is sharper than the pulse's own
    constexpr double sharper = 1.5;
    constexpr double weakest = 0.005;
    std::map<const PulseShape*, double> reaches;
    Interval heights;
    double ofProfiles = 0;
    for (Index n = 0; n < sequence.size(); ++n)
    {
        const Block& block = sequence[n];
        if (!block.pulse)
        {
            continue;
        }
        const PulseShape* const shape = block.pulse->shape.get();
        if (!reaches.count(shape))
        {
            reaches[shape] = PulseSpectrum(*shape).reach(weakest);
        }
        const double slope = gammaProton * dot(steadyGradient(block), axes.z);
        const double centre =
            slope != 0 ? twoPi * block.pulse->frequency / slope : 0;
        heights.include(Interval{centre, centre}.widened(
            slope != 0
                ? (reaches[shape] + twoPi * offResonance) / std::abs(slope)
                : unlimited));
        ofProfiles = std::max(ofProfiles, detailOfProfile(block, axes).z);
    }

    // Borders of the tissue bring back what a weak spoiler has wound, so its
    // first few orders are resolved too
    const double spoiler = std::abs(dot(spoilerOfTrain(sequence), axes.z));
    detail = std::max(
        {detail, sharper * ofProfiles,
         spoiler < 3 * ofProfiles ? detail / 2 + 3 * spoiler : 0});
    return heights;
}

//- The field of view on an axis if all samples are evenly spaced on it, and
//  else zero [m]
double fieldOfViewOn(const Vec3& axis, const Sequence& sequence, double reach)
{
    // No voxel's phase may be off by more [cycles]
    constexpr double tolerance = 1e-3;
    std::set<long> rounded;
    std::vector<double> waves;
    forEachAcquisition(
        sequence,
        [&](const Acquisition& readout)
        {
            const Index last = readout.window().nSamples - 1;
            for (const Index sample : {0, std::min(1, last), last / 2, last})
            {
                const double wave = dot(readout.k(sample), axis);
                if (rounded.insert(std::lround(wave * reach / tolerance))
                        .second)
                {
                    waves.push_back(wave);
                }
            }
        });
    std::sort(waves.begin(), waves.end());
    double gap = unlimited;
    for (std::size_t n = 1; n < waves.size(); ++n)
    {
        const double apart = waves[n] - waves[n - 1];
        gap = apart * reach > 4 * tolerance ? std::min(gap, apart) : gap;
    }
    if (gap == unlimited)
    {
        return 0;
    }
    const double span = waves.back() - waves.front();
    const double step = span / std::round(span / gap);
    const auto isOn = [&](double wave)
    {
        return std::abs(std::remainder(wave - waves.front(), step)) * reach
               < tolerance;
    };
    return std::all_of(waves.begin(), waves.end(), isOn) ? 1 / step : 0;
}

} // namespace

std::string obstacleToTissueMaps(const Sequence& sequence)
{
    const Vec3 normal = sliceAxesOf(sequence).z;
    for (Index n = 0; n < sequence.size(); ++n)
    {
        const Block& block = sequence[n];
        if (!block.pulse)
        {
            continue;
        }
        const Pulse& pulse = *block.pulse;
        bool selectsAlongNormal = true;
        forEachRamp(
            sequence, {n, pulse.delay + timeTolerance},
            {n, pulse.end() - timeTolerance},
            [&](const Ramp& ramp)
            {
                const auto isAlong = [&](const Vec3& G)
                { return mag(cross(G, normal)) <= 1e-4 * mag(G) + 1e-9; };
                selectsAlongNormal = selectsAlongNormal && isAlong(ramp.first)
                                     && isAlong(ramp.last);
            });
        if (!selectsAlongNormal)
        {
            return text(
                "all pulses must select along one direction, but that at ",
                sequence.startTime(n), " s selects along another");
        }
        if (block.readout && block.readout->sampleTime(0) < pulse.end())
        {
            return text(
                "a block's samples must come after its pulse, but at ",
                sequence.startTime(n), " s they do not");
        }
    }
    return "";
}

Index fastFourierSize(double least)
{
    for (auto size = static_cast<Index>(4 * std::ceil(least / 4 - 1e-6));;
         size += 4)
    {
        Index rest = std::max(size, 4);
        for (const Index factor : {2, 3, 5})
        {
            while (rest % factor == 0)
            {
                rest /= factor;
            }
        }
        if (rest == 1)
        {
            return std::max(size, 4);
        }
    }
}

double TissueGrid::spreadOf(const StrayPhase& phase, bool withinLayers) const
{
    // Beyond this, two phases are as unrelated
    constexpr double most = 1.4;
    double squares = 0;
    for (const Vec3& corner : cornersOfUnitCube)
    {
        const auto on = [this](int axis, double side)
        { return (axes[axis].count - 1) * (0.2 + 0.6 * side); };
        squares += std::pow(
            phase.at(placeOf(
                {on(0, corner.x), on(1, corner.y),
                 on(2, withinLayers ? 0.5 : corner.z)}))
                - phase.at(middle()),
            2);
    }
    return std::min(std::sqrt(squares / cornersOfUnitCube.size()), most);
}

void TissueGrid::findReadAxis(
    const Sequence& sequence, const Vec3& shift,
    std::array<Interval, 3>& extent)
{
    std::array<Interval, 2> passed;
    forEachAcquisition(
        sequence,
        [&](const Acquisition& acquisition)
        {
            const Readout& readout = acquisition.window();
            const Vec3 gradient =
                directions
                * acquisition.block->gradient.at(readout.sampleTime(0)).value;
            const bool isSteady = acquisition.block->hasConstantGradient(
                readout.sampleTime(0),
                readout.sampleTime(readout.nSamples - 1));
            for (const int axis : {0, 1})
            {
                const double slope = gammaBar * gradient.*components[axis];
                const bool readsAlong =
                    isSteady
                    && std::abs(slope) > (1 - 1e-9) * gammaBar * mag(gradient);
                const double centre =
                    readsAlong ? readout.frequency / slope : 0;
                passed[axis].include(Interval{centre, centre}.widened(
                    readsAlong ? 0.5 / std::abs(slope * readout.dwell)
                               : unlimited));
            }
        });
    for (const int axis : {0, 1})
    {
        const double travel = std::abs(shift.*components[axis]);
        const Interval moved = extent[axis].widened(travel);
        if (travel > 0
            && (moved.low < passed[axis].low || moved.high > passed[axis].high))
        {
            oversampling = 2;
            readAxis_ = axis;
            passed[axis] = passed[axis].widened(std::min(
                travel + 0.05 * passed[axis].length(),
                passed[axis].length() / 2));
        }
        extent[axis] = extent[axis].within(passed[axis]);
    }
}

TissueGrid::TissueGrid(
    const Anatomy& anatomy, const Sequence& sequence,
    const Breathing& breathing)
    : directions(sliceAxesOf(sequence))
{
    if (const std::string obstacle = obstacleToTissueMaps(sequence);
        !obstacle.empty())
    {
        throw Error("for this tissue, ", obstacle);
    }
    std::array<Interval, 3> extent;
    for (const Vec3& corner : anatomy.corners())
    {
        for (const int axis : {0, 1, 2})
        {
            extent[axis].include((directions * corner).*components[axis]);
        }
    }
    const Vec3 shift = directions * breathing.amplitude;
    Vec3 detail = sampledDetailOf(sequence, directions);
    Interval heights = excitedBy(
        sequence, directions, anatomy.largestOffResonance(), detail.z);
    heights.include({heights.low - shift.z, heights.high - shift.z});
    extent[2] = extent[2].within(heights);
    findReadAxis(sequence, shift, extent);

    double nVoxels = 1;
    for (const int n : {0, 1, 2})
    {
        constexpr double fewestVoxels = 32;
        Axis& axis = axes[n];
        const double length = std::max(extent[n].length(), 1e-9);
        axis.spacing = std::min(
            pi / (2 * detail.*components[n] + 1e-30), length / fewestVoxels);
        const double view =
            n == 2 ? 0
                   : (n == readAxis_ ? oversampling : 1)
                         * fieldOfViewOn(
                             n == 0 ? directions.x : directions.y, sequence,
                             std::max(-extent[n].low, extent[n].high));
        if (view > 0 && view < 8 * length)
        {
            axis.nToFold = fastFourierSize(view / axis.spacing);
            axis.spacing = view / axis.nToFold;
        }
        const double count = extent[n].length() > 0
                                 ? std::ceil(length / axis.spacing - 1e-6)
                                 : 0;
        nVoxels *= count;
        axis.count = static_cast<Index>(std::min(count, 1e9));
        axis.first =
            count > 0 ? extent[n].middle() - (count - 1) / 2 * axis.spacing : 0;
        axis.band = (n == 2 ? 0.9 : 0.75) * pi / axis.spacing;
    }
    constexpr double mostVoxels = 3e8;
    if (nVoxels > mostVoxels)
    {
        throw Error(
            "the tissue that this scan excites would need ", nVoxels,
            " voxels; at most ", mostVoxels,
            " are allowed. Crop the maps, or use larger voxels in the scan");
    }
}

} // namespace mri
