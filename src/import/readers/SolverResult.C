// SPDX-License-Identifier: GPL-3.0-or-later

#include "SolverResult.H"

#include "Error.H"
#include "numbersBelow.H"

#include <algorithm>
#include <filesystem>
#include <map>

namespace mri
{

void SolverResult::sortTimes(const std::string& path)
{
    if (times.empty()
        || !std::all_of(
            times.begin(), times.end(),
            [](double time) { return std::isfinite(time); }))
    {
        throw Error(
            "", path,
            " must list one or more results, each with a finite time");
    }
    std::vector<Index> order = numbersBelow(sizeOf(times));
    std::sort(
        order.begin(), order.end(),
        [this](Index a, Index b) { return times[a] < times[b]; });
    std::sort(times.begin(), times.end());
    if (const auto twin = std::adjacent_find(times.begin(), times.end());
        twin != times.end())
    {
        throw Error("", path, " has two results for the time ", *twin);
    }
    read = [order, unsorted = read](std::size_t n)
    { return unsorted(order[n]); };
}

SolverResult openResult(const std::string& path, bool isAlone)
{
    const auto vtk = [isAlone](const std::string& file)
    { return openVtk(file, isAlone); };
    const std::map<std::string, std::function<SolverResult(const std::string&)>>
        readers{{".case", openEnSight}, {".encas", openEnSight},
                {".h5", openVampy},     {".pvd", openVtkCollection},
                {".pvtu", vtk},         {".series", openVtkCollection},
                {".vtk", vtk},          {".vtm", vtk},
                {".vtu", vtk},          {".xdmf", openXdmf},
                {".xmf", openXdmf}};
    if (!std::filesystem::is_regular_file(path))
    {
        throw Error("there is no file ", path);
    }
    std::string extension = std::filesystem::path(path).extension();
    std::transform(
        extension.begin(), extension.end(), extension.begin(), ::tolower);
    if (readers.count(extension) == 0)
    {
        std::vector<std::string> known;
        known.reserve(readers.size());
        for (const auto& [name, reader] : readers)
        {
            known.push_back(name);
        }
        throw Error(
            "", path,
            extension == ".gz" ? " must be unpacked first"
                               : " is of no format that is read",
            ". Allowed are ", joined(known),
            "; see docs/importing.md for how each solver exports one");
    }
    SolverResult result = readers.at(extension)(path);
    result.sortTimes(path);
    return result;
}

} // namespace mri
