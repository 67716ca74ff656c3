// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_blackBlood_H
#define mri_blackBlood_H

#include "GradientEcho.H"
#include "mriConstants.H"

namespace mri
{

//- TE is also the spacing of the echoes, since the first fills the centre of
//  k-space. `spoilerCycles` is the size of each crusher, and `dummies` counts
//  whole echo trains.
struct BlackBloodSettings : GradientEchoSettings
{
    //- From the first inversion to the excitation [s]
    double inversionTime = 0;

    //- Of the slab that the second inversion restores [m]
    double reinversionThickness = 0;

    Index echoTrainLength = 16;

    //- [rad]
    double refocusingAngle = pi;

    //- If it beats, each inversion waits for the first trigger after TR
    Heartbeat heart{};
};

//- A fast spin echo after double inversion: one pulse inverts all spins, and a
//  second restores those in the slice. Blood from elsewhere has replaced the
//  slice's own by the time that its Mz passes zero.
Sequence blackBlood(const BlackBloodSettings& settings);

//- The inversion time at which spins that are inverted once in each TR give no
//  signal [s]
double nullingTime(double T1, double TR);

} // namespace mri

#endif
