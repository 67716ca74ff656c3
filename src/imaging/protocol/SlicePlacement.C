// SPDX-License-Identifier: GPL-3.0-or-later

#include "SlicePlacement.H"

#include "Error.H"
#include "GradientEcho.H"
#include "cellShape.H"
#include "lumens.H"
#include "mriConstants.H"
#include "sliceSearch.H"

namespace mri
{
namespace
{

//- The value of the second digit
double secondDigit(double value)
{
    return std::pow(10.0, std::floor(std::log10(value)) - 1);
}

double roundedUp(double value)
{
    return secondDigit(value) * std::ceil(value / secondDigit(value) - 1e-9);
}

double roundedDown(double value)
{
    return secondDigit(value) * std::floor(value / secondDigit(value) + 1e-9);
}

//- Of an image that holds a vessel wherever it moves. Voxel n/2 is the image's
//  centre, so one side is half a voxel short.
double leastWidth(double span, const SliceWishes& wishes, double voxel)
{
    return span + 2 * wishes.wallTravel + voxel;
}

//- In the middle of a slice and near its two sides; unlimited if there is none
double narrowestLumen(
    const Mesh& mesh, const Vec3& normal, double position, double thickness)
{
    double narrowest = unlimited;
    for (const double offset : {-0.4, 0.0, 0.4})
    {
        // A little off, so that the plane does not lie in a layer of faces
        for (const double width : lumenWidths(
                 mesh, normal, position + (offset + 1.318e-4) * thickness))
        {
            narrowest = std::min(narrowest, width);
        }
    }
    return narrowest;
}

} // namespace

SlicePlacement::SlicePlacement(
    const SliceWishes& wishes, const Mesh& mesh,
    const std::vector<Vec3>& velocity)
    : flat(wishes.flat)
{
    if (wishes.grid)
    {
        copyGrid(*wishes.grid, mesh, velocity);
    }
    else if (wishes.slab)
    {
        SliceWishes ofSlab = wishes;
        if (wishes.isAngiogram && !wishes.normal)
        {
            const Vec3 flow = mainDirection(mesh, velocity);
            ofSlab.normal = isZero(flow) ? principalAxes(mesh, {}).x : flow;
        }
        placeSlab(ofSlab, mesh);
    }
    else
    {
        placeSlice(wishes, mesh, velocity);
    }
    measureFlow(mesh, velocity);
}

void SlicePlacement::copyGrid(
    const ImageGrid& grid, const Mesh& mesh, const std::vector<Vec3>& velocity)
{
    geometry = {grid.centre, grid.axes};
    matrix = {grid.size[0], grid.size[1]};
    partitions = grid.size[2];
    thickness = partitions * grid.spacing[2];
    const double position = dot(grid.centre, grid.axes.z);
    const double reach =
        thickness / 2
        + MeshMeasures(mesh, Communicator()).phaseAcrossCell(grid.axes.z) / 2;
    const auto near = [&](const Vec3& r)
    { return std::abs(dot(r, grid.axes.z) - position) <= reach; };
    bool meetsMesh = true;
    for (const int n : {0, 1})
    {
        fieldOfView[n] = matrix[n] * grid.spacing[n];
        const Interval width = extentOf(mesh, grid.direction(n), near);
        const double middle = dot(grid.centre, grid.direction(n));
        meetsMesh = meetsMesh
                    && width.meets(
                        Interval{middle, middle}.widened(fieldOfView[n] / 2));
        vesselSpan[n] = 2 * std::max(width.high - middle, middle - width.low);
    }
    if (!meetsMesh)
    {
        const Vec3 centre = 1e3 * grid.centre;
        throw Error(
            "the image of -like, about (", centre.x, ' ', centre.y, ' ',
            centre.z,
            ") mm, misses the mesh. The mesh must be in that scan's "
            "coordinates: if its axes are LPS, give -patientAxes LPS. Or move "
            "the image with -centre");
    }
    narrowest =
        partitions > 1
            ? extentOf(
                  mesh, principalAxes(mesh, {}).z,
                  [](const Vec3&) { return true; })
                  .length()
            : narrowestLumen(mesh, grid.axes.z, position, 1e-6 * thickness);
    narrowest = narrowest == unlimited ? 0 : narrowest;
    liesAlongFlow =
        partitions == 1
        && (flat
            || runsWithin(mesh, velocity, grid.axes.z, position, 2 * reach));
}

void SlicePlacement::placeSlab(const SliceWishes& wishes, const Mesh& mesh)
{
    const auto all = [](const Vec3&) { return true; };
    geometry.axes = principalAxes(mesh, wishes.normal);
    std::array<double, 3> span{};
    for (const int n : {0, 1, 2})
    {
        const Vec3 axis =
            std::array{geometry.axes.x, geometry.axes.y, geometry.axes.z}[n];
        const Interval width = extentOf(mesh, axis, all);
        const double middle =
            wishes.centre ? dot(*wishes.centre, axis) : width.middle();
        geometry.centre += middle * axis;
        span[n] = 2 * std::max(width.high - middle, middle - width.low);
    }
    vesselSpan = {span[0], span[1]};
    narrowest = std::min({span[0], span[1], span[2]});

    // Clinical scans of an adult's aorta have voxels of 2.5 mm or less, and
    // angiograms of a millimetre or less
    chooseGrid(
        wishes, roundedDown(std::min(
                    wishes.isAngiogram ? 1e-3 : std::min(2.5e-3, span[0] / 64),
                    narrowest / fewestAcross)));

    // The pulse's profile falls off towards the slab's sides
    const double depth = wishes.thickness.value_or(
        std::max(1.25 * span[2], leastWidth(span[2], wishes, voxel())));
    const double count =
        std::max(2.0, 2 * std::ceil(depth / voxel() / 2 - 1e-9));
    if (count > maxMatrix)
    {
        throw Error(
            "the slab would need ", count, " partitions, and at most ",
            maxMatrix, " are allowed. Raise -voxel");
    }
    partitions = static_cast<Index>(count);
    thickness = count * voxel();
}

void SlicePlacement::placeSlice(
    const SliceWishes& wishes, const Mesh& mesh,
    const std::vector<Vec3>& velocity)
{
    const auto all = [](const Vec3&) { return true; };
    Vec3 normal = wishes.normal ? (1 / mag(*wishes.normal)) * *wishes.normal
                  : wishes.centre
                      ? flowDirectionAt(mesh, velocity, *wishes.centre)
                      : mainDirection(mesh, velocity);
    geometry.axes =
        axesFor(isZero(normal) ? principalAxes(mesh, {}).x : normal);
    normal = geometry.axes.z;

    const MeshMeasures measures(mesh, Communicator());
    const Interval length = extentOf(mesh, normal, all);
    thickness = wishes.thickness.value_or(
        wishes.flat ? 5e-3
                    : roundedUp(std::min(
                        std::max(5e-3, 5 * measures.phaseAcrossCell(normal)),
                        length.length() / 3)));
    const double position =
        wishes.centre ? dot(*wishes.centre, normal)
        : wishes.flat ? length.middle()
                      : bestPosition(mesh, velocity, normal, length, thickness);
    if (position < length.low || position > length.high)
    {
        throw Error(
            "the slice misses the mesh: -centre, in metres, lies ", position,
            " along the normal, and the mesh from ", length.low, " to ",
            length.high);
    }

    // Spins carry their excitation some way beyond the slice
    const double reach =
        std::max(thickness, 2 * measures.phaseAcrossCell(normal));
    const auto near = [&](const Vec3& r)
    { return std::abs(dot(r, normal) - position) <= reach; };
    geometry.centre = position * normal;
    for (const int n : {0, 1})
    {
        const Vec3& axis = n ? geometry.axes.y : geometry.axes.x;
        const Interval width = extentOf(mesh, axis, near);
        const bool beside =
            wishes.flat && wishes.centre
            && std::abs(dot(*wishes.centre, axis) - width.middle())
                   > 2 * width.length();
        if (width.length() < 0 || beside)
        {
            throw Error("the slice misses the mesh; choose another -centre");
        }
        const double middle =
            wishes.centre ? dot(*wishes.centre, axis) : width.middle();
        geometry.centre += middle * axis;
        vesselSpan[n] = 2 * std::max(width.high - middle, middle - width.low);
    }

    // The scan's length goes with the lines, so they cross the shorter side
    if (!wishes.matrix && vesselSpan[1] > 1.1 * vesselSpan[0])
    {
        geometry.axes = {geometry.axes.y, -geometry.axes.x, normal};
        std::swap(vesselSpan[0], vesselSpan[1]);
    }
    liesAlongFlow =
        wishes.flat || runsWithin(mesh, velocity, normal, position, reach);

    // Towards its sides, a slice along a vessel cuts ever narrower strips
    narrowest = narrowestLumen(
        mesh, normal, position + (wishes.flat ? 1e-4 * length.length() : 0),
        liesAlongFlow ? 1e-6 * thickness : thickness);
    if (narrowest == unlimited)
    {
        throw Error("the slice misses the mesh; choose another -centre");
    }
    chooseGrid(
        wishes,
        std::min(roundedDown(narrowest / fewestAcross), wishes.largestVoxel));
}

void SlicePlacement::measureFlow(
    const Mesh& mesh, const std::vector<Vec3>& velocity)
{
    const Vec3& normal = geometry.axes.z;
    const double position = dot(geometry.centre, normal);
    double fastest = 1e-150;
    double volume = 1e-150;
    for (Index cell = 0; cell < mesh.nCells(); ++cell)
    {
        fastest = std::max(fastest, mag(velocity[cell]));
        const double height =
            std::sqrt(12 * dot(normal, mesh.spread(cell) * normal));
        if (std::abs(dot(mesh.centre(cell), normal) - position)
            <= thickness / 2 + height)
        {
            cells.push_back(cell);
            speedShare = std::max(speedShare, mag(velocity[cell]));
        }
        if (std::abs(dot(mesh.centre(cell), normal) - position)
            <= thickness + height)
        {
            meanSpeed +=
                mesh.volume(cell) * std::abs(dot(velocity[cell], normal));
            volume += mesh.volume(cell);
        }
    }
    speedShare /= fastest;
    meanSpeed /= volume;
}

void SlicePlacement::chooseGrid(const SliceWishes& wishes, double usualVoxel)
{
    constexpr double largestMatrix = 256;

    // Blood is displaced in the image, and its edges ring, so a margin is left
    const auto fitting = [this](int n)
    { return 1.15 * std::max(vesselSpan[n], narrowest); };
    const double voxel = wishes.voxel.value_or(std::max(
        usualVoxel,
        roundedUp(std::max(fitting(0), fitting(1)) / largestMatrix)));
    if (wishes.matrix)
    {
        matrix = *wishes.matrix;
        const auto sideOn = [&](int n)
        {
            return std::max(
                fitting(n) / matrix[n],
                leastWidth(vesselSpan[n], wishes, 0) / (matrix[n] - 1));
        };
        const double side =
            wishes.voxel.value_or(roundedUp(std::max(sideOn(0), sideOn(1))));
        fieldOfView[0] = side * matrix[0];
        fieldOfView[1] = side * matrix[1];
        return;
    }
    for (const int n : {0, 1})
    {
        const double width =
            std::max(fitting(n), leastWidth(vesselSpan[n], wishes, voxel));
        const double count =
            std::max(16.0, 4 * std::ceil(width / voxel / 4 - 1e-9));
        if (count > maxMatrix)
        {
            throw Error(
                "-voxel is ", voxel, " m, so the vessel would need ", count,
                " of them across the image. At most ", maxMatrix,
                " are allowed");
        }
        matrix[n] = static_cast<Index>(count);
        fieldOfView[n] = voxel * count;
    }
}

} // namespace mri
