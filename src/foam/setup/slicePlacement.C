// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "cellShape.H"
#include "mriConstants.H"
#include "slicePlacement.H"

#include <Eigen/Eigenvalues>

namespace Foam
{
namespace
{

using mri::Index;
using mri::Vec3;

struct interval
{
    scalar low = mri::unlimited;
    scalar high = -mri::unlimited;

    void include(scalar value)
    {
        low = min(low, value);
        high = max(high, value);
    }

    scalar length() const { return high - low; }

    scalar middle() const { return (low + high) / 2; }
};

//- Along an axis, of the face centres that pass a test
template<class Test>
interval extentOf(const mri::Mesh& mesh, const Vec3& axis, const Test& counts)
{
    interval extent;
    for (Index facei = 0; facei < mesh.nFaces(); ++facei)
    {
        const Vec3 centre = mesh.face(facei).centre;
        if (counts(centre))
        {
            extent.include(dot(centre, axis));
        }
    }
    return extent;
}

//- The direction along which the vectors mostly lie, pointing with their sum
template<class Function>
Vec3 principalDirection(const mri::Mesh& mesh, const Function& vectorAt)
{
    Eigen::Matrix3d moments = Eigen::Matrix3d::Zero();
    Vec3 sum;
    for (Index celli = 0; celli < mesh.nCells(); ++celli)
    {
        const Vec3 v = vectorAt(celli);
        const Eigen::Vector3d column(v.x, v.y, v.z);
        moments += mesh.volume(celli) * column * column.transpose();
        sum += mesh.volume(celli) * v;
    }
    if (moments.isZero(0))
    {
        return {};
    }
    const Eigen::Vector3d axis =
        Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d>(moments)
            .eigenvectors()
            .col(2);

    // Three decimals keep the dictionary readable and a straight vessel
    // straight
    const auto rounded = [](scalar value)
    { return std::round(1e3 * value) + 0.0; };
    const Vec3 direction{
        rounded(axis.x()), rounded(axis.y()), rounded(axis.z())};
    return ((dot(sum, direction) < 0 ? -1 : 1) / mag(direction)) * direction;
}

//- Where, in the middle part of the vessel, most flows squarely through a slab
scalar bestPosition(
    const mri::Mesh& mesh, const std::vector<Vec3>& velocity,
    const Vec3& normal, const interval& extent, scalar thickness)
{
    scalar best = extent.middle();
    scalar bestScore = 0;
    for (int step = -6; step <= 6; ++step)
    {
        const scalar position = extent.middle() + 0.05 * step * extent.length();
        scalar through = 0;
        scalar moving = ROOTVSMALL;
        for (Index celli = 0; celli < mesh.nCells(); ++celli)
        {
            const scalar weight =
                max(1
                        - mag(dot(mesh.centre(celli), normal) - position)
                              / thickness,
                    0.0)
                * mesh.volume(celli);
            through += weight * dot(velocity[celli], normal);
            moving += weight * mag(velocity[celli]);
        }
        const scalar score =
            mag(through) * pow4(through / moving) * (1 - 0.02 * std::abs(step));
        if (score > bestScore)
        {
            bestScore = score;
            best = position;
        }
    }
    return best;
}

mri::Tensor3 axesFor(const Vec3& normal)
{
    Vec3 read{1, 0, 0};
    for (const Vec3& candidate : {Vec3{0, 1, 0}, Vec3{0, 0, 1}})
    {
        read =
            std::abs(dot(candidate, normal)) < std::abs(dot(read, normal)) - 0.2
                ? candidate
                : read;
    }
    read = read - dot(read, normal) * normal;
    read = (1 / mag(read)) * read;
    return {read, cross(normal, read), normal};
}

//- Up, to two digits
scalar roundedUp(scalar value)
{
    const scalar unit = std::pow(10.0, std::floor(std::log10(value)) - 1);
    return unit * std::ceil(value / unit - 1e-9);
}

} // namespace

slicePlacement::slicePlacement(
    const setupOptions& options, const mri::Mesh& mesh,
    const std::vector<Vec3>& velocity)
{
    const auto all = [](const Vec3&) { return true; };
    Vec3 normal = options.normal
                      ? toVec3(normalised(*options.normal))
                      : principalDirection(
                          mesh, [&](Index celli) { return velocity[celli]; });
    if (isZero(normal))
    {
        const Vec3 middle{
            extentOf(mesh, {1, 0, 0}, all).middle(),
            extentOf(mesh, {0, 1, 0}, all).middle(),
            extentOf(mesh, {0, 0, 1}, all).middle()};
        normal = principalDirection(
            mesh, [&](Index celli) { return mesh.centre(celli) - middle; });
    }
    geometry.axes = axesFor(isZero(normal) ? Vec3{0, 0, 1} : normal);
    normal = geometry.axes.z;

    const mri::MeshMeasures measures(mesh, mri::Communicator());
    const interval length = extentOf(mesh, normal, all);
    thickness = options.thickness.value_or(roundedUp(min(
        max(5e-3, 5 * measures.phaseAcrossCell(normal)), length.length() / 3)));
    const scalar position =
        options.centre
            ? dot(toVec3(*options.centre), normal)
            : bestPosition(mesh, velocity, normal, length, thickness);
    if (position < length.low || position > length.high)
    {
        throw mri::Error(
            "the slice misses the mesh: -centre, in metres, lies ", position,
            " along the normal, and the mesh from ", length.low, " to ",
            length.high);
    }

    // Spins carry their excitation some way beyond the slice
    const scalar reach =
        max(2 * thickness, 2 * measures.phaseAcrossCell(normal));
    const auto near = [&](const Vec3& r)
    { return std::abs(dot(r, normal) - position) <= reach; };
    geometry.centre = position * normal;
    for (const int n : {0, 1})
    {
        const Vec3& axis = n ? geometry.axes.y : geometry.axes.x;
        const interval width = extentOf(mesh, axis, near);
        if (width.length() < 0)
        {
            throw mri::Error(
                "the slice misses the mesh; choose another -centre");
        }
        const scalar middle = options.centre
                                  ? dot(toVec3(*options.centre), axis)
                                  : width.middle();
        geometry.centre += middle * axis;
        fieldOfView[n] = roundedUp(
            max(2.5 * max(width.high - middle, middle - width.low),
                1.1 * matrix * measures.phaseAcrossCell(axis)));
    }
    if (max(fieldOfView[0], fieldOfView[1])
        < 2 * min(fieldOfView[0], fieldOfView[1]))
    {
        fieldOfView[0] = fieldOfView[1] = max(fieldOfView[0], fieldOfView[1]);
    }

    scalar fastest = ROOTVSMALL;
    scalar volume = ROOTVSMALL;
    for (Index celli = 0; celli < mesh.nCells(); ++celli)
    {
        fastest = max(fastest, mag(velocity[celli]));
        if (near(mesh.centre(celli)))
        {
            speedShare = max(speedShare, mag(velocity[celli]));
            meanSpeed +=
                mesh.volume(celli) * std::abs(dot(velocity[celli], normal));
            volume += mesh.volume(celli);
        }
    }
    speedShare /= fastest;
    meanSpeed /= volume;
}

} // namespace Foam
