// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "files.H"
#include "imageFiles.H"
#include "runTool.H"

#include <nifti1_io.h>

#include <algorithm>
#include <iomanip>
#include <memory>

namespace mri
{
namespace
{

void writeFloats(std::ostream& out, const float* values, std::size_t count)
{
    out.write(
        reinterpret_cast<const char*>(values),
        static_cast<std::streamsize>(count * sizeof(float)));
}

//- 1, 2 or 5 times a power of ten, at most this
double roundLength(double most)
{
    const double unit = std::pow(10.0, std::floor(std::log10(most)));
    return unit * (most >= 5 * unit ? 5 : most >= 2 * unit ? 2 : 1);
}

} // namespace

void writeNifti(
    const std::string& path, const ImageGrid& grid,
    const std::vector<float>& values, double frameTime)
{
    const auto nFrames = static_cast<int>(values.size() / grid.nVoxels());
    const int sizes[8] = {
        nFrames > 1 ? 4 : 3,
        grid.size[0],
        grid.size[1],
        grid.size[2],
        nFrames,
        1,
        1,
        1};
    const std::unique_ptr<nifti_image, void (*)(nifti_image*)> image(
        nifti_make_new_nim(sizes, NIFTI_TYPE_FLOAT32, 0), nifti_image_free);
    if (!image || nFrames > 32767)
    {
        throw Error(
            "cannot write ", path, ": NIfTI holds at most 32767 frames");
    }
    for (int row = 0; row < 3; ++row)
    {
        for (int axis = 0; axis < 3; ++axis)
        {
            image->sto_xyz.m[row][axis] = static_cast<float>(
                1e3 * grid.spacing[axis] * along(grid.direction(axis), row));
        }
        image->sto_xyz.m[row][3] =
            static_cast<float>(1e3 * along(grid.firstCentre(), row));
    }
    nifti_mat44_to_quatern(
        image->sto_xyz, &image->quatern_b, &image->quatern_c, &image->quatern_d,
        &image->qoffset_x, &image->qoffset_y, &image->qoffset_z, &image->dx,
        &image->dy, &image->dz, &image->qfac);
    image->sform_code = image->qform_code = NIFTI_XFORM_SCANNER_ANAT;
    image->dt = static_cast<float>(frameTime);
    image->xyz_units = NIFTI_UNITS_MM;
    image->time_units = NIFTI_UNITS_SEC;
    image->nifti_type = NIFTI_FTYPE_NIFTI1_1;
    nifti_set_iname_offset(image.get());

    // The library's own writer does not report a failure
    const nifti_1_header header = nifti_convert_nim2nhdr(image.get());
    writeAtomically(
        path,
        [&](std::ostream& out)
        {
            out.write(reinterpret_cast<const char*>(&header), sizeof(header));
            out << std::string(image->iname_offset - sizeof(header), '\0');
            writeFloats(out, values.data(), values.size());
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
