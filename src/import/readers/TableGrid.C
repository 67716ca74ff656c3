// SPDX-License-Identifier: GPL-3.0-or-later

#include "TableGrid.H"

#include "Error.H"

#include <vtkCellData.h>
#include <vtkDoubleArray.h>
#include <vtkPointData.h>

#include <algorithm>
#include <numeric>

namespace mri
{

TableGrid::TableGrid(std::string path, const NumberTable& points)
    : path_(std::move(path)), grid_(vtkSmartPointer<vtkUnstructuredGrid>::New())
{
    if (points.nColumns != 2 && points.nColumns != 3)
    {
        throw Error(
            "the points of ", path_, " must have two or three coordinates");
    }
    const vtkNew<vtkPoints> places;
    places->SetDataTypeToDouble();
    for (std::size_t n = 0; n < points.nRows(); ++n)
    {
        const double* const row = &points.values[n * points.nColumns];
        places->InsertNextPoint(
            row[0], row[1], points.nColumns == 3 ? row[2] : 0);
    }
    grid_->SetPoints(places);
    grid_->Allocate();
}

vtkIdType
TableGrid::checked(double number, std::size_t count, const char* what) const
{
    if (!(number >= 0 && number < static_cast<double>(count)))
    {
        throw Error(
            "", path_, " names ", what, ' ', number, ", but has only ", count);
    }
    return static_cast<vtkIdType>(number);
}

std::size_t TableGrid::addCell(
    int type, const NumberTable& topology, std::size_t first,
    std::size_t nPoints)
{
    if (nPoints > topology.values.size()
        || first + nPoints > topology.values.size())
    {
        throw Error("the cells of ", path_, " are cut short");
    }
    std::vector<vtkIdType> points(nPoints);
    for (std::size_t n = 0; n < nPoints; ++n)
    {
        points[n] = checked(
            topology.values[first + n], grid_->GetNumberOfPoints(), "point");
    }
    grid_->InsertNextCell(type, sizeOf(points), points.data());
    return first + nPoints;
}

TableGrid TableGrid::bare() const
{
    TableGrid copy = *this;
    copy.grid_ = vtkSmartPointer<vtkUnstructuredGrid>::New();
    copy.grid_->CopyStructure(grid_);
    return copy;
}

void TableGrid::addArray(
    const std::string& name, const NumberTable& table, bool isOnPoints)
{
    const std::size_t count =
        isOnPoints ? grid_->GetNumberOfPoints() : grid_->GetNumberOfCells();
    if (table.nRows() != count)
    {
        throw Error(
            "the array ", name, " of ", path_, " has ", table.nRows(),
            " rows for ", count, isOnPoints ? " points" : " cells");
    }
    const vtkNew<vtkDoubleArray> array;
    array->SetName(name.c_str());
    array->SetNumberOfComponents(static_cast<int>(table.nColumns));
    array->SetNumberOfValues(sizeOf(table.values));
    std::copy(table.values.begin(), table.values.end(), array->GetPointer(0));
    grid_
        ->GetAttributes(isOnPoints ? vtkDataObject::POINT : vtkDataObject::CELL)
        ->AddArray(array);
}

void TableGrid::addFunction(
    const std::string& name, const NumberTable& values, const NumberTable& dofs,
    const NumberTable& cells, const NumberTable& indices)
{
    const std::size_t nCells = grid_->GetNumberOfCells();
    const std::size_t nCorners = grid_->GetMaxCellSize();
    const std::size_t nPoints = grid_->GetNumberOfPoints();
    const std::size_t nComponents = dofs.values.size() / (nCells * nCorners);
    if (cells.values.size() != nCells
        || dofs.values.size() != nComponents * nCells * nCorners
        || values.values.size() != nComponents * nPoints)
    {
        throw Error(
            "the function ", name, " of ", path_,
            " is not one of linear elements on its mesh. Write it with "
            "XDMFFile.write, or interpolate it first");
    }
    std::vector<vtkIdType> cellWithIndex(nCells);
    for (std::size_t cell = 0; cell < nCells; ++cell)
    {
        cellWithIndex
            [indices.values.empty()
                 ? cell
                 : checked(indices.values.at(cell), nCells, "cell")] =
                static_cast<vtkIdType>(cell);
    }

    // A cell has x at its corners, by their rising number, then y and then z
    NumberTable onPoints{
        std::vector<double>(nComponents * nPoints), nComponents};
    const vtkNew<vtkIdList> corners;
    for (std::size_t row = 0; row < nCells; ++row)
    {
        grid_->GetCellPoints(
            cellWithIndex[checked(cells.values[row], nCells, "cell")], corners);
        std::sort(corners->begin(), corners->end());
        for (std::size_t n = 0; n < nComponents * nCorners; ++n)
        {
            onPoints.values
                [corners->begin()[n % nCorners] * nComponents + n / nCorners] =
                values.values[checked(
                    dofs.values[row * nComponents * nCorners + n],
                    values.values.size(), "value")];
        }
    }
    addArray(name, onPoints, true);
}

} // namespace mri
