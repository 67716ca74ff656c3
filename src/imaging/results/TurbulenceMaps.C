// SPDX-License-Identifier: GPL-3.0-or-later

#include "TurbulenceMaps.H"

#include <algorithm>
#include <numeric>

namespace mri
{
namespace
{

template<class Function>
std::vector<float>
inVessel(const VoxelAverage& average, const Function& valueAt)
{
    std::vector<float> values(average.fraction.size());
    for (std::size_t voxel = 0; voxel < values.size(); ++voxel)
    {
        values[voxel] =
            average.inVessel(voxel) ? static_cast<float>(valueAt(voxel)) : 0;
    }
    return values;
}

} // namespace

StressEncoding::Stresses
TurbulenceMaps::stresses(bool ofScan, std::size_t voxel) const
{
    return ofScan ? image.stresses[voxel] : encoding.partsOf(truth[voxel]);
}

std::vector<float> TurbulenceMaps::energy(bool ofScan) const
{
    return inVessel(
        average,
        [&](std::size_t voxel)
        {
            const StressEncoding::Stresses R = stresses(ofScan, voxel);
            return density / 2 * (R[0] + R[1] + R[2]);
        });
}

std::vector<float> TurbulenceMaps::deviation(bool ofScan, int axis) const
{
    return inVessel(
        average, [&](std::size_t voxel)
        { return std::sqrt(std::max(stresses(ofScan, voxel)[axis], 0.0)); });
}

std::vector<Map> TurbulenceMaps::maps() const
{
    const std::string names[] = {"read", "phase", "slice"};
    const bool whole =
        std::count(encoding.measured.begin(), encoding.measured.end(), false)
        == 0;
    std::vector<Map> list;
    for (const bool ofScan : {true, false})
    {
        for (int part = 0; part < 6; ++part)
        {
            if (part < 3 && encoding.measured[part])
            {
                list.push_back(
                    {(ofScan ? "deviation_" : "cfdDeviation_") + names[part],
                     deviation(ofScan, part)});
            }
            if (whole)
            {
                list.push_back(
                    {(ofScan ? "stress_" : "cfdStress_") + names[part % 3] + '_'
                         + names[(part + part / 3) % 3],
                     inVessel(
                         average, [&](std::size_t voxel)
                         { return density * stresses(ofScan, voxel)[part]; })});
            }
        }
        if (encoding.measuresEnergy)
        {
            list.push_back({ofScan ? "tke" : "cfdTke", energy(ofScan)});
        }
    }
    return list;
}

std::array<double, 4> TurbulenceMaps::figures(const ImageGrid& grid) const
{
    std::array<double, 4> figures{};
    for (const int side : {0, 1})
    {
        const std::vector<float> values = energy(side == 0);
        figures[side] =
            grid.voxelVolume()
            * std::inner_product(
                values.begin(), values.end(), average.fraction.begin(), 0.0);
        figures[2 + side] = *std::max_element(values.begin(), values.end());
    }
    return figures;
}

} // namespace mri
