// SPDX-License-Identifier: GPL-3.0-or-later

#include "receiverShift.H"

#include "eigenTypes.H"
#include "mriConstants.H"

#include <map>

namespace mri
{
namespace
{

//- From the receiver's phase within readouts, as far as they move on each axis
Vec3 shiftAlongReadouts(const ReadoutList& imaging, Eigen::Matrix3d& known)
{
    Eigen::Matrix3d normal = Eigen::Matrix3d::Zero();
    Eigen::Vector3d right = Eigen::Vector3d::Zero();
    double squares = 0;
    for (const PlacedReadout* entry : imaging)
    {
        const Readout& window = entry->acquisition.window();
        const double byFrequency = -twoPi * window.frequency * window.dwell;
        for (Index sample = 1; sample < window.nSamples;
             sample += 1 + window.nSamples / 8)
        {
            const double turn =
                byFrequency
                + std::remainder(
                    window.receiverPhase(sample)
                        - window.receiverPhase(sample - 1) - byFrequency,
                    twoPi);
            const Eigen::Vector3d step =
                -twoPi
                * toEigen(
                    entry->acquisition.k(sample)
                    - entry->acquisition.k(sample - 1));
            normal += step * step.transpose();
            right += turn * step;
            squares += turn * turn;
        }
    }
    const Eigen::Matrix3d inverse = inverseWhereLarge(normal, 1e-3);
    known = inverse * normal;
    const Eigen::Vector3d shift = inverse * right;
    return shift.dot(right) > 0.8 * squares ? toVec3(shift) : Vec3{};
}

//- Phasors at their k on one axis, in groups that differ on nothing else
using Lines = std::map<std::array<int, 3>, std::map<double, Complex>>;

//- How well a shift lines the phasors up, from 0 to 1
double agreement(const Lines& groups, double shift)
{
    double sum = 0;
    double most = 0;
    for (const auto& [key, lines] : groups)
    {
        Complex together;
        for (const auto& [k, phasor] : lines)
        {
            together += phasor * std::polar(1.0, twoPi * k * shift);
        }
        sum += std::abs(together);
        most += sizeOf(lines);
    }
    return sum / most;
}

//- From the receiver's phase from line to line; zero if no shift explains it
double shiftAcrossLines(
    const ReadoutList& imaging, const KSpaceGrid& grid, int axis,
    const Vec3& soFar)
{
    Lines groups;
    for (const PlacedReadout* entry : imaging)
    {
        const Acquisition& readout = entry->acquisition;
        const Counters& c = entry->counters;
        const int other = !grid.cartesian ? 0
                          : axis == 1     ? c.partition
                                          : c.line;
        const double k =
            along(grid.axes * readout.k(readout.centreSample), axis);
        groups[{c.slice, c.contrast, other}].try_emplace(
            std::round(100 * k) / 100,
            std::polar(
                1.0, receiverExcess(readout, readout.centreSample, soFar)));
    }

    // Outwards from zero, so that of shifts that serve alike the least is found
    const double spacing = 1 / (grid.step[axis] * grid.size[axis]) / 4;
    double best = 0;
    double bestAgreement = agreement(groups, 0);
    for (Index n = 1; n <= 4 * grid.size[axis] && bestAgreement < 0.9; ++n)
    {
        const Index outwards = (n + 1) / 2;
        const double shift = (n % 2 ? 1 : -1) * outwards * spacing;
        const double found = agreement(groups, shift);
        best = found > bestAgreement ? shift : best;
        bestAgreement = std::max(found, bestAgreement);
    }
    for (int halving = 0; halving < 16 && bestAgreement < 1 - 1e-12; ++halving)
    {
        const double step = std::ldexp(spacing, -halving);
        for (const double shift : {best - step, best + step})
        {
            const double found = agreement(groups, shift);
            best = found > bestAgreement ? shift : best;
            bestAgreement = std::max(found, bestAgreement);
        }
    }
    return bestAgreement > 0.9 ? best : 0;
}

//- Shifts a field of view apart give the same phasors. But if a file has not
//  cut its phases down to one turn, they lie on a line whose slope is the true
//  shift.
std::optional<double>
uncutShift(const ReadoutList& imaging, const Vec3& axis, const Vec3& soFar)
{
    const Acquisition& first = imaging.front()->acquisition;
    const auto along = [&](const Acquisition& readout)
    { return dot(readout.k(0) - first.k(0), axis); };
    const auto excess = [&](const Acquisition& readout) {
        return receiverExcess(readout, 0, soFar)
               - receiverExcess(first, 0, soFar);
    };
    const Acquisition& far =
        (*std::max_element(
             imaging.begin(), imaging.end(),
             [&](const PlacedReadout* a, const PlacedReadout* b) {
                 return std::abs(along(a->acquisition))
                        < std::abs(along(b->acquisition));
             }))
            ->acquisition;
    if (along(far) == 0)
    {
        return {};
    }
    const double slope = excess(far) / along(far);
    const bool straight = std::all_of(
        imaging.begin(), imaging.end(),
        [&](const PlacedReadout* entry)
        {
            return std::abs(
                       excess(entry->acquisition)
                       - slope * along(entry->acquisition))
                   < 0.01;
        });
    return straight ? std::optional(-slope / twoPi) : std::nullopt;
}

} // namespace

double
receiverExcess(const Acquisition& readout, Index sample, const Vec3& centre)
{
    return readout.window().receiverPhase(sample) - readout.spinPhase
           + twoPi * dot(readout.k(sample), centre);
}

Vec3 receiverShift(const ReadoutList& imaging, const KSpaceGrid& grid)
{
    Eigen::Matrix3d known;
    const Vec3 alongReadouts = shiftAlongReadouts(imaging, known);
    const Vec3 axes[] = {grid.axes.x, grid.axes.y, grid.axes.z};
    Vec3 shift = alongReadouts;
    for (int axis = 0; axis < 3; ++axis)
    {
        if (grid.size[axis] > 1 && (known * toEigen(axes[axis])).norm() < 0.5)
        {
            const Vec3 soFar = grid.cartesian ? alongReadouts : shift;
            const std::optional<double> uncut =
                uncutShift(imaging, axes[axis], soFar);
            shift +=
                (uncut ? *uncut : shiftAcrossLines(imaging, grid, axis, soFar))
                * axes[axis];
        }
    }
    return shift;
}

} // namespace mri
