// SPDX-License-Identifier: GPL-3.0-or-later

#include "VesselViews.H"

#include "Error.H"
#include "Interval.H"
#include "lumens.H"

#include <algorithm>
#include <iomanip>

namespace mri
{
namespace
{

std::string scanAt(double time)
{
    return text("MRI at ", std::fixed, std::setprecision(3), time, " s");
}

View styled(View view, std::string title, double limit, Palette palette)
{
    view.title = std::move(title);
    view.limit = limit;
    view.palette = palette;
    return view;
}

} // namespace

VesselViews::VesselViews(
    const Mesh& mesh, const ImageGrid& grid, const VoxelAverage& average)
    : VesselViews(mesh, grid, average, average.coverage)
{
}

VesselViews::VesselViews(
    const Mesh& mesh, const ImageGrid& grid, const VoxelAverage& average,
    const std::vector<double>& coverage)
    : grid_(grid), average_(average)
{
    // The fluid in each layer across each axis
    std::array<std::vector<double>, 3> fluid;
    std::array<Index, 3> fullest{};
    std::size_t stride = 1;
    for (int axis = 0; axis < 3; stride *= grid.size[axis++])
    {
        std::vector<double>& layers = fluid[axis];
        layers.resize(grid.size[axis]);
        for (std::size_t voxel = 0; voxel < grid.nVoxels(); ++voxel)
        {
            layers[voxel / stride % layers.size()] += coverage[voxel];
        }
        const auto holds = [](double amount) { return amount > 0.1; };
        const auto begin = std::find_if(layers.begin(), layers.end(), holds);
        const auto end =
            std::find_if(layers.rbegin(), layers.rend(), holds).base();
        first_[axis] =
            begin < end
                ? std::max(static_cast<Index>(begin - layers.begin()) - 1, 0)
                : 0;
        count_[axis] =
            (begin < end ? std::min(
                 static_cast<Index>(end - layers.begin()) + 1, grid.size[axis])
                         : grid.size[axis])
            - first_[axis];

        // Of layers that are nearly as full as any, the middle one
        const double most = *std::max_element(layers.begin(), layers.end());
        std::vector<Index> full;
        for (Index layer = 0; layer < grid.size[axis]; ++layer)
        {
            if (layers[layer] >= 0.97 * most)
            {
                full.push_back(layer);
            }
        }
        fullest[axis] = full[full.size() / 2];
    }

    sections_.push_back(sectionAt(mesh, {0, 1, 2}, grid.middle(2)));
    for (const std::array<int, 3>& axes :
         {std::array{0, 1, 2}, {0, 2, 1}, {1, 2, 0}})
    {
        if (grid.size[2] > 1)
        {
            sections_.push_back(sectionAt(mesh, axes, fullest[axes[2]]));
        }
    }
}

double VesselViews::fromCorner(const Vec3& position, int axis) const
{
    return dot(position - grid_.firstCentre(), grid_.direction(axis))
           + (0.5 - first_[axis]) * grid_.spacing[axis];
}

void VesselViews::addLines(
    std::vector<std::array<double, 4>>& lines, const std::vector<Chord>& chords,
    const std::array<int, 3>& axes) const
{
    for (const Chord& chord : chords)
    {
        lines.push_back(
            {fromCorner(chord.from, axes[0]), fromCorner(chord.from, axes[1]),
             fromCorner(chord.to, axes[0]), fromCorner(chord.to, axes[1])});
    }
}

VesselViews::Section VesselViews::sectionAt(
    const Mesh& mesh, const std::array<int, 3>& axes, Index layer) const
{
    const Vec3 normal = grid_.direction(axes[2]);
    Section section{axes, layer, {}};
    for (const Lumen& lumen : lumensIn(
             mesh, normal,
             dot(grid_.firstCentre(), normal)
                 + (layer + 1e-6) * grid_.spacing[axes[2]]))
    {
        addLines(section.wall, lumen.outline, axes);
    }
    return section;
}

View VesselViews::viewOf(
    const Section& section, Index firstLayer, Index nLayers,
    const std::vector<float>& values) const
{
    const auto [right, up, across] = section.axes;
    View view;
    view.axes = {right, up};
    view.size = {count_[right], count_[up]};
    view.spacing = {grid_.spacing[right], grid_.spacing[up]};
    view.wall = nLayers == 1 ? section.wall : view.wall;
    std::array<Index, 3> place{};
    for (Index n = 0; n < view.size[0] * view.size[1]; ++n)
    {
        place[right] = first_[right] + n % view.size[0];
        place[up] = first_[up] + n / view.size[0];
        float largest = NAN;
        for (place[across] = firstLayer; place[across] < firstLayer + nLayers;
             ++place[across])
        {
            const std::size_t voxel = grid_.index(place[0], place[1], place[2]);
            largest = average_.inVessel(voxel)
                          ? std::fmax(largest, values[voxel])
                          : largest;
        }
        view.values.push_back(largest);
    }
    return view;
}

Sheet VesselViews::velocity(const Comparison& comparison, double time) const
{
    Sheet sheet{{}, 3};
    for (const auto& component : comparison.encoding.components)
    {
        const auto add = [&](const std::string& title, double ofScan,
                             double ofFlow, double most)
        {
            const std::vector<float> values = comparison.map(
                [&](std::size_t voxel)
                {
                    return dot(
                        ofScan * comparison.image.velocity[voxel]
                            + ofFlow * comparison.truth[voxel],
                        component.direction);
                });
            sheet.views.push_back(styled(
                viewOf(sections_[0], sections_[0].layer, 1, values),
                text(title, ": ", component.name, "-axis velocity (m/s)"), most,
                Palette::velocity));
        };
        const double limit =
            (comparison.image.unwrapped ? 2 : 1) * component.venc;
        add(scanAt(time), 1, 0, limit);
        add("CFD, voxel mean", 0, 1, limit);
        add("MRI - CFD", 1, -1, component.venc / 5);
    }
    return sheet;
}

Sheet VesselViews::places(
    const std::vector<Gauge>& gauges, const std::vector<float>& magnitude) const
{
    Sheet sheet{{}, sections_.size() > 1 ? 2 : 1};
    const double limit =
        std::max(*std::max_element(magnitude.begin(), magnitude.end()), 1e-30F);
    for (auto section = sections_.begin() + (sections_.size() > 1);
         section != sections_.end(); ++section)
    {
        const auto [right, up, across] = section->axes;
        View view = viewOf(*section, 0, grid_.size[across], magnitude);
        std::replace_if(
            view.values.begin(), view.values.end(),
            [](float value) { return std::isnan(value); }, 0.0F);
        view.wall.clear();
        for (const Gauge& gauge : gauges)
        {
            addLines(view.wall, gauge.outline, section->axes);

            // Beside the outline, away from the middle where others may be
            const double height = fromCorner(gauge.centre, up);
            Interval heights{height, height};
            for (const Chord& chord : gauge.outline)
            {
                heights.include(fromCorner(chord.from, up));
            }
            const double whole = view.size[1] * view.spacing[1];
            const double gap =
                0.025 * std::max(whole, view.size[0] * view.spacing[0]);
            view.labels.push_back(
                {gauge.name,
                 {fromCorner(gauge.centre, right),
                  std::max(
                      std::min(
                          height < whole / 2 ? heights.low - gap
                                             : heights.high + gap,
                          whole - gap),
                      gap)}});
        }
        sheet.views.push_back(styled(
            std::move(view),
            text(
                "Measured here: magnitude, ", axisNames[right], '-',
                axisNames[up], " view"),
            limit, Palette::grey));
    }
    return sheet;
}

Sheet VesselViews::beside(
    const std::string& what, const std::vector<float>& ofScan,
    const std::vector<float>& ofFlow, double time, double limit) const
{
    Sheet sheet{{}, 2};
    for (auto section = sections_.begin() + (sections_.size() > 1);
         section != sections_.end(); ++section)
    {
        sheet.views.push_back(styled(
            viewOf(*section, section->layer, 1, ofScan),
            scanAt(time) + ": " + what, limit, Palette::speed));
        sheet.views.push_back(styled(
            viewOf(*section, section->layer, 1, ofFlow), "CFD: " + what, limit,
            Palette::speed));
    }
    return sheet;
}

Sheet VesselViews::speed(
    const Comparison& comparison, double time, double limit) const
{
    const std::pair<std::string, std::vector<float>> columns[] = {
        {scanAt(time),
         comparison.map([&](std::size_t voxel)
                        { return mag(comparison.image.velocity[voxel]); })},
        {"CFD",
         comparison.map(
             [&](std::size_t voxel)
             { return mag(comparison.measurable(comparison.truth[voxel])); })}};
    Sheet sheet{{}, 2};
    for (const auto& [title, speeds] : columns)
    {
        sheet.views.push_back(styled(
            viewOf(sections_[0], 0, grid_.size[2], speeds),
            title + ": largest speed (m/s)", limit, Palette::speed));
    }
    for (auto section = sections_.begin() + 1; section != sections_.end();
         ++section)
    {
        for (const auto& [title, speeds] : columns)
        {
            sheet.views.push_back(styled(
                viewOf(*section, section->layer, 1, speeds),
                text(
                    title, ": speed in a ", axisNames[section->axes[0]], '-',
                    axisNames[section->axes[1]], " plane"),
                limit, Palette::speed));
        }
    }
    return sheet;
}

} // namespace mri
