// SPDX-License-Identifier: GPL-3.0-or-later

#include "ResultStep.H"

#include "Error.H"

#include <vtkCellData.h>
#include <vtkDataArray.h>
#include <vtkPointData.h>
#include <vtkUnsignedCharArray.h>

#include <map>
#include <regex>
#include <set>

namespace mri
{

ResultStep::ResultStep(std::vector<ResultPart> parts) : parts_(std::move(parts))
{
    for (const ResultPart& part : parts_)
    {
        firstPoint_.push_back(
            nPoints() + static_cast<Index>(part.grid->GetNumberOfPoints()));
        firstCell_.push_back(
            nCells() + static_cast<Index>(part.grid->GetNumberOfCells()));
    }
}

std::size_t ResultStep::partOf(Index cell) const
{
    return std::upper_bound(firstCell_.begin(), firstCell_.end(), cell)
           - firstCell_.begin() - 1;
}

std::vector<Vec3> ResultStep::points() const
{
    std::vector<Vec3> all;
    all.reserve(nPoints());
    for (const ResultPart& part : parts_)
    {
        for (vtkIdType n = 0; n < part.grid->GetNumberOfPoints(); ++n)
        {
            const double* const r = part.grid->GetPoint(n);
            if (!isKnown(all.emplace_back(Vec3{r[0], r[1], r[2]})))
            {
                throw Error("point ", n, " of ", part.name, " is not finite");
            }
        }
    }
    return all;
}

void ResultStep::checkCells() const
{
    const vtkNew<vtkIdList> points;
    for (const ResultPart& part : parts_)
    {
        for (vtkIdType n = 0; n < part.grid->GetNumberOfCells(); ++n)
        {
            part.grid->GetCellPoints(n, points);
            if (std::any_of(
                    points->begin(), points->end(),
                    [&](vtkIdType point) {
                        return point < 0
                               || point >= part.grid->GetNumberOfPoints();
                    }))
            {
                throw Error(
                    "cell ", n, " of ", part.name,
                    " names a point that does not exist");
            }
        }
    }
}

vtkCell& ResultStep::cell(Index number) const
{
    const std::size_t part = partOf(number);
    parts_[part].grid->GetCell(number - firstCell_[part], cell_);
    return *cell_;
}

std::vector<int> ResultStep::dimensions() const
{
    std::map<int, int> ofType;
    std::vector<int> all;
    for (const ResultPart& part : parts_)
    {
        vtkUnsignedCharArray* const ghosts = part.grid->GetCellGhostArray();
        for (vtkIdType n = 0; n < part.grid->GetNumberOfCells(); ++n)
        {
            const int type = part.grid->GetCellType(n);
            if (ofType.count(type) == 0)
            {
                ofType[type] = cell(sizeOf(all)).GetCellDimension();
            }
            all.push_back(
                ghosts
                        && (ghosts->GetValue(n)
                            & vtkDataSetAttributes::DUPLICATECELL)
                    ? -1
                    : ofType[type]);
        }
    }
    return all;
}

std::vector<ArrayName> ResultStep::arrays() const
{
    std::vector<ArrayName> all;
    std::set<std::pair<std::string, bool>> seen;
    for (const bool isOnPoints : {false, true})
    {
        for (const ResultPart& part : parts_)
        {
            vtkDataSetAttributes& data = *part.grid->GetAttributes(
                isOnPoints ? vtkDataObject::POINT : vtkDataObject::CELL);
            for (int n = 0; n < data.GetNumberOfArrays(); ++n)
            {
                vtkDataArray* const array = data.GetArray(n);
                if (array && array->GetName()
                    && seen.emplace(array->GetName(), isOnPoints).second)
                {
                    all.push_back(
                        {array->GetName(), isOnPoints,
                         array->GetNumberOfComponents()});
                }
            }
        }
    }
    return all;
}

std::vector<Vec3> ResultStep::values(const ArrayName& array) const
{
    const std::vector<Index>& first =
        array.isOnPoints ? firstPoint_ : firstCell_;
    std::vector<Vec3> all(first.back(), {NAN, NAN, NAN});
    for (std::size_t part = 0; part < parts_.size(); ++part)
    {
        vtkDataArray* const data =
            parts_[part]
                .grid
                ->GetAttributes(
                    array.isOnPoints ? vtkDataObject::POINT
                                     : vtkDataObject::CELL)
                ->GetArray(array.name.c_str());
        const Index count = first[part + 1] - first[part];
        for (Index n = 0; data && data->GetNumberOfComponents() <= 3
                          && data->GetNumberOfTuples() == count && n < count;
             ++n)
        {
            double row[3]{};
            data->GetTuple(n, row);
            all[first[part] + n] = {row[0], row[1], row[2]};
        }
    }
    return all;
}

std::string plainName(const std::string& name)
{
    std::string plain;
    for (const unsigned char letter : name)
    {
        plain += std::isalnum(letter)
                     ? std::string(1, static_cast<char>(std::tolower(letter)))
                     : "";
    }
    return plain;
}

std::optional<ArrayName>
findArray(const std::vector<ArrayName>& arrays, const char* pattern)
{
    const auto found = std::find_if(
        arrays.begin(), arrays.end(),
        [form = std::regex(pattern)](const ArrayName& array)
        { return std::regex_match(plainName(array.name), form); });
    return found == arrays.end() ? std::nullopt : std::optional(*found);
}

} // namespace mri
