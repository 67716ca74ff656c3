// SPDX-License-Identifier: GPL-3.0-or-later

#include "vtkReading.H"

#include <vtkDataArray.h>
#include <vtkDataArrayCollection.h>
#include <vtkGenericEnSightReader.h>
#include <vtkMultiBlockDataSet.h>

#include <filesystem>

namespace mri
{

SolverResult openEnSight(const std::string& path)
{
    const VtkMessages messages;
    const auto reader = vtkSmartPointer<vtkGenericEnSightReader>::New();
    reader->SetCaseFileName(std::filesystem::absolute(path).c_str());
    reader->ReadAllVariablesOn();
    reader->UpdateInformation();
    messages.check(path);

    // A geometry at rest may have a set of its own, with a single time
    SolverResult result;
    vtkDataArrayCollection* const sets = reader->GetTimeSets();
    for (int n = 0; sets && n < sets->GetNumberOfItems(); ++n)
    {
        vtkDataArray& set = *sets->GetItem(n);
        if (set.GetNumberOfTuples() >= sizeOf(result.times))
        {
            result.times.resize(set.GetNumberOfTuples());
            for (Index step = 0; step < sizeOf(result.times); ++step)
            {
                result.times[step] = set.GetTuple1(step);
            }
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
