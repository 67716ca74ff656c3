// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "ProgressLog.H"
#include "files.H"
#include "vtkReading.H"

#include <nlohmann/json.hpp>
#include <pugixml.hpp>
#include <vtkCellData.h>
#include <vtkDataArray.h>
#include <vtkPointData.h>

#include <filesystem>
#include <map>
#include <optional>
#include <regex>
#include <set>

namespace mri
{
namespace
{

namespace fs = std::filesystem;

//- With the boundaries that SimVascular keeps in files of their own
std::vector<ResultPart>
withSurfaces(std::vector<ResultPart> parts, const fs::path& file)
{
    for (const char* place :
         {"mesh-surfaces", "mesh-complete/mesh-surfaces",
          "../mesh-complete/mesh-surfaces", "../mesh/mesh-surfaces"})
    {
        const fs::path folder = file.parent_path() / place;
        if (!fs::is_directory(folder))
        {
            continue;
        }
        for (const fs::path& surface :
             std::set<fs::path>(fs::directory_iterator(folder), {}))
        {
            for (ResultPart& part : surface.extension() == ".vtp"
                                        ? readVtkFile(surface)
                                        : std::vector<ResultPart>())
            {
                parts.push_back(std::move(part));
            }
        }
        break;
    }
    return parts;
}

//- The stem and the number of a name like velocity_00100 or velocity_0.0101
std::optional<std::pair<std::string, std::string>> splitStep(const char* name)
{
    static const std::regex form(R"((.+)_(\d{3,15}|\d{1,15}\.\d{1,20}))");
    std::cmatch found;
    return name && std::regex_match(name, found, form)
               ? std::optional(std::pair(found.str(1), found.str(2)))
               : std::nullopt;
}

//- A copy with the arrays of one step, under their stems
ResultPart atStep(const ResultPart& all, const std::string& step)
{
    ResultPart part = partsOf(all.grid, all.name).front();
    for (vtkFieldData* arrays : std::array<vtkFieldData*, 2>{
             part.grid->GetPointData(), part.grid->GetCellData()})
    {
        for (int n = arrays->GetNumberOfArrays() - 1; n >= 0; --n)
        {
            const vtkSmartPointer<vtkDataArray> array = arrays->GetArray(n);
            const auto name = splitStep(array ? array->GetName() : nullptr);
            if (name)
            {
                arrays->RemoveArray(n);
            }
            if (name && name->second == step)
            {
                const auto renamed =
                    vtk::TakeSmartPointer(array->NewInstance());
                renamed->DeepCopy(array);
                renamed->SetName(name->first.c_str());
                arrays->AddArray(renamed);
            }
        }
    }
    return part;
}

//- The steps for which a file has arrays of vectors
std::vector<std::string> stepsIn(const ResultPart& part)
{
    std::set<std::string> steps;
    vtkPointData& arrays = *part.grid->GetPointData();
    for (int n = 0; n < arrays.GetNumberOfArrays(); ++n)
    {
        if (const auto name = splitStep(arrays.GetArrayName(n));
            name && arrays.GetAbstractArray(n)->GetNumberOfComponents() == 3)
        {
            steps.insert(name->second);
        }
    }
    return {steps.begin(), steps.end()};
}

SolverResult withArrayPerStep(
    const std::vector<ResultPart>& parts, const std::vector<std::string>& steps)
{
    SolverResult result{{}, steps.front().find('.') == std::string::npos};
    for (const std::string& step : steps)
    {
        result.times.push_back(std::stod(step));
    }
    result.read = [parts, steps](std::size_t n)
    {
        std::vector<ResultPart> ofStep = parts;
        ofStep.front() = atStep(parts.front(), steps[n]);
        return ofStep;
    };
    result.usualUnits =
        "SimVascular's results are usually in centimetres (-scale 0.01).";
    return result;
}

//- The files whose names differ from this one's only in their last number, with
//  that number
std::vector<std::pair<double, std::string>>
numberedLike(const fs::path& file, bool isAlone)
{
    static const std::regex form(
        R"((.*?)(\d{1,15}(?:\.\d{1,20})?)(\.[a-zA-Z]+))");
    std::smatch own;
    const std::string name = file.filename();
    if (isAlone || !std::regex_match(name, own, form))
    {
        return {{0, file}};
    }
    std::vector<std::pair<double, std::string>> files;
    for (const fs::directory_entry& item :
         fs::directory_iterator(fs::absolute(file).parent_path()))
    {
        std::smatch found;
        const std::string other = item.path().filename();
        if (std::regex_match(other, found, form) && found.str(1) == own.str(1)
            && found.str(3) == own.str(3))
        {
            files.emplace_back(std::stod(found[2]), file.parent_path() / other);
        }
    }
    std::sort(files.begin(), files.end());
    return files;
}

std::optional<double> timeIn(const std::vector<ResultPart>& parts)
{
    vtkDataArray* const value =
        parts.empty()
            ? nullptr
            : parts.front().grid->GetFieldData()->GetArray("TimeValue");
    return value && value->GetNumberOfValues() > 0
               ? std::optional(value->GetTuple1(0))
               : std::nullopt;
}

//- The files of each time
using FilesByTime = std::map<double, std::vector<std::string>>;

FilesByTime readPvd(const std::string& path)
{
    pugi::xml_document document;
    if (const pugi::xml_parse_result parsed = document.load_file(path.c_str());
        !parsed)
    {
        throw Error("", path, " is no valid XML: ", parsed.description());
    }
    // After a restart a time may be listed again, and the later entry counts
    std::map<std::pair<double, std::string>, std::string> entries;
    for (const pugi::xpath_node& item :
         document.select_nodes("//DataSet[@file]"))
    {
        const pugi::xml_node entry = item.node();
        entries[{
            entry.attribute("timestep").as_double(),
            text(
                entry.attribute("group").value(), ' ',
                entry.attribute("part").as_int())}] =
            entry.attribute("file").value();
    }
    FilesByTime files;
    for (const auto& [key, file] : entries)
    {
        files[key.first].push_back(file);
    }
    return files;
}

FilesByTime readSeries(const std::string& path)
{
    try
    {
        FilesByTime files;
        const nlohmann::json series = nlohmann::json::parse(readText(path));
        for (const nlohmann::json& item : series.at("files"))
        {
            files[item.at("time")] = {item.at("name").get<std::string>()};
        }
        return files;
    }
    catch (const nlohmann::json::exception& problem)
    {
        throw Error(
            "", path, " must be JSON with a list 'files' of names and times: ",
            problem.what());
    }
}

} // namespace

SolverResult openVtk(const std::string& path, bool isAlone)
{
    const std::vector<ResultPart> parts = readVtkFile(path);
    if (parts.empty())
    {
        throw Error("", path, " holds no cells");
    }
    const std::vector<std::string> steps = stepsIn(parts.front());
    if (steps.size() > 1)
    {
        return withArrayPerStep(withSurfaces(parts, path), steps);
    }

    const std::vector<std::pair<double, std::string>> files =
        numberedLike(path, isAlone);
    SolverResult result{{}, !timeIn(parts)};
    if (files.size() > 1)
    {
        result.otherFiles = text(
            "Files: ", files.size(), " are taken as one series, from ",
            files.front().second, " to ", files.back().second,
            ". For the named one only, give -alone.");
    }
    const Phase phase("Reading the times");
    for (const auto& [number, file] : files)
    {
        phase.reach(1.0 * sizeOf(result.times) / sizeOf(files));
        result.times.push_back(
            result.countsSteps ? number
                               : timeIn(readVtkFile(file)).value_or(NAN));
    }
    result.read = [files](std::size_t n)
    {
        std::vector<ResultPart> ofStep =
            withSurfaces(readVtkFile(files[n].second), files[n].second);
        const std::vector<std::string> own = ofStep.empty()
                                                 ? std::vector<std::string>()
                                                 : stepsIn(ofStep.front());
        if (own.size() == 1)
        {
            ofStep.front() = atStep(ofStep.front(), own.front());
        }
        return ofStep;
    };
    return result;
}

SolverResult openVtkCollection(const std::string& path)
{
    const FilesByTime files = fs::path(path).extension() == ".series"
                                  ? readSeries(path)
                                  : readPvd(path);
    SolverResult result{{}};
    for (const auto& [time, names] : files)
    {
        result.times.push_back(time);
    }
    result.read = [files, path](std::size_t n)
    {
        std::vector<ResultPart> all;
        for (std::string name :
             std::next(files.begin(), static_cast<Index>(n))->second)
        {
            std::replace(name.begin(), name.end(), '\\', '/');
            const std::vector<ResultPart> parts =
                readVtkFile(fs::path(path).parent_path() / name);
            all.insert(all.end(), parts.begin(), parts.end());
        }
        return withSurfaces(all, path);
    };
    return result;
}

} // namespace mri
