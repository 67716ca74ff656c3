// SPDX-License-Identifier: GPL-3.0-or-later

#include "Comparison.H"

namespace mri
{

std::vector<Map> Comparison::maps() const
{
    std::vector<Map> list{
        {"magnitude", map([&](std::size_t v) { return image.magnitude[v]; })},
        {"fluidFraction",
         map([&](std::size_t v) { return average.fraction[v]; })}};
    for (const auto& component : encoding.components)
    {
        const auto measured = [&](std::size_t v)
        { return dot(image.velocity[v], component.direction); };
        const auto exact = [&](std::size_t v)
        { return dot(truth[v], component.direction); };
        list.push_back({"velocity_" + component.name, map(measured)});
        list.push_back({"cfd_" + component.name, map(exact)});
        list.push_back(
            {"difference_" + component.name,
             map(
                 [&](std::size_t v) {
                     return average.inVessel(v) ? measured(v) - exact(v) : 0;
                 })});
    }
    if (!encoding.components.empty())
    {
        list.push_back(
            {"aliased", map([&](std::size_t v) { return aliased(v); })});
    }
    return list;
}

FlowFigures Comparison::figures(const Gauge& gauge, bool wholeImage) const
{
    FlowFigures figures;
    double squares = 0;
    const auto include = [&](std::size_t voxel)
    {
        figures.nAliased += aliased(voxel);
        if (average.inVessel(voxel))
        {
            const Vec3 exact = measurable(truth[voxel]);
            figures.peaks[0] =
                std::max(figures.peaks[0], mag(image.velocity[voxel]));
            figures.peaks[1] = std::max(figures.peaks[1], mag(exact));
            squares += std::pow(mag(image.velocity[voxel] - exact), 2);
            ++figures.nVoxels;
        }
    };
    for (const auto& [voxel, area] : gauge.areas)
    {

        figures.rates[1] += area * dot(truth[voxel], gauge.normal);
        if (!wholeImage)
        {
            include(voxel);
        }
    }
    for (std::size_t voxel = 0; wholeImage && voxel < truth.size(); ++voxel)
    {
        include(voxel);
    }
    figures.rmsError = std::sqrt(squares / std::max(figures.nVoxels, 1));
    figures.rates[0] = gauge.rateOf(image.velocity, encoding);
    return figures;
}

} // namespace mri
