// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Numerics_H
#define mri_Numerics_H

#include "Vec3.H"
#include "mriConstants.H"

#include <string>

namespace mri
{

enum class Scheme
{
    upwind,
    linearUpwind,
    dG,
    paths
};

inline constexpr const char* schemeNames[] = {
    "upwind", "linearUpwind", "dG", "paths"};

inline const char* nameOf(Scheme scheme)
{
    return schemeNames[static_cast<int>(scheme)];
}

//- Whether a finite-volume scheme extrapolates from cells to faces. Where paths
//  cannot serve, linearUpwind takes their place.
bool extrapolates(Scheme scheme);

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

inline constexpr const char* frameNames[] = {"moving", "laboratory"};

//- Where the signal is summed
enum class EchoOn
{
    points,
    cells
};

inline constexpr const char* echoNames[] = {"points", "cells"};

//- Whether a history that repeats itself is played every time
enum class HistoryPlay
{
    full,
    reuse
};

inline constexpr const char* historyNames[] = {"full", "reuse"};

//- In which the history's envelopes are stored
enum class Precision
{
    full,
    single
};

inline constexpr const char* precisionNames[] = {"double", "single"};

//- Spoiled scans of still tissue need the most. A large mesh gets fewer, to
//  bound the work of a step, most of which is transport.
Index defaultMaxStates(double nPoints, bool flowing);

struct Numerics
{
    //- The limits of maxStates, and of the points or particles in a voxel
    static constexpr Index mostStates = 681;
    static constexpr double mostPerVoxel = 1e4;

    Scheme scheme = Scheme::upwind;
    Frame frame = Frame::moving;

    //- Courant limit of every cell, in its own step
    double maxCo = 0.9;

    //- No step is longer [s]
    double maxDeltaT = unlimited;

    //- Most transverse coherence states; they come in pairs beside the first.
    //  Zero chooses by the size of the mesh.
    Index maxStates = 0;

    //- States weaker than this share of the transverse magnetization go
    double stateTolerance = 1e-4;

    //- Carriers merge if they differ by less across the mean cell [rad]
    double mergePhase = 0.25;

    //- Strength of the smoothing of what shear winds up; zero is none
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

    //- Programs that were written for cells keep them. A dictionary's default
    //  is points.
    EchoOn echo = EchoOn::cells;

    //- A slice counts as some five voxels thick, for the detail of its profile
    double pointsPerVoxel = 96;

    HistoryPlay history = HistoryPlay::full;
    Precision precision = Precision::full;

    //- A rank works on at most so many points at once
    Index pointsPerBatch = 131072;

    //- The edge of the boxes on which the points have the flow; zero chooses by
    //  the voxels and the mesh [m]
    double boxSize = 0;

    //- Of scheme paths. A slice counts as for pointsPerVoxel.
    double particlesPerVoxel = 48;

    //- The edge of the cells of the grid through which particles move; zero
    //  chooses by the voxels and the lumen [m]
    double gridSize = 0;

    //- Whether a sample of traced spins tells the error of the history. A
    //  dictionary's default is that it does.
    bool checksHistory = false;

    //- The entry that sets maxStates, for messages
    const char* statesEntry = "numerics/maxStates";

    //- Whether particles are to carry the history
    bool followsPaths() const;

    //- Only finite volumes or paths with a split time scheme can
    bool storesSingle() const
    {
        return precision == Precision::single && !coupled() && !hasModes();
    }

    //- Whether transport and the Bloch equations are stepped together
    bool coupled() const;

    //- Whether steps follow from the tolerances
    bool controlsSteps() const;

    //- Whether cells hold polynomials, so that degree and penalty count
    bool hasModes() const;

    //- How often a cell may halve its step: maxHalvings, where the schemes
    //  take local steps
    int halvings() const;

    //- Whether transport is of first order, and so smears M
    bool smears() const;

    //- How much shorter than transport's own limit a step must be, for the time
    //  scheme to be stable
    double stabilityMargin() const;

    //- The schemes, as the plan names them
    std::string description() const;

    //- A sentence of advice for a run that has folded too much with so many
    //  states
    std::string remedyForStates(Index nStates) const;
};

} // namespace mri

#endif
