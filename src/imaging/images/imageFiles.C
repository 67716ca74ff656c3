// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "files.H"
#include "imageFiles.H"
#include "runTool.H"

#include <algorithm>
#include <iomanip>

namespace mri
{
namespace
{

//- 1, 2 or 5 times a power of ten, at most this
double roundLength(double most)
{
    const double unit = std::pow(10.0, std::floor(std::log10(most)));
    return unit * (most >= 5 * unit ? 5 : most >= 2 * unit ? 2 : 1);
}

} // namespace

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

void writePng(
    const std::string& path, const ImageGrid& grid,
    const std::vector<Panel>& panels, int nColumns)
{
    // In pixels of the picture: the image, and the room for it and its labels
    constexpr int side = 384;
    constexpr int panelWidth = 500;
    constexpr int panelHeight = 470;
    const int nRows = (sizeOf(panels) + nColumns - 1) / nColumns;
    const double width = 1e3 * grid.size[0] * grid.spacing[0];
    const double height = 1e3 * grid.size[1] * grid.spacing[1];
    const double perMillimetre = side / std::max(width, height);
    const double bar = roundLength(width / 3);

    const TemporaryFolder folder;
    std::ostringstream script;
    script
        << "set multiplot\nunset key\nunset xtics\nunset ytics\nset xrange [0:"
        << width << "]\nset yrange [0:" << height << "]\n"
        << "set arrow from graph 0,-0.05 rto first " << bar
        << ",0 nohead lw 4\nset label '" << bar << " mm' at first " << bar
        << ",graph -0.05 offset 1,0\n";
    for (int n = 0; n < sizeOf(panels); ++n)
    {
        const Panel& panel = panels[n];
        writeAtomically(
            folder / text("panel", n),
            [&](std::ostream& out)
            {
                writeFloats(
                    out, &panel.values[grid.index(0, 0, grid.middle(2))],
                    static_cast<std::size_t>(grid.size[0]) * grid.size[1]);
            });

        const int row = nRows - 1 - n / nColumns;
        const double left = panelWidth * (n % nColumns) + 16;
        const double bottom = panelHeight * row + 44;
        const double right =
            (left + perMillimetre * width) / (panelWidth * nColumns);
        script << "set margins at screen " << left / (panelWidth * nColumns)
               << ", at screen " << right << ", at screen "
               << bottom / (panelHeight * nRows) << ", at screen "
               << (bottom + perMillimetre * height) / (panelHeight * nRows)
               << "\nset colorbox user origin screen "
               << right + 0.02 / nColumns << ",graph 0 size screen "
               << 0.03 / nColumns << ",graph 1\nset title '" << panel.title
               << "' offset 0,-0.5\n"
               << (panel.signedScale
                       ? "set palette defined (-1 '#1a3f9e', -0.4 '#6fa8dc', 0 "
                         "'#dddddd', 0.4 '#f09a6a', 1 '#a50f15')\n"
                       : "set palette gray gamma 1\n")
               << "set cbrange [" << (panel.signedScale ? -panel.limit : 0)
               << ':' << panel.limit << "]\nplot 'panel" << n
               << "' binary array=(" << grid.size[0] << ',' << grid.size[1]
               << ") dx=" << 1e3 * grid.spacing[0]
               << " dy=" << 1e3 * grid.spacing[1] << " origin=("
               << 500 * grid.spacing[0] << ',' << 500 * grid.spacing[1]
               << ") with image\n";
    }
    drawWithGnuplot(
        folder, panelWidth * nColumns, panelHeight * nRows, script.str(), path);
}

} // namespace mri
