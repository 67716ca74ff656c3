// SPDX-License-Identifier: GPL-3.0-or-later

#include "WallMap.H"

#include "Interval.H"

namespace mri
{
namespace
{

//- Which face is in front in each pixel of a view
struct Projection
{
    View view;

    //- -1 for none
    std::vector<Index> faceInPixel;

    Projection(
        const std::vector<std::vector<Vec3>>& faces, const ImageGrid& grid,
        int across);
};

Projection::Projection(
    const std::vector<std::vector<Vec3>>& faces, const ImageGrid& grid,
    int across)
{
    view.axes = {across == 0 ? 1 : 0, across == 2 ? 1 : 2};
    const Tensor3 axes{
        grid.direction(view.axes[0]), grid.direction(view.axes[1]),
        cross(grid.direction(view.axes[0]), grid.direction(view.axes[1]))};
    std::array<Interval, 2> extent;
    for (const std::vector<Vec3>& face : faces)
    {
        for (const Vec3& corner : face)
        {
            extent[0].include(dot(corner, axes.x));
            extent[1].include(dot(corner, axes.y));
        }
    }

    // In a slice the wall is seen on edge, so it is drawn with a broad pen
    const Index pen = grid.size[2] > 1 ? 0 : 4;
    const double pixel = std::max(extent[0].length(), extent[1].length()) / 300;
    constexpr Index margin = 8;
    view.spacing = {pixel, pixel};
    for (const int n : {0, 1})
    {
        view.size[n] =
            static_cast<Index>(extent[n].length() / pixel) + 2 * margin + 1;
    }
    faceInPixel.assign(view.size[0] * view.size[1], -1);
    std::vector<double> heights(faceInPixel.size(), -unlimited);
    const auto mark = [&](Index face, const Vec3& place)
    {
        const Vec3 r = axes * place;
        const Index x =
            static_cast<Index>((r.x - extent[0].low) / pixel) + margin;
        const Index y =
            static_cast<Index>((r.y - extent[1].low) / pixel) + margin;
        for (Index n = 0; n < (2 * pen + 1) * (2 * pen + 1); ++n)
        {
            const Index at = x - pen + n % (2 * pen + 1)
                             + view.size[0] * (y - pen + n / (2 * pen + 1));
            faceInPixel[at] = r.z > heights[at] ? face : faceInPixel[at];
            heights[at] = std::max(heights[at], r.z);
        }
    };
    for (Index face = 0; face < sizeOf(faces); ++face)
    {
        const std::vector<Vec3>& corners = faces[face];
        for (std::size_t n = 2; n < corners.size(); ++n)
        {
            const Vec3 first = corners[n - 1] - corners[0];
            const Vec3 second = corners[n] - corners[0];
            const int nSteps =
                1
                + static_cast<int>(
                    std::min(
                        2 * std::max(mag(first), mag(second)) / pixel, 1000.0)
                    / (pen + 1));
            for (int i = 0; i <= nSteps; ++i)
            {
                for (int j = 0; i + j <= nSteps; ++j)
                {
                    mark(
                        face,
                        corners[0] + (1.0 / nSteps) * (i * first + j * second));
                }
            }
        }
    }
}

int widestView(
    const std::vector<std::vector<Vec3>>& faces, const ImageGrid& grid)
{
    Vec3 areas;
    for (const std::vector<Vec3>& corners : faces)
    {
        areas += cmptMag(
            grid.axes
            * cross(corners[1] - corners[0], corners[2] - corners[0]));
    }
    return grid.size[2] == 1 || areas.z > 0.8 * maxMag(areas) ? 2
           : areas.y >= areas.x                               ? 1
                                                              : 0;
}

//- A few faces at a sharp edge would set the colours of all
double highValueOf(const Map& scan, const Map& cfd)
{
    std::vector<float> values = cfd.values;
    std::copy_if(
        scan.values.begin(), scan.values.end(), std::back_inserter(values),
        [](float value) { return !std::isnan(value); });
    const auto high =
        values.begin() + static_cast<Index>(0.99 * sizeOf(values));
    std::nth_element(values.begin(), high, values.end());
    return std::max(1.05 * *high, 1e-6);
}

} // namespace

WallMap::WallMap(
    const Mesh& mesh, const FlowRecord& scan, const FlowRecord& cfd)
    : maps_{{"wallShearStress", {}}, {"cfdWallShearStress", {}}}
{
    if (scan.timeline.coversBeat())
    {
        maps_.insert(
            maps_.end(),
            {{"oscillatoryShearIndex", {}}, {"cfdOscillatoryShearIndex", {}}});
    }
    for (const auto& item : cfd.wall)
    {
        faces_.push_back(mesh.corners(item.first));
        for (std::size_t n = 0; n < maps_.size(); ++n)
        {
            const std::map<Index, ShearHistory>& wall =
                (n % 2 ? cfd : scan).wall;
            const auto found = wall.find(item.first);
            maps_[n].values.push_back(static_cast<float>(
                found == wall.end() ? NAN
                : n < 2             ? found->second.mean()
                                    : found->second.oscillatoryIndex()));
        }
    }
}

void WallMap::write(
    const std::string& path, const Placement& placement, double unit) const
{
    std::vector<std::vector<Vec3>> inCase = faces_;
    for (std::vector<Vec3>& face : inCase)
    {
        for (Vec3& corner : face)
        {
            corner = (1 / unit) * placement.inCase(corner);
        }
    }
    writeVtp(path, inCase, maps_);
}

Sheet WallMap::sheet(const ImageGrid& grid) const
{
    const Projection projection(faces_, grid, widestView(faces_, grid));
    Sheet sheet{{}, 2};
    for (std::size_t n = 0; n < maps_.size(); ++n)
    {
        View& view = sheet.views.emplace_back(projection.view);
        view.title = std::string(n % 2 ? "CFD: " : "MRI: ")
                     + (n < 2 ? "mean wall shear stress (Pa)"
                              : "oscillatory shear index");
        view.limit = n < 2 ? highValueOf(maps_[0], maps_[1]) : 0.5;
        view.palette = Palette::speed;
        for (const Index face : projection.faceInPixel)
        {
            view.values.push_back(face < 0 ? NAN : maps_[n].values[face]);
        }
    }
    return sheet;
}

} // namespace mri
