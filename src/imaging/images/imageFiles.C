// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "files.H"
#include "imageFiles.H"

#include <iomanip>

namespace mri
{

ImageGrid gridFromSteps(
    const std::array<Index, 3>& size, const Vec3& first,
    const std::array<Vec3, 3>& steps, const std::string& source)
{
    ImageGrid grid;
    grid.size = size;
    std::array<Vec3, 3> axes;
    for (int n = 0; n < 3; ++n)
    {
        grid.spacing[n] = mag(steps[n]);
        if (!std::isfinite(grid.spacing[n] + mag(first))
            || grid.spacing[n] < 1e-6 || grid.spacing[n] > 1)
        {
            throw Error(
                "", source,
                " must have a finite place, and voxels from 0.001 to 1000 mm");
        }
        axes[n] = (1 / grid.spacing[n]) * steps[n];
    }
    grid.axes = {axes[0], axes[1], axes[2]};
    if (maxMag(
            {dot(axes[0], axes[1]), dot(axes[1], axes[2]),
             dot(axes[2], axes[0])})
        > 2e-3)
    {
        throw Error(
            "the axes of ", source,
            " are not at right angles, as a scan's are");
    }
    grid.startAt(first);
    return grid;
}

static void writeCellData(std::ostream& out, const std::vector<Map>& maps)
{
    out << "<CellData Scalars=\"" << maps.front().name << "\">\n"
        << std::setprecision(7);
    for (const Map& map : maps)
    {
        out << R"(<DataArray type="Float32" format="ascii" Name=")" << map.name
            << "\" NumberOfComponents=\"" << map.nComponents << "\">";
        for (std::size_t i = 0; i < map.values.size(); ++i)
        {
            out << (i % 6 ? ' ' : '\n') << map.values[i];
        }
        out << "\n</DataArray>\n";
    }
    out << "</CellData>\n";
}

void writeVtp(
    const std::string& path, const std::vector<std::vector<Vec3>>& polygons,
    const std::vector<Map>& maps)
{
    std::ostringstream points;
    std::ostringstream numbers;
    std::ostringstream ends;
    std::size_t nPoints = 0;
    for (const std::vector<Vec3>& polygon : polygons)
    {
        for (const Vec3& corner : polygon)
        {
            points << std::setprecision(9) << corner.x << ' ' << corner.y << ' '
                   << corner.z << '\n';
            numbers << nPoints++ << '\n';
        }
        ends << nPoints << '\n';
    }
    const auto array =
        [](const char* attributes, const std::ostringstream& values)
    {
        return text(
            "<DataArray format=\"ascii\" ", attributes, ">\n", values.str(),
            "</DataArray>\n");
    };
    writeAtomically(
        path,
        [&](std::ostream& out)
        {
            out << "<?xml version=\"1.0\"?>\n<VTKFile type=\"PolyData\" "
                   "version=\"1.0\">\n<PolyData>\n<Piece NumberOfPoints=\""
                << nPoints << "\" NumberOfPolys=\"" << polygons.size()
                << "\">\n<Points>\n"
                << array(R"(type="Float64" NumberOfComponents="3")", points)
                << "</Points>\n<Polys>\n"
                << array(R"(type="Int64" Name="connectivity")", numbers)
                << array(R"(type="Int64" Name="offsets")", ends)
                << "</Polys>\n";
            writeCellData(out, maps);
            out << "</Piece>\n</PolyData>\n</VTKFile>\n";
        });
}

void writeVti(
    const std::string& path, const ImageGrid& grid,
    const std::vector<Map>& maps, double unit)
{
    Vec3 corner = grid.firstCentre();
    for (int axis = 0; axis < 3; ++axis)
    {
        corner += (-grid.spacing[axis] / 2) * grid.direction(axis);
    }
    const std::string extent =
        text("0 ", grid.size[0], " 0 ", grid.size[1], " 0 ", grid.size[2]);
    writeAtomically(
        path,
        [&](std::ostream& out)
        {
            out << std::setprecision(12)
                << "<?xml version=\"1.0\"?>\n<VTKFile type=\"ImageData\" "
                   "version=\"1.0\">\n<ImageData WholeExtent=\""
                << extent << "\" Origin=\"" << corner.x / unit << ' '
                << corner.y / unit << ' ' << corner.z / unit << "\" Spacing=\""
                << grid.spacing[0] / unit << ' ' << grid.spacing[1] / unit
                << ' ' << grid.spacing[2] / unit << "\" Direction=\"";
            for (int n = 0; n < 9; ++n)
            {
                out << (n ? " " : "") << along(grid.direction(n % 3), n / 3);
            }
            out << "\">\n<Piece Extent=\"" << extent << "\">\n";
            writeCellData(out, maps);
            out << "</Piece>\n</ImageData>\n</VTKFile>\n";
        });
}

void writePvd(
    const std::string& path,
    const std::vector<std::pair<double, std::string>>& files)
{
    writeAtomically(
        path,
        [&](std::ostream& out)
        {
            out << std::setprecision(10)
                << "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" "
                   "version=\"1.0\">\n<Collection>\n";
            for (const auto& [time, file] : files)
            {
                out << "<DataSet timestep=\"" << time << "\" file=\"" << file
                    << "\"/>\n";
            }
            out << "</Collection>\n</VTKFile>\n";
        });
}

} // namespace mri
