// SPDX-License-Identifier: GPL-3.0-or-later

#include "readPhantom.H"

#include "Error.H"
#include "files.H"
#include "mapFormula.H"

#include <nlohmann/json.hpp>

#include <filesystem>
#include <regex>

namespace mri
{
namespace
{

using Json = nlohmann::json;

//- An entry of a tissue
struct Entry
{
    const char* key;
    double TissueValues::*member;

    //- The allowed values, in the file's unit, and the factor to SI
    double least;
    double most;
    double unit;

    //- If so, its inverse is kept. A map may then be zero where there is no
    //  tissue.
    bool isTime;
};

constexpr std::array<Entry, 6> entries{
    {{"T1", &TissueValues::R1, 0, 100, 1, true},
     {"T2", &TissueValues::R2, 0, 100, 1, true},
     {"T2'", &TissueValues::R2prime, 0, unlimited, 1, true},
     {"ADC", &TissueValues::diffusivity, 0, 100, 1e-9, false},
     {"dB0", &TissueValues::offResonance, -1e5, 1e5, 1, false},
     {"B1+", &TissueValues::transmit, 0, 10, 1, false}}};

class PhantomReader
{
    const std::filesystem::path folder_;
    const MapPlacement& place_;
    std::vector<std::string>& warnings_;

    VoxelMap mapOf(const Json& given) const
    {
        static const std::regex form(R"((.{1,500})\[(\d{1,6})\])");
        const Json& file =
            given.is_object() && given.contains("file") ? given["file"] : given;
        const std::string reference =
            file.is_string() ? file.get<std::string>() : "";
        std::smatch parts;
        if (!std::regex_match(reference, parts, form))
        {
            throw Error(
                R"(a map must be "name.nii.gz[index]", or {"file": ..., "func": ...})");
        }
        VoxelMap map = place_(
            readNiftiVolume(folder_ / parts[1].str(), std::stoi(parts[2])));
        if (given.is_object())
        {
            applyFormula(given.value("func", "x"), map.values);
        }
        return map;
    }

    //- A number or a map, or the mean of a list of them, in the voxels of the
    //  density
    VoxelMap sampled(const Json& given, const VoxelMap& density) const
    {
        const Json channels = given.is_array() ? given : Json::array({given});
        VoxelMap mean = density;
        std::fill(mean.values.begin(), mean.values.end(), 0);
        for (const Json& channel : channels)
        {
            const std::optional<VoxelMap> map =
                channel.is_number() ? std::nullopt
                                    : std::optional(mapOf(channel));
            for (std::size_t voxel = 0; voxel < mean.values.size(); ++voxel)
            {
                mean.values[voxel] += (map ? map->nearest(mean.centreOf(voxel))
                                           : channel.get<float>())
                                      / static_cast<float>(channels.size());
            }
        }
        return mean;
    }

    void read(const Entry& entry, const Json& given, TissueType& type) const
    {
        const auto converted = [&](double value)
        {
            if (value < entry.least || value > entry.most)
            {
                throw Error(
                    "it holds ", value, " in the tissue, but must be from ",
                    entry.least, " to ", entry.most, entry.isTime ? " s" : "");
            }

            // A time of zero leaves no signal
            return entry.isTime ? 1 / std::max(value, 1e-6)
                                : entry.unit * value;
        };
        const Json& only =
            given.is_array() && given.size() == 1 ? given[0] : given;
        if (only.is_number())
        {
            type.values.*entry.member = converted(only.get<double>());
            return;
        }
        VoxelMap map = sampled(given, *type.density);
        for (std::size_t voxel = 0; voxel < map.values.size(); ++voxel)
        {
            map.values[voxel] =
                type.density->values[voxel] > 0
                    ? static_cast<float>(converted(map.values[voxel]))
                    : 0;
        }
        type.maps.emplace_back(entry.member, std::move(map));
    }

    void read(const std::string& key, const Json& given, TissueType& type) const
    {
        const auto* const entry = std::find_if(
            entries.begin(), entries.end(),
            [&](const Entry& one) { return key == one.key; });
        if (given.is_array() && (given.empty() || key.rfind("B1", 0) != 0))
        {
            throw Error("only B1+ and B1- are lists, of one or more channels");
        }
        if (given.is_array() && given.size() > 1)
        {
            warnings_.push_back(text(
                "the mean of the phantom's channels of ", key, " is taken."));
        }
        if (entry != entries.end())
        {
            read(*entry, given, type);
        }
        else if (key == "B1-")
        {
            std::vector<float>& density = type.density->values;
            const VoxelMap received = sampled(given, *type.density);
            std::transform(
                density.begin(), density.end(), received.values.begin(),
                density.begin(),
                [](float share, float factor)
                { return share * std::abs(factor); });
        }
        else if (key != "density")
        {
            throw Error("it is not known. A tissue has density, T1, T2, T2', "
                        "ADC, dB0, B1+ and B1-");
        }
    }

public:
    PhantomReader(
        const std::string& path, const MapPlacement& place,
        std::vector<std::string>& warnings)
        : folder_(std::filesystem::path(path).parent_path()),
          place_(place),
          warnings_(warnings)
    {
    }

    TissueType tissue(const std::string& name, const Json& given) const
    {
        TissueType type;
        std::string key = "density";
        try
        {
            type.density = mapOf(given.contains(key) ? given[key] : Json());

            // Resampling leaves small values below zero
            for (float& density : type.density->values)
            {
                density = std::max(density, 0.0F);
            }
            for (const auto& item : given.items())
            {
                key = item.key();
                read(key, item.value(), type);
            }
        }
        catch (const Error& error)
        {
            throw Error(
                "entry '", key, "' of the tissue '", name, "': ", error.what());
        }
        return type;
    }
};

} // namespace

Anatomy readPhantom(
    const std::string& path, const MapPlacement& place, double fieldStrength,
    std::vector<std::string>& warnings)
{
    const std::string contents = readText(path);
    try
    {
        const Json file = Json::parse(contents);
        if (!std::regex_search(
                file.value("$schema", "").substr(0, 1000),
                std::regex(R"([bn]ifti-phantom-v1\b)"))
            || file.value("tissues", Json()).empty()
            || !file["tissues"].is_object())
        {
            throw Error("it must have a $schema that names bifti-phantom-v1, "
                        "and one or more tissues");
        }
        if (const double B0 =
                file.value("system", Json::object()).value("B0", fieldStrength);
            std::abs(B0 / fieldStrength - 1) > 0.05)
        {
            warnings.push_back(text(
                "the phantom is for ", B0, " T, but scanner/fieldStrength is ",
                fieldStrength, ". Its values are taken as they are."));
        }
        Anatomy anatomy;
        const PhantomReader reader(path, place, warnings);
        for (const auto& item : file["tissues"].items())
        {
            anatomy.types.push_back(reader.tissue(item.key(), item.value()));
        }
        return anatomy;
    }
    catch (const Json::exception& problem)
    {
        throw Error(
            "", path,
            " must be a JSON object in the BIfTI format: ", problem.what());
    }
    catch (const Error& error)
    {
        throw Error("in ", path, ", ", error.what());
    }
}

} // namespace mri
