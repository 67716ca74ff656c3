// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_ReconOptions_H
#define mri_ReconOptions_H

#include "VoxelOrder.H"

#include <cstdint>
#include <string>

namespace mri
{

//- Of blood at high shear [Pa s]
constexpr double usualViscosity = 3.5e-3;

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

    //- Whether to map turbulence even if the flow has none, and the fluid's
    //  density [kg/m^3]
    bool mapTurbulence = false;
    double density = 1060;

    //- The standard deviation of each part of a sample, as a scanner knows it
    //  from a noise scan [m^3 M0]
    double noise = 0;

    //- The part of that which is yet to be added to the stored signal
    double addedNoise = 0;

    //- Of the folder for the results
    std::string output = "images";

    //- Of the noise that is added to the stored signal, as scanner/noise
    //  defines it; zero adds none. See also AddedNoise.
    double snr = 0;
    double correlation = 0;
    unsigned seed = 1;

    //- The markers are measured with so many seeds, counted from `seed`
    int nSeeds = 1;

    //- See leaveOutLines, and enlargeVoxels; zero keeps the scan's voxels [m]
    double acceleration = 1;
    double voxel = 0;

    //- The truth is written for voxels so many times smaller; zero writes none
    int refinement = 0;

    bool writesDicom = false;
    bool writesTrainingPairs = false;

    //- Dynamic; zero leaves it to the flow case [Pa s]
    double viscosity = 0;

    //- Of NIfTI files
    VoxelOrder voxelOrder{};
};

} // namespace mri

#endif
