// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_reconstruct_H
#define mri_reconstruct_H

#include "RawData.H"

namespace mri
{

//- The directions along which a scan measures velocity
class VelocityEncoding
{
    //- For each set, what a radian of its phase adds to the velocity
    std::vector<Vec3> perRadian_;
    std::vector<Vec3> momentSteps_;

public:
    struct Component
    {
        //- read, phase, slice, or oblique1 and so on
        std::string name;

        //- On the scan's axes
        Vec3 direction;

        //- [m/s]
        double venc = 0;
    };

    //- Orthogonal; none if the scan encodes no velocity
    std::vector<Component> components;

    explicit VelocityEncoding(const ScanLayout& layout);

    //- The least-squares share of one set's phase against set 0
    Vec3 velocity(std::size_t set, double phase) const
    {
        return phase * perRadian_[set];
    }

    //- Whether a velocity gives some set a phase beyond pi
    bool aliases(const Vec3& velocity) const;
};

//- Values on a layout's image grid
struct Image
{
    //- Of set 0, over all coils. A voxel full of transverse M0 gives M0.
    std::vector<double> magnitude;

    //- On the scan's axes [m/s]; empty if none is encoded
    std::vector<Vec3> velocity;
};

//- In proportion to what each line of k-space adds to the sum of a times b over
//  an image
std::vector<double> lineShares(
    const std::vector<double>& a, const std::vector<double>& b,
    const ImageGrid& grid);

//- With FFTW on a grid, and with BART off one
Image reconstruct(
    const ImageData& data, const ScanLayout& layout,
    const VelocityEncoding& encoding);

} // namespace mri

#endif
