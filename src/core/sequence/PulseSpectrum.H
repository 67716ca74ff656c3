// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_PulseSpectrum_H
#define mri_PulseSpectrum_H

#include "Block.H"

namespace mri
{

//- A PulseSpectrum tells how strongly a pulse acts off resonance, for small
//  flip angles.
class PulseSpectrum
{
    //- sizes_[n] is the larger of the effects at the offsets +-n step_ [rad/s].
    double step_;
    std::vector<double> sizes_;
    double peak_ = 0;

public:
    explicit PulseSpectrum(const PulseShape& shape);

    //- Return the offset up to which the pulse keeps this share of its
    //  strongest effect [rad/s]. It is unlimited for a non-selective pulse.
    double reach(double share) const;

    //- Return the effect at an offset [rad/s], as a share of the strongest.
    double shareAt(double offset) const;
};

//- The gradient during a pulse if it is constant, or else zero [T/m]
Vec3 steadyGradient(const Block& block);

} // namespace mri

#endif
