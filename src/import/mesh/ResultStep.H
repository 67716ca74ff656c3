// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_ResultStep_H
#define mri_ResultStep_H

#include "SolverResult.H"

#include <vtkGenericCell.h>

#include <optional>

namespace mri
{

//- An array of a result, and whether it is on the points or on the cells
struct ArrayName
{
    std::string name;
    bool isOnPoints = true;
    int nComponents = 1;
};

//- One time of a result. Its points and cells are numbered through all parts.
class ResultStep
{
    std::vector<ResultPart> parts_;
    std::vector<Index> firstPoint_{0};
    std::vector<Index> firstCell_{0};
    vtkSmartPointer<vtkGenericCell> cell_ =
        vtkSmartPointer<vtkGenericCell>::New();

    std::size_t partOf(Index cell) const;

public:
    explicit ResultStep(std::vector<ResultPart> parts);

    Index nPoints() const { return firstPoint_.back(); }

    Index nCells() const { return firstCell_.back(); }

    std::vector<Vec3> points() const;

    //- Throws unless the points of each cell exist
    void checkCells() const;

    //- It holds until the next call. Its points are numbered from firstPointOf.
    vtkCell& cell(Index number) const;

    //- One of VTK's
    int typeOf(Index cell) const
    {
        const std::size_t part = partOf(cell);
        return parts_[part].grid->GetCellType(cell - firstCell_[part]);
    }

    Index firstPointOf(Index cell) const { return firstPoint_[partOf(cell)]; }

    const std::string& partNameOf(Index cell) const
    {
        return parts_[partOf(cell)].name;
    }

    //- Of each cell; -1 for a ghost that another piece owns
    std::vector<int> dimensions() const;

    //- Those of numbers, in any part. Those on cells come first.
    std::vector<ArrayName> arrays() const;

    //- For each point or cell; a scalar is in x. NaN in parts without the
    //  array.
    std::vector<Vec3> values(const ArrayName& array) const;
};

inline bool isKnown(const Vec3& value)
{
    return std::isfinite(value.x + value.y + value.z);
}

//- In small letters and digits alone, as solvers write a name in many ways
std::string plainName(const std::string& name);

//- The first whose plain name is a regular expression
std::optional<ArrayName>
findArray(const std::vector<ArrayName>& arrays, const char* pattern);

} // namespace mri

#endif
