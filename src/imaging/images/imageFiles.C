// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "files.H"
#include "imageFiles.H"

#include <iomanip>

namespace mri
{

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
            out << "\">\n<Piece Extent=\"" << extent
                << "\">\n<CellData Scalars=\"" << maps.front().name << "\">\n"
                << std::setprecision(7);
            for (const Map& map : maps)
            {
                out << R"(<DataArray type="Float32" format="ascii" Name=")"
                    << map.name << "\" NumberOfComponents=\"" << map.nComponents
                    << "\">";
                for (std::size_t i = 0; i < map.values.size(); ++i)
                {
                    out << (i % 6 ? ' ' : '\n') << map.values[i];
                }
                out << "\n</DataArray>\n";
            }
            out << "</CellData>\n</Piece>\n</ImageData>\n</VTKFile>\n";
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
