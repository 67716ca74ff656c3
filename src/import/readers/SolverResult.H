// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_SolverResult_H
#define mri_SolverResult_H

#include "Vec3.H"

#include <vtkDataSet.h>
#include <vtkSmartPointer.h>

#include <functional>
#include <string>
#include <vector>

namespace mri
{

//- Cells of a volume or of a boundary, with the arrays on them
struct ResultPart
{
    std::string name;
    vtkSmartPointer<vtkDataSet> grid;
};

//- The files of another solver, in their own units
struct SolverResult
{
    //- Rising; a result with no time has a single zero
    std::vector<double> times{0};

    //- Whether those are the numbers of steps
    bool countsSteps = false;

    //- By the number of the time
    std::function<std::vector<ResultPart>(std::size_t)> read{};

    //- What the format says of its units, if anything
    std::string usualUnits{};

    //- Which other files are read, if the given one does not name them
    std::string otherFiles{};

    //- Sort by time. Throws, naming the file, if two times are the same.
    void sortTimes(const std::string& path);
};

//- By the file's extension. See openVtk for `isAlone`.
SolverResult openResult(const std::string& path, bool isAlone);

//- Unless it is alone, with the files that are numbered like it. It may also be
//  .pvtu, .vtm or .vtk.
SolverResult openVtk(const std::string& path, bool isAlone);

//- A .pvd file, or ParaView's .series
SolverResult openVtkCollection(const std::string& path);

SolverResult openEnSight(const std::string& path);
SolverResult openXdmf(const std::string& path);

//- Its u.h5, with mesh.h5 and perhaps p.h5 beside it
SolverResult openVampy(const std::string& path);

} // namespace mri

#endif
