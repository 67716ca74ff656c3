// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_ReconOptions_H
#define mri_ReconOptions_H

#include <cstdint>

namespace mri
{

//- What blochRecon's options choose
struct ReconOptions
{
    enum class Method : std::uint8_t
    {
        //- Parallel imaging if lines are skipped and the coils can fill them in
        automatic,
        fourier,
        sense,
        compressed
    };
    Method method = Method::automatic;

    //- Whether to use the coils' true maps, and not those from calibration
    bool trueMaps = false;

    //- The weight of the penalty, for an image whose peak is 1; zero is the
    //  method's own
    double regularization = 0;

    //- Whether to unwrap aliased velocities in space and time
    bool unwrap = false;

    //- Whether NIfTI files take the case's axes as LPS, and not as RAS
    bool caseIsLps = false;

    //- Whether to remove the phase of concomitant fields and eddy currents
    bool correctBackground = false;

    //- Whether to map turbulence even if the flow has none, and the density
    //  that turns it into energy [kg/m^3]
    bool mapTurbulence = false;
    double density = 1060;

    //- The standard deviation of each part of a sample, as a scanner knows it
    //  from a noise scan [m^3 M0]
    double noise = 0;
};

} // namespace mri

#endif
