// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_vtkReading_H
#define mri_vtkReading_H

#include "SolverResult.H"

#include <vtkNew.h>
#include <vtkStringOutputWindow.h>

namespace mri
{

//- While this lives, VTK's messages are kept from the screen
class VtkMessages
{
    vtkNew<vtkStringOutputWindow> window_;

public:
    VtkMessages();

    //- Throws if there has been an error in reading a file
    void check(const std::string& path) const;
};

//- One for each data set in it; a block's name takes the place of this one
std::vector<ResultPart> partsOf(vtkDataObject* data, const std::string& name);

//- Of any of VTK's own formats
std::vector<ResultPart> readVtkFile(const std::string& path);

} // namespace mri

#endif
