// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Numerics_H
#define mri_Numerics_H

#include "Vec3.H"
#include "mriConstants.H"

namespace mri
{

enum class Scheme
{
    upwind,
    linearUpwind
};

inline const char* nameOf(Scheme scheme)
{
    return scheme == Scheme::upwind ? "upwind" : "linearUpwind";
}

enum class Frame
{
    moving,
    laboratory
};

struct Numerics
{
    Scheme scheme = Scheme::upwind;
    Frame frame = Frame::moving;

    //- Courant limit of the worst cell
    double maxCo = 0.9;

    //- [s]
    double maxDeltaT = unlimited;

    //- Most transverse coherence states; they come in pairs beside the first.
    //  Zero chooses by the size of the mesh.
    Index maxStates = 0;

    //- States weaker than this share of the transverse magnetization go
    double stateTolerance = 1e-4;

    //- Carriers merge if they differ by less across the mean cell [rad]
    double mergePhase = 0.25;

    double shearDamping = 0.2;
};

} // namespace mri

#endif
