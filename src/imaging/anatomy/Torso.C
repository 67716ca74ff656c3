// SPDX-License-Identifier: GPL-3.0-or-later

#include "Torso.H"

#include "GradientEcho.H"

namespace mri
{
namespace
{

//- The numbers of Torso::tissues. Bone gives no signal, as air does.
enum Label : std::uint8_t
{
    none,
    muscle,
    fat,
    lung,
    myocardium,
    blood,
    liver
};

//- An ellipsoid in an adult, from the vessel's middle [mm]
struct Organ
{
    Label label;
    Vec3 centre;
    Vec3 radii;
};

constexpr Vec3 adultReach{170, 115, 200};
constexpr double endless = 1e6;

//- Later ones cover earlier ones
constexpr std::array<Organ, 13> organs{
    {{fat, {}, {adultReach.x, adultReach.y, endless}},
     {muscle, {}, {158, 104, endless}},
     {liver, {35, 8, -190}, {110, 82, 85}},
     {lung, {80, 0, 10}, {58, 78, 135}},
     {lung, {-80, 0, 10}, {58, 78, 135}},
     {lung, {0, 66, 40}, {60, 14, 70}},
     {fat, {-10, 28, -70}, {60, 52, 56}},
     {myocardium, {-10, 28, -70}, {54, 46, 50}},
     {blood, {-10, 28, -70}, {42, 34, 38}},
     {none, {0, 92, 30}, {18, 7, 95}},
     {fat, {0, 92, 30}, {14, 4, 88}},
     {none, {0, -76, 0}, {22, 18, endless}},
     {fat, {0, -76, 0}, {18, 14, endless}}}};

Label labelAt(const Vec3& place)
{
    const auto organ = std::find_if(
        organs.rbegin(), organs.rend(),
        [&](const Organ& one)
        {
            const Vec3 way = place - one.centre;
            return mag(Vec3{
                       way.x / one.radii.x, way.y / one.radii.y,
                       way.z / one.radii.z})
                   < 1;
        });

    // The spine is the last two, and has a disc every 30 mm
    const bool isDisc = organ - organs.rbegin() < 2
                        && std::abs(std::remainder(place.z, 30)) < 3;
    return isDisc ? muscle : organ == organs.rend() ? none : organ->label;
}

} // namespace

static bool isSagittal(const SlicePlacement& slice)
{
    return slice.partitions > 1 || slice.liesAlongFlow;
}

void turnToHead(
    SlicePlacement& slice, const Mesh& mesh, const std::vector<Vec3>& velocity)
{
    Tensor3& axes = slice.geometry.axes;
    Vec3 speeds;
    Vec3 offsets;
    for (Index cell = 0; isSagittal(slice) && cell < mesh.nCells(); ++cell)
    {
        speeds += mesh.volume(cell) * cmptMag(axes * velocity[cell]);
        offsets +=
            mesh.volume(cell) * (mesh.centre(cell) - slice.geometry.centre);
    }
    if (speeds.y > speeds.x)
    {
        axes = {axes.y, -axes.x, axes.z};
        std::swap(slice.matrix[0], slice.matrix[1]);
        std::swap(slice.fieldOfView[0], slice.fieldOfView[1]);
        std::swap(slice.vesselSpan[0], slice.vesselSpan[1]);
    }
    if (dot(offsets, axes.x) < 0)
    {
        axes = {-axes.x, -axes.y, axes.z};
    }
}

Torso::Torso(const Mesh& mesh, const SlicePlacement& slice)
    : placement(slice.geometry)
{
    const Tensor3& axes = slice.geometry.axes;
    if (isSagittal(slice))
    {
        placement.axes = {-axes.z, axes.y, axes.x};
    }

    double volume = 0;
    double area = 0;
    for (Index cell = 0; cell < mesh.nCells(); ++cell)
    {
        volume += mesh.volume(cell);
    }
    for (Index face = 0; face < mesh.nFaces(); ++face)
    {
        area += mesh.face(face).neighbour == Mesh::boundary
                    ? mag(mesh.face(face).area)
                    : 0;
    }

    // In an adult: the aorta's width, and the room for it on the read and the
    // phase axis [m]
    scale = std::max(
        {4 * volume / area / 0.025, slice.vesselSpan[0] / 0.25,
         slice.vesselSpan[1] / 0.12});
}

Vec3 Torso::reach() const
{
    return (1e-3 * scale) * adultReach;
}

void Torso::widen(SlicePlacement& slice) const
{
    // With room for the breath. The receiver leaves out what lies beyond the
    // read axis.
    constexpr double margin = 1.15;
    for (const int n : {0, 1})
    {
        const double voxel = slice.fieldOfView[n] / slice.matrix[n];
        const double count =
            4 * std::ceil(margin * 2 * along(reach(), n) / voxel / 4);
        slice.matrix[n] = static_cast<Index>(
            std::clamp<double>(count, slice.matrix[n], maxMatrix));
        slice.fieldOfView[n] = voxel * slice.matrix[n];
    }
}

NiftiVolume Torso::labels() const
{
    // In an adult [mm]
    constexpr double voxel = 2;
    NiftiVolume volume;
    ImageGrid& grid = volume.grid;
    for (const int n : {0, 1, 2})
    {
        grid.size[n] =
            2 * static_cast<Index>(std::ceil(along(adultReach, n) / voxel)) + 1;
        grid.spacing[n] = 1e-3 * scale * voxel;
    }
    for (std::size_t n = 0; n < grid.nVoxels(); ++n)
    {
        volume.values.push_back(labelAt((1e3 / scale) * grid.centreOf(n)));
    }
    grid = placement.inCase(grid);
    return volume;
}

} // namespace mri
