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
    linearUpwind,
    dG
};

inline constexpr const char* schemeNames[] = {"upwind", "linearUpwind", "dG"};

inline const char* nameOf(Scheme scheme)
{
    return schemeNames[static_cast<int>(scheme)];
}

enum class TimeScheme
{
    Strang,
    Lie,
    RK2,
    RK32,
    RK54
};

inline constexpr const char* timeSchemeNames[] = {
    "Strang", "Lie", "RK2", "RK32", "RK54"};

inline const char* nameOf(TimeScheme scheme)
{
    return timeSchemeNames[static_cast<int>(scheme)];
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

    //- Courant limit of every cell, in its own step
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

    //- Of scheme dG: 1 or 2, and the penalty on jumps of the gradient
    int degree = 1;
    double penalty = 5e-4;

    TimeScheme timeScheme = TimeScheme::Strang;

    //- On the error of a step; the second in units of the largest M
    double relTol = 1e-6;
    double absTol = 1e-8;

    //- Small cells may halve a step of transport so many times
    int maxHalvings = 5;

    //- A run warns if a larger share of the coherent magnetization is folded
    double foldWarning = 0.05;

    //- Whether transport and the Bloch equations are stepped together
    bool coupled() const { return timeScheme >= TimeScheme::RK2; }

    //- Only split finite volumes take local steps
    int halvings() const
    {
        return coupled() || scheme == Scheme::dG ? 0 : maxHalvings;
    }

    //- Whether steps follow from the tolerances
    bool controlsSteps() const { return timeScheme >= TimeScheme::RK32; }
};

} // namespace mri

#endif
