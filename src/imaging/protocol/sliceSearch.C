// SPDX-License-Identifier: GPL-3.0-or-later

#include "sliceSearch.H"

#include "eigenTypes.H"
#include "lumens.H"

namespace mri
{
namespace
{

//- Three decimals keep the dictionary readable and a straight vessel straight
Vec3 readable(const Vec3& direction)
{
    const auto rounded = [](double value)
    { return std::round(1e3 * value) + 0.0; };
    const Vec3 whole{
        rounded(direction.x), rounded(direction.y), rounded(direction.z)};
    return (1 / mag(whole)) * whole;
}

//- The direction along which the vectors mostly lie, pointing with their sum
template<class Function>
Vec3 principalDirection(const Mesh& mesh, const Function& vectorAt)
{
    Eigen::Matrix3d moments = Eigen::Matrix3d::Zero();
    Vec3 sum;
    for (Index cell = 0; cell < mesh.nCells(); ++cell)
    {
        const Vec3 v = vectorAt(cell);
        const Eigen::Vector3d column = toEigen(v);
        moments += mesh.volume(cell) * column * column.transpose();
        sum += mesh.volume(cell) * v;
    }
    if (moments.isZero(0))
    {
        return {};
    }
    const Eigen::Vector3d axis =
        Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d>(moments)
            .eigenvectors()
            .col(2);

    return (dot(sum, toVec3(axis)) < 0 ? -1 : 1) * readable(toVec3(axis));
}

//- What flows in a slab, weighted towards its middle [m^4/s]
struct SlabFlow
{
    double through = 0;
    double moving = 1e-150;

    SlabFlow(
        const Mesh& mesh, const std::vector<Vec3>& velocity, const Vec3& normal,
        double position, double reach)
    {
        for (Index cell = 0; cell < mesh.nCells(); ++cell)
        {
            const double weight =
                std::max(
                    1
                        - std::abs(dot(mesh.centre(cell), normal) - position)
                              / reach,
                    0.0)
                * mesh.volume(cell);
            through += weight * std::abs(dot(velocity[cell], normal));
            moving += weight * mag(velocity[cell]);
        }
    }

    bool liesAlong() const { return moving > 1e-149 && through < 0.5 * moving; }
};

} // namespace

double bestPosition(
    const Mesh& mesh, const std::vector<Vec3>& velocity, const Vec3& normal,
    const Interval& extent, double thickness)
{
    // Each is a score and a position
    std::pair<double, double> across{0, extent.middle()};
    std::pair<double, double> along = across;
    for (int step = -6; step <= 6; ++step)
    {
        const double position = extent.middle() + 0.05 * step * extent.length();
        const SlabFlow flow(mesh, velocity, normal, position, thickness);
        const double central = 1 - 0.02 * std::abs(step);
        if (flow.liesAlong())
        {
            along = std::max(along, {central * flow.moving, position});
        }
        else if (flow.through > 0)
        {
            across = std::max(
                across, {central * flow.through
                             * std::pow(flow.through / flow.moving, 4),
                         position});
        }
    }

    // A slice along a bent vessel crosses a little of it at its sides
    return across.first > 0.05 * along.first ? across.second : along.second;
}

Vec3 flowDirectionAt(
    const Mesh& mesh, const std::vector<Vec3>& velocity, const Vec3& place)
{
    // The first guess is mostly from the nearest cells. Each plane then gives
    // the mean over its lumen, which an eddy does not mislead.
    std::vector<double> weights(mesh.nCells());
    for (Index cell = 0; cell < mesh.nCells(); ++cell)
    {
        weights[cell] =
            std::pow(1e-3 / (mag(mesh.centre(cell) - place) + 1e-3), 4);
    }
    Vec3 normal = principalDirection(
        mesh, [&](Index cell) { return weights[cell] * velocity[cell]; });
    for (int pass = 0; pass < 3 && !isZero(normal); ++pass)
    {
        Vec3 sum;
        double gross = 0;
        for (const Index cell : lumenAt(mesh, normal, place).cells)
        {
            const double area =
                mesh.volume(cell)
                / std::sqrt(dot(normal, mesh.spread(cell) * normal));
            sum += area * velocity[cell];
            gross += area * mag(velocity[cell]);
        }
        normal =
            mag(sum) > 0.3 * gross ? readable((1 / mag(sum)) * sum) : normal;
    }
    return normal;
}

Tensor3 axesFor(const Vec3& normal)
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

Tensor3 principalAxes(const Mesh& mesh, const std::optional<Vec3>& givenNormal)
{
    Vec3 middle;
    double volume = 0;
    for (Index cell = 0; cell < mesh.nCells(); ++cell)
    {
        middle += mesh.volume(cell) * mesh.centre(cell);
        volume += mesh.volume(cell);
    }
    const auto longestAcross = [&](const Vec3& axis)
    {
        const auto flattened = [&](const Vec3& v)
        { return v - dot(v, axis) * axis; };
        const Vec3 found = flattened(principalDirection(
            mesh, [&](Index cell)
            { return flattened(mesh.centre(cell) - (1 / volume) * middle); }));
        if (mag(found) < 0.5)
        {
            return axesFor(isZero(axis) ? Vec3{0, 0, 1} : axis).x;
        }

        // The sign is that of the largest component, which rounding cannot
        // change
        const double largest = std::max({found.x, found.y, found.z});
        return ((largest < maxMag(found) ? -1 : 1) / mag(found)) * found;
    };
    if (givenNormal)
    {
        const Vec3 normal = (1 / mag(*givenNormal)) * *givenNormal;
        const Vec3 read = longestAcross(normal);
        return {read, cross(normal, read), normal};
    }
    const Vec3 read = longestAcross({});
    const Vec3 phase = longestAcross(read);
    return {read, phase, cross(read, phase)};
}

Vec3 mainDirection(const Mesh& mesh, const std::vector<Vec3>& velocity)
{
    return principalDirection(mesh, [&](Index cell) { return velocity[cell]; });
}

bool runsWithin(
    const Mesh& mesh, const std::vector<Vec3>& velocity, const Vec3& normal,
    double position, double reach)
{
    return SlabFlow(mesh, velocity, normal, position, reach).liesAlong();
}

} // namespace mri
