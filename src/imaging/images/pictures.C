// SPDX-License-Identifier: GPL-3.0-or-later

#include "pictures.H"

#include "Error.H"
#include "files.H"
#include "runTool.H"

#include <algorithm>
#include <numeric>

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

//- [mm]
double lengthOf(const View& view, int axis)
{
    return 1e3 * view.size[axis] * view.spacing[axis];
}

const char* colours(Palette palette)
{
    return palette == Palette::grey ? "gray gamma 1"
           : palette == Palette::speed
               ? "defined (0 '#2b1a5e', 0.35 '#2a7f9e', 0.7 '#5ec962', 1 "
                 "'#fde725')"
               : "defined (-1 '#1a3f9e', -0.4 '#6fa8dc', 0 '#dddddd', 0.4 "
                 "'#f09a6a', 1 '#a50f15')";
}

//- Where a sheet's views go, in pixels
class SheetLayout
{
    double perMillimetre_ = 1e30;
    int nColumns_;
    bool hasAxes_;

    //- Of the columns from the left, and of the rows from the top
    std::vector<double> widths_;
    std::vector<double> heights_;

    //- To the left of a view
    double margin() const { return hasAxes_ ? 74 : 12; }

    void drawView(std::ostream& script, const View& view, int n) const;

public:
    explicit SheetLayout(const Sheet& sheet)
        : nColumns_(sheet.nColumns),
          hasAxes_(sheet.hasAxes),
          widths_(nColumns_),
          heights_((sheet.views.size() + nColumns_ - 1) / nColumns_)
    {
        for (const View& view : sheet.views)
        {
            perMillimetre_ = std::min(
                {perMillimetre_, 440 / lengthOf(view, 0),
                 384 / lengthOf(view, 1)});
        }
        for (int n = 0; n < sizeOf(sheet.views); ++n)
        {
            // With room for the title, the colours and the scale bar
            const View& view = sheet.views[n];
            double& width = widths_[n % nColumns_];
            double& height = heights_[n / nColumns_];
            width = std::max(
                {width, perMillimetre_ * lengthOf(view, 0) + 84 + margin(),
                 8.5 * sizeOf(view.title) + margin() - 12});
            height = std::max(
                height, std::max(perMillimetre_ * lengthOf(view, 1), 60.0)
                            + (hasAxes_ ? 104 : 72));
        }
    }

    int width() const
    {
        return static_cast<int>(
            std::accumulate(widths_.begin(), widths_.end(), 0.0));
    }

    int height() const
    {
        return static_cast<int>(
            std::accumulate(heights_.begin(), heights_.end(), 0.0));
    }

    //- Its data go into the folder, under names that start with `tag`
    std::string
    script(const Sheet& sheet, const TemporaryFolder& folder, int tag) const;
};

void SheetLayout::drawView(std::ostream& script, const View& view, int n) const
{
    const double across = lengthOf(view, 0);
    const double up = lengthOf(view, 1);
    const double left = std::accumulate(
        widths_.begin(), widths_.begin() + n % nColumns_, margin());
    const double right = left + perMillimetre_ * across;
    const double top =
        height()
        - std::accumulate(
            heights_.begin(), heights_.begin() + n / nColumns_, 36.0);
    const double bottom = top - perMillimetre_ * up;
    const double keyHeight = std::max(top - bottom, 60.0);
    const double bar = roundLength(across / 3);
    const auto at = [&](double x, double y)
    { return text("screen ", x / width(), ',', y / height()); };
    const double low = view.palette == Palette::velocity ? -view.limit : 0;

    script << "set margins at screen " << left / width() << ", at screen "
           << right / width() << ", at screen " << bottom / height()
           << ", at screen " << top / height() << "\nset xrange [0:" << across
           << "]\nset yrange [0:" << up << "]\n"
           << "set colorbox user origin " << at(right + 8, top - keyHeight)
           << " size " << at(14, keyHeight) << '\n'
           << "set label 1 '" << view.title << "' at " << at(left, top + 16)
           << '\n'
           << "set palette " << colours(view.palette) << "\nset cbrange ["
           << low << ':' << view.limit << "]\n"
           << "set cbtics "
           << roundLength((view.limit - low) * std::min(50 / keyHeight, 0.5))
           << '\n';
    if (hasAxes_)
    {
        const double step = roundLength(
            std::min(110 / perMillimetre_, 0.9 * std::min(across, up)));
        script << "set xtics out nomirror " << step
               << "\nset ytics out nomirror " << step << "\nset xlabel '"
               << axisNames[view.axes[0]] << " (mm)'\nset ylabel '"
               << axisNames[view.axes[1]] << " (mm)'\n";
        return;
    }
    script << "set arrow 1 from " << at(left, bottom - 16) << " to "
           << at(left + perMillimetre_ * bar, bottom - 16) << " nohead lw 4\n"
           << "set label 2 '" << bar << " mm' at "
           << at(left + perMillimetre_ * bar + 8, bottom - 16) << '\n';
}

std::string SheetLayout::script(
    const Sheet& sheet, const TemporaryFolder& folder, int tag) const
{
    std::ostringstream script;
    script << "set multiplot\nunset key\nunset xtics\nunset ytics\n"
              "set object 1 rectangle from graph 0,0 to graph 1,1 behind fc "
              "rgb '#26282b' fs solid noborder\n"
              "set style textbox opaque noborder margins 1,1\n";
    for (int n = 0; n < sizeOf(sheet.views); ++n)
    {
        const View& view = sheet.views[n];
        const std::string name = text(tag, '_', n);
        writeAtomically(
            folder / ("voxels" + name), [&](std::ostream& out)
            { writeFloats(out, view.values.data(), view.values.size()); });
        writeAtomically(
            folder / ("wall" + name),
            [&](std::ostream& out)
            {
                for (const auto& line : view.wall)
                {
                    out << 1e3 * line[0] << ' ' << 1e3 * line[1] << '\n'
                        << 1e3 * line[2] << ' ' << 1e3 * line[3] << "\n\n";
                }
            });
        drawView(script, view, n);
        constexpr int firstName = 10;
        for (int i = 0; i < sizeOf(view.labels); ++i)
        {
            const auto& [words, place] = view.labels[i];
            script << "set label " << firstName + i << " '" << harmless(words)
                   << "' at " << 1e3 * place[0] << ',' << 1e3 * place[1]
                   << " center front boxed font ',9'\n";
        }
        script << "plot 'voxels" << name << "' binary array=(" << view.size[0]
               << ',' << view.size[1] << ") dx=" << 1e3 * view.spacing[0]
               << " dy=" << 1e3 * view.spacing[1] << " origin=("
               << 500 * view.spacing[0] << ',' << 500 * view.spacing[1]
               << ") with image"
               << (view.palette == Palette::grey ? "" : " pixels")
               << (view.wall.empty()
                       ? ""
                       : ", 'wall" + name + "' with lines lw 1.5 lc rgb "
                             + (view.palette == Palette::speed ? "'white'"
                                                               : "'#2fd07a'"))
               << "\nunset label\n";
    }
    return script.str() + "unset multiplot\n";
}

} // namespace

std::string harmless(std::string name)
{
    std::replace_if(
        name.begin(), name.end(),
        [](unsigned char c)
        { return c > 'z' || (!std::isalnum(c) && c != '.'); },
        '_');
    return name;
}

void writePicture(const std::string& path, const Sheet& sheet)
{
    const TemporaryFolder folder;
    const SheetLayout layout(sheet);
    drawWithGnuplot(
        folder, layout.width(), layout.height(),
        layout.script(sheet, folder, 0), path);
}

void writeAnimation(const std::string& path, const std::vector<Sheet>& sheets)
{
    // A GIF has 256 colours, and the lettering needs some
    const TemporaryFolder folder;
    const SheetLayout layout(sheets.front());
    std::string script = "set palette maxcolors 96\n";
    for (int n = 0; n < sizeOf(sheets); ++n)
    {
        script += layout.script(sheets[n], folder, n);
    }
    drawWithGnuplot(
        folder, layout.width(), layout.height(), script, path,
        PictureFormat::animation);
}

View middleSlice(const ImageGrid& grid, const Panel& panel)
{
    const float* const plane = &panel.values[grid.index(0, 0, grid.middle(2))];
    return {
        panel.title,
        {grid.size[0], grid.size[1]},
        {grid.spacing[0], grid.spacing[1]},
        {plane, plane + grid.index(0, 0, 1)},
        panel.limit,
        panel.signedScale ? Palette::velocity : Palette::grey};
}

void writePng(
    const std::string& path, const ImageGrid& grid,
    const std::vector<Panel>& panels, int nColumns)
{
    Sheet sheet{{}, nColumns};
    for (const Panel& panel : panels)
    {
        sheet.views.push_back(middleSlice(grid, panel));
    }
    writePicture(path, sheet);
}

} // namespace mri
