// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_ResultFile_H
#define blochFoam_ResultFile_H

// Results as other solvers write them, of a square duct along z.

#include "foamCases.H"

#include <map>

namespace support
{

//- A cell of one of VTK's types. Its points are in halves of a brick's sides.
struct CellShape
{
    int type;
    std::vector<std::array<int, 3>> points;

    //- With points in the middle of some edges
    CellShape
    quadratic(int newType, const std::vector<std::array<int, 2>>& edges) const
    {
        CellShape shape{newType, points};
        for (const auto& [a, b] : edges)
        {
            shape.points.push_back(
                {(points[a][0] + points[b][0]) / 2,
                 (points[a][1] + points[b][1]) / 2,
                 (points[a][2] + points[b][2]) / 2});
        }
        return shape;
    }
};

//- Six that fill a brick, of which half are inside out
inline std::vector<CellShape> tetrahedra()
{
    std::vector<CellShape> cells;
    std::array axes{0, 1, 2};
    do
    {
        CellShape& cell = cells.emplace_back(CellShape{10, {{0, 0, 0}}});
        for (const int axis : axes)
        {
            cell.points.push_back(cell.points.back());
            cell.points.back()[axis] = 2;
        }
    } while (std::next_permutation(axes.begin(), axes.end()));
    return cells;
}

//- A duct of 4 by 4 by 12 units about the z axis, filled with bricks
struct ResultFile
{
    std::vector<Triple> points;
    std::vector<std::vector<int>> cells;
    std::vector<int> types;

    //- With no layers along z it is a sheet, of shapes that are flat
    explicit ResultFile(
        const std::vector<CellShape>& brick, int nAcross = 4, int nAlong = 6)
    {
        std::map<std::array<int, 3>, int> numbers;
        for (int n = 0; n < nAcross * nAcross * std::max(nAlong, 1); ++n)
        {
            for (const CellShape& shape : brick)
            {
                types.push_back(shape.type);
                cells.emplace_back();
                for (const auto& [i, j, k] : shape.points)
                {
                    const std::array at{
                        i + n % nAcross * 2, j + n / nAcross % nAcross * 2,
                        k + n / (nAcross * nAcross) * 2};
                    if (numbers.emplace(at, points.size()).second)
                    {
                        points.push_back(
                            {2.0 * at[0] / nAcross - 2,
                             2.0 * at[1] / nAcross - 2,
                             6.0 * at[2] / std::max(nAlong, 1)});
                    }
                    cells.back().push_back(numbers[at]);
                }
            }
        }
    }

    std::string valuesOf(const VectorFunction& field, int nComponents = 3) const
    {
        std::string values;
        for (const Triple& point : points)
        {
            for (int n = 0; n < nComponents; ++n)
            {
                values += cat(field(point)[n], ' ');
            }
        }
        return values;
    }

    std::string connectivity() const
    {
        std::string numbers;
        for (const std::vector<int>& cell : cells)
        {
            for (const int point : cell)
            {
                numbers += cat(point, ' ');
            }
        }
        return numbers;
    }

    static std::string array(
        const std::string& name, const std::string& values, int nComponents = 1,
        const char* type = "Float64")
    {
        return cat(
            "<DataArray format='ascii' type='", type, "' Name='", name,
            "' NumberOfComponents='", nComponents, "'>", values,
            "</DataArray>\n");
    }

    std::string onPoints(
        const std::string& name, const VectorFunction& field,
        int nComponents = 3) const
    {
        return array(name, valuesOf(field, nComponents), nComponents);
    }

    std::string
    vtu(const std::string& pointArrays,
        const std::string& cellArrays = "") const
    {
        std::string offsets;
        std::string kinds;
        for (std::size_t n = 0, end = 0; n < cells.size(); ++n)
        {
            offsets += cat(end += cells[n].size(), ' ');
            kinds += cat(types[n], ' ');
        }
        return cat(
            "<VTKFile type='UnstructuredGrid' "
            "version='0.1'><UnstructuredGrid><Piece NumberOfPoints='",
            points.size(), "' NumberOfCells='", cells.size(), "'>\n<PointData>",
            pointArrays, "</PointData><CellData>", cellArrays,
            "</CellData><Points>",
            onPoints("Points", [](const Triple& r) { return r; }),
            "</Points><Cells>",
            array("connectivity", connectivity(), 1, "Int32"),
            array("offsets", offsets, 1, "Int32"),
            array("types", kinds, 1, "UInt8"),
            "</Cells></Piece></UnstructuredGrid></VTKFile>\n");
    }
};

} // namespace support

#endif
