// SPDX-License-Identifier: GPL-3.0-or-later

#include "VelocityEncoding.H"

#include "Error.H"
#include "eigenTypes.H"
#include "mriConstants.H"

#include <numeric>

namespace mri
{
namespace
{

//- Of a direction that is measured, against the best measured, by its squared
//  moment
constexpr double weakestDirection = 1e-3;

Eigen::Matrix3d squareOf(const Vec3& v)
{
    return toEigen(v) * toEigen(v).transpose();
}

//- The projection onto the directions that the basic pairs measure
Eigen::Matrix3d spanOf(const std::vector<VelocityEncoding::Pair>& pairs)
{
    Eigen::Matrix3d sum = Eigen::Matrix3d::Zero();
    for (const VelocityEncoding::Pair& pair : pairs)
    {
        sum += pair.basic ? Eigen::Matrix3d(
                   squareOf(pair.step) / dot(pair.step, pair.step))
                          : Eigen::Matrix3d::Zero();
    }
    return inverseWhereLarge(sum, weakestDirection) * sum;
}

//- For each pair, what a radian adds to the velocity that fits all of them best
std::vector<Vec3>
leastSquares(const std::vector<Vec3>& steps, const Eigen::Matrix3d& span)
{
    Eigen::Matrix3d sum = Eigen::Matrix3d::Zero();
    for (const Vec3& step : steps)
    {
        sum += span * squareOf(step) * span;
    }
    const Eigen::Matrix3d inverse = inverseWhereLarge(sum, 1e-9);
    std::vector<Vec3> weights;
    weights.reserve(steps.size());
    for (const Vec3& step : steps)
    {
        weights.push_back(toVec3(inverse * toEigen(step) / -twoPi));
    }
    return weights;
}

} // namespace

VelocityEncoding::VelocityEncoding(const ScanLayout& layout)
{
    joinSets(layout.momentSteps);
    weighPairs(layout.momentSteps);
    nameComponents(layout.image);
}

void VelocityEncoding::joinSets(const std::vector<Vec3>& moments)
{
    // Of pairs that differ alike, to the rounding of a file, the first is taken
    std::vector<std::size_t> group(moments.size());
    std::iota(group.begin(), group.end(), 0);
    std::vector<Vec3> steps;
    while (pairs.size() + 1 < moments.size())
    {
        std::optional<Pair> best;
        for (std::size_t from = 0; from < moments.size(); ++from)
        {
            for (std::size_t to = from + 1; to < moments.size(); ++to)
            {
                const Vec3 step = moments[to] - moments[from];
                best = group[from] != group[to]
                               && (!best || mag(step) < 0.99 * mag(best->step))
                           ? Pair{from, to, step}
                           : best;
            }
        }
        std::replace(
            group.begin(), group.end(), std::size_t{group[best->to]},
            std::size_t{group[best->from]});
        const Eigen::Matrix3d span = spanOf(pairs);
        best->basic = mag(best->step) > 0.01
                      && mag(best->step - toVec3(span * toEigen(best->step)))
                             > 0.1 * mag(best->step);
        best->guess = leastSquares(steps, span);
        steps.push_back(best->step);
        pairs.push_back(*best);
    }
}

void VelocityEncoding::weighPairs(const std::vector<Vec3>& moments)
{
    // Every set is as noisy as any other, so the fit is about their mean
    std::vector<Vec3> centred = moments;
    const Vec3 sum = std::accumulate(moments.begin(), moments.end(), Vec3{});
    for (Vec3& moment : centred)
    {
        moment += (-1.0 / sizeOf(moments)) * sum;
    }
    perRadian_ = leastSquares(centred, spanOf(pairs));

    // A pair's phase is in that of every set on its far side
    for (Pair& pair : pairs)
    {
        std::vector<bool> beyond(moments.size());
        beyond[pair.to] = true;
        for (std::size_t pass = 0; pass < pairs.size() * pairs.size(); ++pass)
        {
            const Pair& other = pairs[pass % pairs.size()];
            if (&other != &pair && (beyond[other.from] || beyond[other.to]))
            {
                beyond[other.from] = beyond[other.to] = true;
            }
        }
        for (std::size_t set = 0; set < moments.size(); ++set)
        {
            pair.perRadian += beyond[set] ? perRadian_[set] : Vec3{};
        }
    }
}

void VelocityEncoding::nameComponents(const ImageGrid& grid)
{
    // What is left of each of the image's axes in the space that is measured
    Eigen::Matrix3d projection = spanOf(pairs);
    const char* const names[] = {"read", "phase", "slice"};
    for (int axis = 0; axis < 3; ++axis)
    {
        const Eigen::Vector3d part = projection * toEigen(grid.direction(axis));
        if (part.norm() < 0.5)
        {
            continue;
        }
        const Eigen::Vector3d direction = part.normalized();
        projection -= direction * direction.transpose();
        double steepest = 0;
        for (const Pair& pair : pairs)
        {
            steepest = std::max(
                steepest,
                pair.basic ? std::abs(dot(pair.step, toVec3(direction))) : 0);
        }
        components.push_back(
            {part.norm() > 0.999 ? names[axis]
                                 : text("oblique", components.size() + 1),
             toVec3(direction), 0.5 / steepest});
    }
}

Vec3 VelocityEncoding::velocity(std::vector<double>& phases) const
{
    Vec3 sum;
    for (std::size_t n = 0; n < pairs.size(); ++n)
    {
        if (!pairs[n].basic)
        {
            Vec3 guess;
            for (std::size_t earlier = 0; earlier < n; ++earlier)
            {
                guess += phases[earlier] * pairs[n].guess[earlier];
            }
            const double expected = -twoPi * dot(pairs[n].step, guess);
            phases[n] = expected + std::remainder(phases[n] - expected, twoPi);
        }
        sum += phases[n] * pairs[n].perRadian;
    }
    return sum;
}

Vec3 VelocityEncoding::measurable(const Vec3& velocity) const
{
    Vec3 part;
    for (const auto& component : components)
    {
        part += dot(velocity, component.direction) * component.direction;
    }
    return part;
}

double VelocityEncoding::safeSpeed() const
{
    double speed = unlimited;
    for (const Pair& pair : pairs)
    {
        speed = pair.basic ? std::min(speed, 0.5 / mag(pair.step)) : speed;
    }
    return speed;
}

bool VelocityEncoding::aliases(const Vec3& velocity) const
{
    return std::any_of(
        pairs.begin(), pairs.end(),
        [&](const Pair& pair)
        { return pair.basic && std::abs(dot(pair.step, velocity)) > 0.5; });
}

} // namespace mri
