// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_TableGrid_H
#define mri_TableGrid_H

#include "Hdf5Reader.H"
#include "SolverResult.H"

#include <vtkUnstructuredGrid.h>

namespace mri
{

//- Makes a part from the tables of XDMF or of FEniCS
class TableGrid
{
    //- For errors
    std::string path_;

    vtkSmartPointer<vtkUnstructuredGrid> grid_;

    //- A table's value as the number of one of so many items
    vtkIdType checked(double number, std::size_t count, const char* what) const;

public:
    //- With two or three coordinates a point
    TableGrid(std::string path, const NumberTable& points);

    //- Of one of VTK's types, with the numbers of its points from `first` on in
    //  a table. Returns the place after them.
    std::size_t addCell(
        int type, const NumberTable& topology, std::size_t first,
        std::size_t nPoints);

    //- The same cells, with no arrays
    TableGrid bare() const;

    void addArray(
        const std::string& name, const NumberTable& table, bool isOnPoints);

    //- A function on linear elements, as FEniCS stores it. Row n of `dofs` is
    //  of the cell with the index cells[n], and `indices` are those of this
    //  grid's cells; with none they are counted from 0.
    void addFunction(
        const std::string& name, const NumberTable& values,
        const NumberTable& dofs, const NumberTable& cells,
        const NumberTable& indices = {});

    ResultPart part() const { return {"fluid", grid_}; }
};

} // namespace mri

#endif
