// SPDX-License-Identifier: GPL-3.0-or-later

#include "SignalZone.H"

#include "SequenceSummary.H"
#include "eigenTypes.H"

#include <deque>
#include <map>

namespace mri
{

namespace
{

constexpr Interval everywhere{-unlimited, unlimited};

} // namespace

Tensor3 sliceAxesOf(const Sequence& sequence)
{
    Vec3 normal;
    for (Index block = 0; isZero(normal) && block < sequence.size(); ++block)
    {
        if (sequence[block].pulse
            && !EchoWindow(sequence, block).kappas.empty())
        {
            normal = steadyGradient(sequence[block]);
        }
    }
    Tensor3 axes{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    if (!isZero(normal))
    {
        axes.z = (1 / mag(normal)) * normal;
        const Vec3 start =
            std::abs(axes.z.x) < 0.8 ? Vec3{1, 0, 0} : Vec3{0, 1, 0};
        axes.x =
            toVec3(toEigen(start - dot(start, axes.z) * axes.z).normalized());
        axes.y = cross(axes.z, axes.x);
    }
    return axes;
}

Vec3 sampledDetailOf(const Sequence& sequence, const Tensor3& axes)
{
    Vec3 detail;
    forEachAcquisition(
        sequence,
        [&](const Acquisition& acquisition)
        {
            for (Index sample = 0; sample < acquisition.window().nSamples;
                 ++sample)
            {
                detail = cmptMax(
                    detail, twoPi * cmptMag(axes * acquisition.k(sample)));
            }
        });
    return detail;
}

Vec3 detailOfProfile(const Block& block, const Tensor3& axes)
{
    const Pulse& pulse = *block.pulse;
    return 0.625 * gammaProton * pulse.shape->duration()
           * cmptMag(axes * block.peakGradient(pulse.delay, pulse.end()));
}

SignalZone::SignalZone(
    const Domain& domain, double largestOmega, bool startsTransverse)
    : axes(sliceAxesOf(domain.sequence))
{
    const auto resolved = [&](const Vec3& axis)
    {
        // The middle of the pass band's slope; see Receiver
        return 1.075 * pi / domain.measures.phaseAcrossCell(axis);
    };
    cellBand = {resolved(axes.x), resolved(axes.y), resolved(axes.z)};

    detail = sampledDetailOf(domain.sequence, axes);
    findSlices(domain, largestOmega);
    if (domain.meshMoves())
    {
        // Points belong to the mesh at rest. A live mesh's motion is not known
        // ahead, and its snapshots are to have the same points.
        constexpr double usualLeeway = 0.01;
        const double motion =
            domain.flow.live()
                ? 0
                : dot(cmptMag(axes.z), domain.survey.peak.displacement);
        leeway = std::max(usualLeeway, motion);
        extent = extent.widened(leeway);
        for (Interval& slice : slices_)
        {
            slice = slice.widened(std::max(motion - slice.length() / 4, 0.0));
        }
    }
    if (startsTransverse
        || (domain.flowing() && earlierSignalReturns(domain.sequence)))
    {
        extent = everywhere;
    }
    leeway = extent.high < unlimited ? leeway : unlimited;
}

void SignalZone::findSlices(const Domain& domain, double largestOmega)
{
    const double speed =
        domain.flowing()
            ? std::max(usualSpeed, maxMag(domain.survey.peak.speed))
            : 0;
    std::map<const PulseShape*, std::pair<double, double>> reaches;
    forEachWindow(
        domain.sequence,
        [&](const EchoWindow& window)
        {
            const Block& block = domain.sequence[window.block];
            const Pulse& pulse = *block.pulse;
            if (!reaches.count(pulse.shape.get()))
            {
                const PulseSpectrum spectrum(*pulse.shape);
                reaches[pulse.shape.get()] = {
                    spectrum.reach(0.1), spectrum.reach(0.003)};
            }
            const double core = reaches[pulse.shape.get()].first;
            const double edge = reaches[pulse.shape.get()].second;
            const Vec3 gradient = steadyGradient(block);
            const double slope = gammaProton * dot(gradient, axes.z);

            Interval slice = everywhere;
            Interval reach = everywhere;
            if (std::abs(slope) > (1 - 1e-9) * gammaProton * mag(gradient)
                && core < unlimited)
            {
                const double centre = twoPi * pulse.frequency / slope;
                const auto within = [&](double offset)
                {
                    return Interval{centre, centre}.widened(
                        (offset + largestOmega) / std::abs(slope));
                };
                slice = within(core);

                // A spoiled state takes as many pulses to return as it spent in
                // the slice, so its echo forms at most a slice's width further
                // on
                const double travel =
                    speed > 0 ? 0.75 * slice.length()
                                    + speed * pulse.shape->duration()
                              : 0;
                reach = edge < unlimited
                            ? within(edge).widened(travel + slice.length() / 4)
                            : everywhere;
            }
            extent.include(reach);
            if (window.kappas.empty())
            {
                return;
            }

            // Breathing moves a slice a little from each pulse to the next
            const auto same = [&](const Interval& known)
            {
                return std::abs(known.low - slice.low)
                           + std::abs(known.high - slice.high)
                       <= (slice.high < unlimited ? slice.length() / 32 : 0);
            };
            if (std::none_of(slices_.begin(), slices_.end(), same))
            {
                const bool selects = slice.high < unlimited;
                slices_.push_back(slice);
                selections_.push_back(
                    {PulseSpectrum(*pulse.shape), selects ? slope : 0,
                     selects ? twoPi * pulse.frequency : 0});
            }
            const double duration = pulse.shape->duration();
            detail = cmptMax(detail, detailOfProfile(block, axes));
            longestWindow = std::max(longestWindow, duration + window.length);
            longestFreeTime = std::max(longestFreeTime, window.length);
            nSamples += sizeOf(window.kappas);
            mostSamplesInWindow =
                std::max<double>(mostSamplesInWindow, sizeOf(window.kappas));
        });
}

//- Whether what a pulse excites can be received after later ones without being
//  refocused, as in a balanced scan, and so from anywhere that it has flowed to
bool SignalZone::earlierSignalReturns(const Sequence& sequence) const
{
    constexpr std::size_t mostPulsesBack = 16;
    const Vec3 band = cmptMax(1.05 * detail, cellBand);
    std::deque<Vec3> earlier;
    bool returns = false;
    forEachWindow(
        sequence,
        [&](const EchoWindow& window)
        {
            for (const Vec3& q : earlier)
            {
                returns = returns || window.brings(q, axes, band);
            }
            earlier.emplace_front();
            earlier.resize(std::min(earlier.size(), mostPulsesBack));
            for (Vec3& q : earlier)
            {
                q += window.toNextPulse;
            }
        });
    return returns;
}

double SignalZone::excitation(double height) const
{
    double most = 0;
    for (const auto& [spectrum, slope, frequency] : selections_)
    {
        most = std::max(
            most,
            slope == 0 ? 1 : spectrum.shareAt(slope * height - frequency));
    }
    return most;
}

double SignalZone::density(double height) const
{
    constexpr double least = 0.25;
    double closeness = 0;
    for (const Interval& slice : slices_)
    {
        // A step in the density would alias, so it falls over half a slice
        const double beyond = std::max(slice.low - height, height - slice.high);
        closeness = std::max(
            closeness, std::clamp(1 - 2 * beyond / slice.length(), 0.0, 1.0));
    }
    return least + (1 - least) * closeness * closeness * (3 - 2 * closeness);
}

} // namespace mri
