// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_PulseSpectrum_H
#define mri_PulseSpectrum_H

#include "Block.H"

namespace mri
{

//- How strongly a pulse acts off its resonance, for small flip angles
class PulseSpectrum
{
    //- The larger of the effects at +-n steps [rad/s]
    double step_;
    std::vector<double> sizes_;
    double peak_ = 0;

public:
    explicit PulseSpectrum(const PulseShape& shape);

    //- Up to where it keeps this share of its strongest effect; unlimited for
    //  a pulse that selects nothing [rad/s]
    double reach(double share) const;

    //- Its effect at an offset [rad/s], as a share of the strongest
    double shareAt(double offset) const;
};

//- The gradient during a pulse if it is constant, or else zero [T/m]
Vec3 steadyGradient(const Block& block);

} // namespace mri

#endif
