// SPDX-License-Identifier: GPL-3.0-or-later

#include "VoxelAverage.H"
#include "caseFields.H"
#include "flows.H"
#include "loopField.H"
#include "mriConstants.H"
#include "readSpins.H"
#include "scanDefaults.H"
#include "scannerModel.H"

#include "polyMesh.H"

namespace Foam
{
namespace
{

using mri::Vec3;

std::unique_ptr<mri::StillTissue> makeTissue(
    const checkedDict& dict, const meshView& view,
    const mri::ScanLayout& layout)
{
    mri::TissueBox box = mri::tissueBoxFor(layout);
    for (const auto& [key, value] :
         {std::pair{"size", &box.size}, {"cellSize", &box.cellSize}})
    {
        *value = dict.found(key) || isZero(*value) ? dict.vec(key) : *value;
        if (min(value->x, min(value->y, value->z)) < 1e-9)
        {
            dict.fail(
                key, "must be three lengths above zero, on the read, phase and "
                     "slice axes");
        }
        dict.doubt(key, maxMag(*value), 2, "metres");
    }
    return dict.blame(
        [&]
        {
            return std::make_unique<mri::StillTissue>(
                view, box.size, box.cellSize, Pstream::myProcNo(),
                Pstream::nProcs());
        });
}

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

Vec3 fieldDirectionOf(const checkedDict& scanner)
{
    return scanner.found("fieldDirection") ? scanner.direction("fieldDirection")
                                           : Vec3{0, 0, 1};
}

//- The coil's field in each cell, on the axes of the case
std::vector<Vec3> coilField(
    const checkedDict& dict, const mriSettings& settings, const meshView& view,
    const mri::Mesh& mesh)
{
    std::vector<Vec3> field(mesh.nCells());
    if (const auto loop = loopOf(dict, settings))
    {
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
    if (&mesh != &view)
    {
        dict.fail(
            "", "a field does not reach the tissue around the mesh; use a coil "
                "of type loop");
    }
    const vectorField values =
        fields.read<vector>("0", name, fieldKind::property).cells;
    std::transform(values.begin(), values.end(), field.begin(), toVec3);
    return field;
}

void addCoils(
    mri::Spins& spins, const checkedDict& scanner, const mriSettings& settings,
    const meshView& view, const mri::Mesh& mesh)
{
    const Vec3 B0 = fieldDirectionOf(scanner);
    const checkedDict coils = scanner.optionalSub("coils");
    for (const entry& item : coils.dict())
    {
        auto& sensitivity = spins.coils.emplace_back();
        for (const Vec3& B :
             coilField(coils.sub(item.keyword()), settings, view, mesh))
        {
            sensitivity.push_back(mri::sensitivityOf(B, B0));
        }
    }
}

scalar noiseFor(const checkedDict& dict, const mri::ScanLayout& layout)
{
    const scalar snr = dict.number("snr", {1e-6, 1e12});
    if (!layout.kSpace.makesImage())
    {
        dict.fail(
            "snr", "needs a sequence that makes an image; give sigma instead");
    }
    return mri::noiseForSnr(layout, snr);
}

} // namespace

scannerModel::scannerModel(
    const mriSettings& settings, const meshView& view,
    const mri::ScanLayout& layout)
    : spins(readSpins(settings, view))
{
    if (settings.properties().found("tissue"))
    {
        const checkedDict dict = settings.properties().sub("tissue");
        if (!spins.transmit.values.empty())
        {
            dict.fail(
                "", "the field 0/B1 does not reach the tissue around the mesh; "
                    "remove one of them");
        }
        const mri::Spins tissueSpins = readTissueSpins(settings);
        tissue = makeTissue(dict, view, layout);
        tissue->extend(spins, tissueSpins);
    }

    const checkedDict scanner = settings.properties().optionalSub("scanner");
    addCoils(
        spins, scanner, settings, view,
        tissue ? static_cast<const mri::Mesh&>(*tissue) : view);
    if (scanner.found("noise"))
    {
        const checkedDict dict =
            scanner.sub("noise").allow({"snr", "sigma", "seed"});
        if (dict.found("sigma") && dict.found("snr"))
        {
            dict.fail("sigma", "and snr both set the noise; give one of them");
        }
        noise = dict.found("sigma") ? dict.number("sigma", zeroOrMore)
                                    : noiseFor(dict, layout);
        seed = dict.count("seed", 0, labelMax, 1);
    }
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
            const mri::SteadyFlow field(
                [&] {
                    return mri::FlowField{
                        {}, coilField(coil, settings, view, view)};
                });
            fields = mri::VoxelAverage(view, field, grid, false).velocity({0});
        }
        auto& map = maps.emplace_back(fields.size());
        std::transform(
            fields.begin(), fields.end(), map.begin(),
            [B0 = fieldDirectionOf(scanner)](const Vec3& B)
            { return mri::sensitivityOf(B, B0); });
    }
    return maps;
}

} // namespace Foam
