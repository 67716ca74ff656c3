// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_TurbulenceMaps_H
#define mri_TurbulenceMaps_H

#include "StressEncoding.H"
#include "VoxelAverage.H"
#include "imageFiles.H"
#include "reconstruct.H"

namespace mri
{

//- The turbulence that one image shows, beside the flow's. Only voxels in the
//  vessel have any.
struct TurbulenceMaps
{
    const Image& image;
    const std::vector<Tensor3> truth;
    const VoxelAverage& average;
    const StressEncoding& encoding;

    //- [kg/m^3]
    double density;

    StressEncoding::Stresses stresses(bool ofScan, std::size_t voxel) const;

    //- The turbulent kinetic energy [J/m^3]
    std::vector<float> energy(bool ofScan) const;

    //- The standard deviation on one of the image's axes [m/s]
    std::vector<float> deviation(bool ofScan, int axis) const;

    //- All that the scan measures
    std::vector<Map> maps() const;

    static constexpr const char* columns = "tke,cfdTke,peakTke,cfdPeakTke";

    //- For a scan that measures the energy: its integral over the fluid in the
    //  image [J], and its peak
    std::array<double, 4> figures(const ImageGrid& grid) const;
};

} // namespace mri

#endif
