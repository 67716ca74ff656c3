// SPDX-License-Identifier: GPL-3.0-or-later

#include "files.H"
#include "vtkReading.H"

#include <vtkDataArray.h>
#include <vtkDataArrayCollection.h>
#include <vtkGenericEnSightReader.h>
#include <vtkMultiBlockDataSet.h>

#include <filesystem>
#include <regex>

namespace mri
{

//- Its place among the sets of a case file, which VTK does not tell. The
//  geometry and each variable may have times of their own.
static int timeSetOfVelocity(const std::string& caseText)
{
    std::smatch found;
    const std::string vector = R"(vector per \w+:\s*(\d+)\s+)";
    if (!std::regex_search(
            caseText, found,
            std::regex(vector + R"((\d+\s+)?(u\s|\S*vel))", std::regex::icase))
        && !std::regex_search(caseText, found, std::regex(vector)))
    {
        return 0;
    }
    const std::regex heading(R"(time set:\s*(\d+))");
    const std::sregex_iterator first(caseText.begin(), caseText.end(), heading);
    return static_cast<int>(std::distance(
        first, std::find_if(
                   first, {},
                   [&found](const std::smatch& set)
                   { return set.str(1) == found.str(1); })));
}

SolverResult openEnSight(const std::string& path)
{
    const VtkMessages messages;
    const auto reader = vtkSmartPointer<vtkGenericEnSightReader>::New();
    reader->SetCaseFileName(std::filesystem::absolute(path).c_str());
    reader->ReadAllVariablesOn();
    reader->UpdateInformation();
    messages.check(path);

    SolverResult result;
    vtkDataArrayCollection* const sets = reader->GetTimeSets();
    if (vtkDataArray* const set =
            sets ? sets->GetItem(timeSetOfVelocity(readText(path))) : nullptr)
    {
        result.times.resize(set->GetNumberOfTuples());
        for (Index step = 0; step < sizeOf(result.times); ++step)
        {
            result.times[step] = set->GetTuple1(step);
        }
    }
    result.read = [reader, path, times = result.times](std::size_t n)
    {
        const VtkMessages ofStep;
        reader->UpdateTimeStep(times[n]);
        ofStep.check(path);
        return partsOf(reader->GetOutput(), "");
    };
    return result;
}

} // namespace mri
