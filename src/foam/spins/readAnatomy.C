// SPDX-License-Identifier: GPL-3.0-or-later

#include "readAnatomy.H"

#include "namedTissues.H"
#include "nearestCells.H"
#include "readPhantom.H"
#include "readSpins.H"
#include "tableFiles.H"

#include "OSspecific.H"

#include <fnmatch.h>

#include <set>

namespace Foam
{
namespace
{

//- Beside the dictionary, or else in the case
fileName
findFile(const checkedDict& dict, const word& key, const fileName& caseDir)
{
    const fileName beside = dict.path(key, caseDir / "constant");
    fileName path = isFile(beside, false) ? beside : dict.path(key, caseDir);
    if (!isFile(path, false))
    {
        dict.fail(key, "must name a file, but there is no " + beside);
    }
    return path;
}

mri::NiftiVolume
readVolume(const checkedDict& dict, const word& key, const fileName& caseDir)
{
    const fileName path = findFile(dict, key, caseDir);
    mri::NiftiVolume volume =
        dict.blame([&] { return mri::readNiftiVolume(path); });
    if (volume.nFrames > 1)
    {
        dict.fail(
            key, mri::text(
                     "must name a file with one volume, but ", path, " has ",
                     volume.nFrames));
    }
    return volume;
}

void checkOverlap(
    const checkedDict& dict, const word& key, const mri::VoxelMap& map,
    const meshView& view)
{
    bool overlaps = false;
    for (mri::Index celli = 0; !overlaps && celli < view.nCells(); ++celli)
    {
        overlaps = map.find(view.centre(celli)) != nullptr;
    }
    if (returnReduce(overlaps, orOp<bool>()))
    {
        return;
    }
    const auto inMillimetres = [&](const mri::Vec3& place)
    {
        const mri::Vec3 shown = 1e3 * view.geometry().inCase(place);
        return mri::text(
            '(', std::lround(shown.x), ' ', std::lround(shown.y), ' ',
            std::lround(shown.z), ") mm");
    };
    dict.fail(
        key,
        mri::text(
            "names a map that does not overlap the mesh. It reaches from ",
            inMillimetres(map.first), " to ",
            inMillimetres(map.centreOf(map.values.size() - 1)),
            ", and a cell is at ",
            inMillimetres(view.nCells() > 0 ? view.centre(0) : mri::Vec3{}),
            ". Its affine must be in the case's coordinates; if those are LPS, "
            "set output/niftiAxes"));
}

mri::TissueType typeOf(const mri::Spins& spins)
{
    const auto rateOf = [](scalar time) { return time < 1e20 ? 1 / time : 0; };
    return {
        spins.M0.uniform,
        {rateOf(spins.T1.uniform), rateOf(spins.T2.uniform),
         rateOf(spins.others.at("T2prime").uniform),
         spins.others.at("diffusivity").uniform, spins.offResonance.uniform}};
}

//- Those of the named tissue that a type is like, or is called
std::map<std::string, scalar>
publishedValues(const checkedDict& type, const word& name, scalar fieldStrength)
{
    checkedDict::choices<const mri::NamedTissue*> known;
    for (const auto& [called, tissue] : mri::namedTissues())
    {
        known.emplace_back(called, &tissue);
    }
    const mri::NamedTissue* const tissue =
        type.found("like")                ? type.choice("like", known)
        : mri::namedTissues().count(name) ? &mri::namedTissues().at(name)
                                          : nullptr;
    if (!tissue)
    {
        return {};
    }
    const mri::RelaxationTimes times =
        relaxationAt(tissue->published, fieldStrength);
    if (mag(times.fieldStrength / fieldStrength - 1) > 0.1
        && !(type.found("T1") && type.found("T2")))
    {
        warnUser(mri::text(
            "the tissue ", name, " has T1 and T2 of ", times.fieldStrength,
            " T, the nearest field for which they are known. Put your own into "
            "tissue/types."));
    }
    return {
        {"M0", tissue->M0},
        {"T1", times.T1},
        {"T2", times.T2},
        {"T2prime", times.T2prime},
        {"chemicalShift", tissue->chemicalShift}};
}

//- By their numbers, or by a pattern for their names in the file's header
std::vector<scalar> labelsOf(
    const checkedDict& type, const word& name,
    const std::map<std::string, mri::Index>& inHeader)
{
    constexpr numberRange range{0, 16'777'216};
    if (type.found("label") && !namesFile(type, "label"))
    {
        std::vector<scalar> numbers = type.numbers("label", range);
        if (std::any_of(
                numbers.begin(), numbers.end(),
                [](scalar n) { return n != std::floor(n); }))
        {
            type.fail("label", "must hold whole numbers");
        }
        return numbers;
    }
    std::vector<scalar> numbers;
    std::vector<std::string> names;
    const std::string pattern =
        type.found("label") ? type.dict().get<string>("label") : string(name);
    for (const auto& [called, number] : inHeader)
    {
        names.push_back(called);
        if (fnmatch(pattern.c_str(), called.c_str(), 0) == 0)
        {
            numbers.push_back(number);
        }
    }
    if (numbers.empty())
    {
        type.fail(
            "label", "must be a number, or a list of them, or in quotes a name "
                     "from the map's header. That has these: "
                         + joined(names));
    }
    return numbers;
}

mri::Anatomy readLabels(
    const checkedDict& dict, const mriSettings& settings,
    const mri::MapPlacement& place)
{
    mri::NiftiVolume volume = readVolume(dict, "labels", settings.caseDir);
    const checkedDict types = dict.sub("types");
    mri::Anatomy anatomy;
    std::map<float, float> typeOfLabel;
    std::vector<word> names;
    for (const entry& item : types.dict())
    {
        const word& name = names.emplace_back(item.keyword());
        const checkedDict type = types.sub(name);
        anatomy.types.push_back(typeOf(readUniformSpins(
            type, {"label", "like"}, settings.fieldStrength,
            publishedValues(type, name, settings.fieldStrength))));
        for (const scalar number : labelsOf(type, name, volume.labels))
        {
            if (!typeOfLabel.emplace(number, anatomy.types.size()).second)
            {
                type.fail(
                    "label",
                    mri::text("gives ", number, ", which has a type already"));
            }
        }
    }

    std::vector<bool> isUsed(names.size() + 1);
    for (float& value : volume.values)
    {
        // Scaling by a slope may have rounded
        if (std::abs(value - std::round(value)) > 1e-3F)
        {
            dict.fail(
                "labels",
                mri::text(
                    "must name a map of whole numbers, but it holds ", value,
                    ". Resample labels by the nearest neighbour, or use the "
                    "entry phantom for densities"));
        }
        const auto found = typeOfLabel.find(std::round(value));
        value = found == typeOfLabel.end() ? 0 : found->second;
        isUsed[static_cast<std::size_t>(value)] = true;
    }
    for (std::size_t n = 0; n < names.size(); ++n)
    {
        if (!isUsed[n + 1])
        {
            warnUser(
                "no voxel of tissue/labels has the type " + names[n] + '.');
        }
    }
    anatomy.labels = place(std::move(volume));
    return anatomy;
}

//- A coarse map of what the nearest cell holds, over the box about some corners
mri::VoxelMap nearestInMesh(
    const mri::Property& property, const std::vector<mri::Vec3>& corners,
    const meshView& view)
{
    constexpr mri::Index count = 32;
    mri::Vec3 reach{1e-3, 1e-3, 1e-3};
    for (const mri::Vec3& corner : corners)
    {
        reach = cmptMax(reach, cmptMag(corner));
    }
    const mri::Vec3 step = (2.0 / (count - 1)) * reach;
    mri::VoxelMap map{
        {count, count, count},
        -reach,
        {{step.x, 0, 0}, {0, step.y, 0}, {0, 0, step.z}},
        {}};
    std::vector<mri::Vec3> places(std::size_t{count} * count * count);
    for (std::size_t voxel = 0; voxel < places.size(); ++voxel)
    {
        places[voxel] = map.centreOf(voxel);
    }
    const std::vector<double> values =
        valuesNearest(view, property.values, places);
    map.values.assign(values.begin(), values.end());
    return map;
}

} // namespace

bool hasTissueMaps(const mriSettings& settings)
{
    const checkedDict dict = settings.properties().optionalSub("tissue");
    return dict.found("labels") || dict.found("phantom") || dict.found("types");
}

mri::Anatomy readAnatomy(const mriSettings& settings, const meshView& view)
{
    const checkedDict dict = settings.properties().sub("tissue");
    const mri::MapPlacement place{settings.geometry, settings.caseIsLps};
    mri::Anatomy anatomy;
    if (dict.found("phantom"))
    {
        const fileName path = findFile(
            dict.allow({"phantom", "offResonanceMap", "maxStates"}), "phantom",
            settings.caseDir);
        std::vector<std::string> warnings;
        anatomy = dict.blame(
            [&] {
                return readPhantom(
                    path, place, settings.fieldStrength, warnings);
            });
        for (const std::string& warning :
             std::set(warnings.begin(), warnings.end()))
        {
            warnUser(warning);
        }
        checkOverlap(dict, "phantom", *anatomy.types.front().density, view);
    }
    else
    {
        anatomy = readLabels(
            dict.allow({"labels", "types", "offResonanceMap", "maxStates"}),
            settings, place);
        checkOverlap(dict, "labels", *anatomy.labels, view);
    }
    if (anatomy.corners().empty())
    {
        dict.fail("", "has no voxel with any tissue");
    }
    if (dict.found("offResonanceMap"))
    {
        anatomy.offResonance =
            place(readVolume(dict, "offResonanceMap", settings.caseDir));
        checkOverlap(dict, "offResonanceMap", *anatomy.offResonance, view);
        if (anatomy.largestOffResonance() > 1e5)
        {
            dict.fail(
                "offResonanceMap",
                "must name a map in Hz, with values of at most 100000");
        }
    }
    return anatomy;
}

mri::Anatomy anatomyOfBox(const mri::Vec3& size, const mri::Spins& spins)
{
    return {
        {typeOf(spins)},
        mri::VoxelMap{
            {1, 1, 1},
            {},
            {{size.x, 0, 0}, {0, size.y, 0}, {0, 0, size.z}},
            {1}},
        {},
        {}};
}

void shareFields(mri::Anatomy& anatomy, mri::Spins& fluid, const meshView& view)
{
    if (returnReduce(!fluid.transmit.values.empty(), orOp<bool>()))
    {
        anatomy.transmit =
            nearestInMesh(fluid.transmit, anatomy.corners(), view);
    }
    else
    {
        anatomy.uniformTransmit = fluid.transmit.uniform;
    }
    if (anatomy.offResonance)
    {
        mri::Property& own = fluid.offResonance;
        own.values.resize(view.nCells(), own.uniform);
        for (mri::Index celli = 0; celli < view.nCells(); ++celli)
        {
            own.values[celli] +=
                anatomy.offResonance->interpolated(view.centre(celli));
        }
    }
}

} // namespace Foam
