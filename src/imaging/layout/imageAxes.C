// SPDX-License-Identifier: GPL-3.0-or-later

#include "imageAxes.H"

#include "eigenTypes.H"

namespace mri
{
namespace
{

//- Of unit length, with its largest component positive
Vec3 upright(const Vec3& v)
{
    return ((std::max({v.x, v.y, v.z}) < maxMag(v) ? -1 : 1) / mag(v)) * v;
}

bool isAxis(const Vec3& direction)
{
    return maxMag(direction) > 1 - 2e-6;
}

//- That of straight readouts, if they all share it; otherwise zero
Vec3 commonDirection(const std::vector<Acquisition>& readouts, double noise)
{
    const Vec3 sweep = sweepOf(readouts.front());
    if (mag(sweep) <= noise)
    {
        return {};
    }
    const Vec3 direction = upright(sweep);
    const auto strays = [&](const Acquisition& readout)
    {
        const Vec3 third =
            readout.k(readout.window().nSamples / 3) - readout.k(0);
        return std::max(
                   mag(cross(sweepOf(readout), direction)),
                   mag(cross(third, direction)))
               > noise;
    };
    return std::any_of(readouts.begin(), readouts.end(), strays) ? Vec3{}
                                                                 : direction;
}

//- That of the plane in which all samples lie, or else of the slab; or zero
Vec3 normalOf(const std::vector<Acquisition>& readouts, double noise)
{
    const Vec3 origin = readouts.front().k(0);
    Eigen::Matrix3d moments = Eigen::Matrix3d::Zero();
    for (const Acquisition& readout : readouts)
    {
        for (const Index thirds : {0, 1, 2, 3})
        {
            const Eigen::Vector3d k = toEigen(
                readout.k((readout.window().nSamples - 1) * thirds / 3)
                - origin);
            moments += k * k.transpose() / (4.0 * sizeOf(readouts));
        }
    }
    const Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver(moments);
    if (solver.eigenvalues()[0] < noise * noise / 4
        && solver.eigenvalues()[1] > noise * noise)
    {
        return upright(toVec3(Eigen::Vector3d(solver.eigenvectors().col(0))));
    }
    const Vec3 gradient = readouts.front().excitation
                              ? sliceGradientOf(readouts.front())
                              : Vec3{};
    return isZero(gradient) ? gradient : upright(gradient);
}

//- The shortest step across the readouts from the first line to another
Vec3 nearestLine(
    const std::vector<Acquisition>& readouts, const Vec3& read, double noise)
{
    Vec3 nearest;
    for (const Acquisition& readout : readouts)
    {
        Vec3 step = readout.k(0) - readouts.front().k(0);
        step = step - dot(step, read) * read;
        nearest =
            mag(step) > noise
                    && (isZero(nearest) || mag(step) < mag(nearest) - noise)
                ? step
                : nearest;
    }
    return nearest;
}

} // namespace

std::optional<Tensor3>
tiltedAxes(const std::vector<Acquisition>& readouts, double noise)
{
    Vec3 read = commonDirection(readouts, noise);
    Vec3 normal = normalOf(readouts, noise);
    if (!isZero(read) && (isZero(normal) || std::abs(dot(read, normal)) > 0.01))
    {
        const Vec3 step = nearestLine(readouts, read, noise);
        if (isZero(step) || isAxis(read))
        {
            return {};
        }
        normal = upright(cross(read, step));
    }
    if (isZero(normal) || (isAxis(normal) && (isZero(read) || isAxis(read))))
    {
        return {};
    }
    read = !isZero(read)              ? read
           : std::abs(normal.x) < 0.9 ? Vec3{1, 0, 0}
                                      : Vec3{0, 1, 0};
    read = upright(read - dot(read, normal) * normal);
    const Vec3 phase = upright(cross(normal, read));
    return Tensor3{read, phase, cross(read, phase)};
}

} // namespace mri
