// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_StressEncoding_H
#define mri_StressEncoding_H

#include "ScanLayout.H"

namespace mri
{

//- How a scan's sets measure turbulence. Velocities of covariance R leave a set
//  with the first moment m the signal exp(-(2 pi)^2 m.R.m/2), if they last as
//  long as its gradients.
class StressEncoding
{
    //- For each set: 1, and then what each stress takes from its logarithm, in
    //  the unit of `scale_`
    std::vector<std::array<double, 7>> rows_;
    double scale_ = 0;

    //- Rows are the image's axes
    Tensor3 axes_;

public:
    //- On the image's axes: xx, yy, zz, xy, yz and zx
    using Stresses = std::array<double, 6>;

    //- Which of those the scan measures, and whether it does their trace
    std::array<bool, 6> measured{};
    bool measuresEnergy = false;

    StressEncoding(const ScanLayout& layout, int slice, int contrast);

    //- By least squares, from each set's magnitude [m^2/s^2]
    Stresses stresses(const std::vector<double>& magnitudes) const;

    //- From the scan's axes
    Stresses partsOf(const Tensor3& stress) const;
};

} // namespace mri

#endif
