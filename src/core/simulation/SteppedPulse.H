// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_SteppedPulse_H
#define mri_SteppedPulse_H

#include "Block.H"

#include <Eigen/Geometry>

namespace mri
{

//- A block's pulse in short steps, for spins that are at rest. It runs on the
//  host, and suits a few spins whose response is kept.
class SteppedPulse
{
    double dt_;

    //- For each step: the turn by the RF field [rad], and the gradient's moment
    //  along the normal [rad/m]
    std::vector<std::pair<Complex, double>> steps_;

public:
    struct Spin
    {
        //- [1/s] and [Hz]
        double R1;
        double R2;
        double offResonance;

        //- Factor on the RF field
        double transmit;

        //- Along the normal [m]
        double height;
    };

    //- For spins up to `reach` from the origin along a normal [m]. The pulse's
    //  own phase is left out.
    SteppedPulse(const Block& block, const Vec3& normal, double reach);

    //- From M before the pulse to M after it, in units of M0
    Eigen::Affine3d response(const Spin& spin) const;
};

} // namespace mri

#endif
