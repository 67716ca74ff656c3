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

//- The history's envelopes are stored in this precision.
enum class Precision
{
    full,
    single
};

inline constexpr const char* precisionNames[] = {"double", "single"};

//- Return the default of maxStates. Spoiled scans of still tissue need the most
//  states. A large mesh gets fewer, to bound the work of a step, most of which
//  is transport.
Index defaultMaxStates(double nPoints, bool flowing);

//- Numerics holds the entries of the dictionary `numerics`; see
//  docs/dictionaries.md.
struct Numerics
{
    //- The limits of maxStates, and of the points or particles in a voxel
    static constexpr Index mostStates = 681;
    static constexpr double mostPerVoxel = 1e4;

    Scheme scheme = Scheme::upwind;
    Frame frame = Frame::moving;

    //- No cell exceeds this Courant number in its own step.
    double maxCo = 0.9;

    //- No step is longer [s]
    double maxDeltaT = unlimited;

    //- There are at most this many transverse coherence states. All but the
    //  first come in pairs. With zero, the size of the mesh decides.
    Index maxStates = 0;

    //- States weaker than this share of the transverse magnetization are
    //  dropped.
    double stateTolerance = 1e-4;

    //- States merge if their phases differ by less than this across the mean
    //  cell [rad].
    double mergePhase = 0.25;

    //- This scales the smoothing of envelopes that shear has twisted. Zero
    //  turns it off.
    double shearDamping = 0.2;

    //- Scheme dG has degree 1 or 2, and this penalty on jumps of the gradient.
    int degree = 1;
    double penalty = 5e-4;

    TimeScheme timeScheme = TimeScheme::Strang;

    //- These bound the error of an adaptive step. absTol is in units of the
    //  largest M.
    double relTol = 1e-6;
    double absTol = 1e-8;

    //- Small cells may halve a step of transport so many times
    int maxHalvings = 5;

    //- A run warns if a larger share of the coherent magnetization is merged
    //  into other states.
    double foldWarning = 0.05;

    //- This default keeps the behaviour of programs that were written for
    //  cells. A dictionary's default is points.
    EchoOn echo = EchoOn::cells;

    //- A slice counts as about five voxels thick, so that its profile is
    //  resolved.
    double pointsPerVoxel = 96;

    HistoryPlay history = HistoryPlay::full;
    Precision precision = Precision::full;

    //- A rank works on at most so many points at once
    Index pointsPerBatch = 131072;

    //- The points read the flow from boxes with this edge [m]. With zero, the
    //  voxels and the mesh decide.
    double boxSize = 0;

    //- Scheme paths uses this many particles. A slice counts as it does for
    //  pointsPerVoxel.
    double particlesPerVoxel = 48;

    //- Particles move through a grid with this spacing [m]. With zero, the
    //  voxels and the lumen decide.
    double gridSize = 0;

    //- Whether a sample of traced spins tells the error of the history. A
    //  dictionary's default is that it does.
    bool checksHistory = false;

    //- The entry that sets maxStates, for messages
    const char* statesEntry = "numerics/maxStates";

    //- Whether particles are to carry the history
    bool followsPaths() const;

    //- Single precision needs finite volumes or paths, and a split time scheme.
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

    //- Return how often a cell may halve its step. That is maxHalvings if the
    //  schemes take local steps.
    int halvings() const;

    //- Whether transport is of first order, and so smears M
    bool smears() const;

    //- Return how much shorter than transport's own limit a step must be, for
    //  the time scheme to be stable.
    double stabilityMargin() const;

    //- The schemes, as the plan names them
    std::string description() const;

    //- Return a sentence of advice for a run with `nStates` states that has
    //  merged too much.
    std::string remedyForStates(Index nStates) const;
};

} // namespace mri

#endif
