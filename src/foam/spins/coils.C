// SPDX-License-Identifier: GPL-3.0-or-later

#include "coils.H"

#include "VoxelAverage.H"
#include "caseFields.H"
#include "flows.H"
#include "loopField.H"
#include "nearestCells.H"
#include "readEffects.H"

namespace Foam
{
namespace
{

using mri::Vec3;

//- The field of a loop at a place on the scan's axes; empty for a coil of type
//  field
std::function<Vec3(const Vec3&)>
loopOf(const checkedDict& dict, const mriSettings& settings)
{
    enum class kind
    {
        loop,
        field
    };
    dict.allow({"type", "centre", "normal", "radius", "field"});
    if (dict.choice<kind>(
            "type", {{"loop", kind::loop}, {"field", kind::field}})
        == kind::loop)
    {
        dict.allow({"type", "centre", "normal", "radius"});
        const Vec3 offset = settings.geometry.centre - dict.vec("centre");
        const Vec3 normal = dict.direction("normal");
        const scalar radius = dict.number("radius", {1e-9, 1e3});
        dict.doubt("radius", radius, 2, "metres");
        return [=, axes = settings.geometry.axes](const Vec3& place) {
            return loopField(
                offset + transposeTimes(axes, place), normal, radius);
        };
    }
    return {};
}

template<class Value>
std::vector<Value> extended(
    const mri::StillTissue& tissue, const meshView& view,
    const std::vector<Value>& inMesh)
{
    std::vector<Value> values;
    std::vector<Vec3> inBox;
    for (mri::Index celli = 0; celli < tissue.nCells(); ++celli)
    {
        tissue.source(celli) >= 0
            ? values.push_back(inMesh[tissue.source(celli)])
            : inBox.push_back(tissue.centre(celli));
    }
    const std::vector<Value> nearest = valuesNearest(view, inMesh, inBox);
    values.insert(values.end(), nearest.begin(), nearest.end());
    return values;
}

//- The coil's field in each cell, on the axes of the case
std::vector<Vec3> coilField(
    const checkedDict& dict, const mriSettings& settings, const meshView& view,
    const mri::StillTissue* tissue, const mri::ExtendedMesh* longer = nullptr)
{
    if (const auto loop = loopOf(dict, settings))
    {
        const mri::Mesh& mesh = tissue ? static_cast<const mri::Mesh&>(*tissue)
                                : longer
                                    ? static_cast<const mri::Mesh&>(*longer)
                                    : view;
        std::vector<Vec3> field(mesh.nCells());
        for (mri::Index celli = 0; celli < mesh.nCells(); ++celli)
        {
            field[celli] = loop(mesh.centre(celli));
        }
        return field;
    }
    const word name =
        dict.allow({"type", "field"}).name("field", dict.dict().dictName());
    const caseFields fields(settings.caseDir, view.foamMesh());
    if (!fields.found("0", name))
    {
        dict.fail("", "there is no vector field 0/" + name);
    }
    const vectorField values =
        fields.read<vector>("0", name, fieldKind::property).cells;
    std::vector<Vec3> field(values.size());
    std::transform(values.begin(), values.end(), field.begin(), toVec3);
    if (longer)
    {
        longer->extend(field);
    }
    return tissue ? extended(*tissue, view, field) : field;
}

std::vector<mri::Complex>
sensitivitiesOf(const std::vector<Vec3>& fields, const mriSettings& settings)
{
    std::vector<mri::Complex> sensitivities(fields.size());
    std::transform(
        fields.begin(), fields.end(), sensitivities.begin(),
        [B0 = fieldDirectionOf(settings)](const Vec3& B)
        { return mri::sensitivityOf(B, B0); });
    return sensitivities;
}

} // namespace

void addCoils(
    mri::Spins& spins, const mriSettings& settings, const meshView& view,
    const mri::StillTissue* tissue, const mri::ExtendedMesh* longer)
{
    const checkedDict coils =
        settings.properties().optionalSub("scanner").optionalSub("coils");
    for (const entry& item : coils.dict())
    {
        spins.coils.push_back(sensitivitiesOf(
            coilField(
                coils.sub(item.keyword()), settings, view, tissue, longer),
            settings));
    }
}

mri::Property transmitIn(
    const mri::StillTissue& tissue, const meshView& view,
    const mri::Property& inMesh)
{
    return inMesh.values.empty()
               ? inMesh
               : mri::Property{0, extended(tissue, view, inMesh.values)};
}

std::vector<std::vector<mri::Complex>> coilsAt(
    const mriSettings& settings, const meshView& view,
    const std::vector<Vec3>& places)
{
    const checkedDict coils =
        settings.properties().optionalSub("scanner").optionalSub("coils");
    std::vector<std::vector<mri::Complex>> sensitivities;
    for (const entry& item : coils.dict())
    {
        const checkedDict coil = coils.sub(item.keyword());
        std::vector<Vec3> fields(places.size());
        if (const auto loop = loopOf(coil, settings))
        {
            std::transform(places.begin(), places.end(), fields.begin(), loop);
        }
        else
        {
            fields = valuesNearest(
                view, coilField(coil, settings, view, nullptr), places);
        }
        sensitivities.push_back(sensitivitiesOf(fields, settings));
    }
    return sensitivities;
}

std::vector<std::vector<mri::Complex>> coilMaps(
    const mriSettings& settings, const meshView& view,
    const mri::ImageGrid& grid)
{
    const checkedDict scanner = settings.properties().optionalSub("scanner");
    const checkedDict coils = scanner.optionalSub("coils");
    std::vector<std::vector<mri::Complex>> maps;
    for (const entry& item : coils.dict())
    {
        const checkedDict coil = coils.sub(item.keyword());
        std::vector<Vec3> fields(grid.nVoxels());
        if (const auto loop = loopOf(coil, settings))
        {
            for (std::size_t voxel = 0; voxel < fields.size(); ++voxel)
            {
                fields[voxel] = loop(grid.centreOf(voxel));
            }
        }
        else
        {
            // The field is averaged over the voxels as a velocity would be
            const std::vector<Vec3> inCells =
                coilField(coil, settings, view, nullptr);
            const mri::SteadyFlow field(
                [&] {
                    return mri::FlowField{{}, inCells};
                });
            mri::VoxelAverage average(view, field, grid, false);
            fields = average.velocity({0});
            if (settings.properties().found("tissue"))
            {
                std::vector<Vec3> places(fields.size());
                for (std::size_t voxel = 0; voxel < places.size(); ++voxel)
                {
                    places[voxel] = grid.centreOf(voxel);
                }
                places = valuesNearest(view, inCells, places);
                for (std::size_t voxel = 0; voxel < places.size(); ++voxel)
                {
                    fields[voxel] = average.fraction[voxel] > 0 ? fields[voxel]
                                                                : places[voxel];
                }
            }
        }
        maps.push_back(sensitivitiesOf(fields, settings));
    }
    return maps;
}

} // namespace Foam
