// SPDX-License-Identifier: GPL-3.0-or-later

#include "vtkReading.H"

#include "Error.H"

#include <vtkCompositeDataIterator.h>
#include <vtkCompositeDataSet.h>
#include <vtkDataSetReader.h>
#include <vtkInformation.h>
#include <vtkLogger.h>
#include <vtkXMLGenericDataObjectReader.h>

#include <filesystem>

namespace mri
{

VtkMessages::VtkMessages()
{
    vtkLogger::SetStderrVerbosity(vtkLogger::VERBOSITY_OFF);
    vtkOutputWindow::SetInstance(window_);
}

void VtkMessages::check(const std::string& path) const
{
    // The words follow a line of VTK's source and the address of its object
    const std::string all = window_->GetOutput();
    const std::size_t error =
        std::min(all.find("ERROR: "), all.find("Error reading"));
    if (error != std::string::npos)
    {
        const std::size_t address = all.find("): ", error);
        const std::size_t start =
            address == std::string::npos ? error : address + 3;
        throw Error(
            "", path,
            ", or a file that it names, is missing, cut short or damaged: ",
            all.substr(
                start,
                std::min<std::size_t>(all.find('\n', start) - start, 300)));
    }
}

std::vector<ResultPart> partsOf(vtkDataObject* data, const std::string& name)
{
    std::vector<ResultPart> parts;
    const auto add = [&parts](vtkDataObject* block, const std::string& words)
    {
        auto* const grid = vtkDataSet::SafeDownCast(block);
        if (grid && grid->GetNumberOfCells() > 0)
        {
            // A reader changes its own output when it reads another time
            parts.push_back(
                {words, vtk::TakeSmartPointer(grid->NewInstance())});
            parts.back().grid->ShallowCopy(grid);
        }
    };
    auto* const blocks = vtkCompositeDataSet::SafeDownCast(data);
    if (!blocks)
    {
        add(data, name);
        return parts;
    }
    const auto block = vtk::TakeSmartPointer(blocks->NewIterator());
    for (block->InitTraversal(); !block->IsDoneWithTraversal();
         block->GoToNextItem())
    {
        const char* const own =
            block->HasCurrentMetaData()
                ? block->GetCurrentMetaData()->Get(vtkCompositeDataSet::NAME())
                : nullptr;
        add(block->GetCurrentDataObject(),
            own ? own : text("part", parts.size()));
    }
    return parts;
}

std::vector<ResultPart> readVtkFile(const std::string& path)
{
    const std::filesystem::path file(path);
    if (!std::filesystem::is_regular_file(file))
    {
        throw Error("there is no file ", path);
    }
    const VtkMessages messages;
    const auto readWith = [&](auto* reader)
    {
        reader->SetFileName(path.c_str());
        reader->Update();
        messages.check(path);
        return partsOf(reader->GetOutputDataObject(0), file.stem());
    };
    if (file.extension() != ".vtk")
    {
        return readWith(vtkNew<vtkXMLGenericDataObjectReader>().Get());
    }
    const vtkNew<vtkDataSetReader> legacy;
    legacy->ReadAllScalarsOn();
    legacy->ReadAllVectorsOn();
    legacy->ReadAllFieldsOn();
    return readWith(legacy.Get());
}

} // namespace mri
