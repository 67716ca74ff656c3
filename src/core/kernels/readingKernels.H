// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_readingKernels_H
#define mri_readingKernels_H

#include "particleKernels.H"

namespace mri
{

// The arguments of the kernels in readingInl.H, by which the echo's points read
// the history from their nearest particles. Places are in metres. One whose x
// is `unlimited` is absent.

//- Find where the particles are. Those in the fluid count, and those just
//  beyond its walls, without which a point at a wall would always take faster
//  blood. The rest are absent.
struct LocateParticles
{
    static constexpr Work work = Work::items;
    GridView grid;
    ParticlesView particles;

    //- In the mesh at rest, and if the mesh moves, in space
    VectorsView places;
    VectorsView positions;
};

//- Move some places through the flow on the grid
struct CarryPlaces
{
    static constexpr Work work = Work::batches;
    PathRule rule;

    //- The inverse of GridView::toScan
    Tensor3 toGrid;

    VectorsView from;
    VectorsView to;

    //- If set, receives the mark at each one's end
    GridMark* marks = nullptr;
};

//- A place in units of the cubes, and its number
struct alignas(16) CubeEntry
{
    float at[3];
    Index number;
};

//- Places sorted into cubes. The cubes share the slots of a table by their
//  hash, so that a winding vessel needs no more room than a straight one.
struct CubesView
{
    //- A corner of one cube [m], and the cubes to a metre
    Vec3 origin;
    double perMetre = 1;

    //- The slots are a power of two. Their entries are in compressed rows.
    Index nSlots = 0;
    Index* start = nullptr;
    CubeEntry* entries = nullptr;
};

//- Count the places of each slot in CubesView::start, which must be zero
struct CountInCubes
{
    static constexpr Work work = Work::items;
    CubesView cubes;
    VectorsView places;

    //- The result: how many of its slot were counted before each place
    Index* ordinals = nullptr;
};

//- Write the entries, once the counts have been summed to the rows' starts
struct FillCubes
{
    static constexpr Work work = Work::items;
    CountInCubes counted;
};

//- Find the nearest entry to each of some places. The one sum counts those that
//  have none within the reach.
struct FindNearest
{
    static constexpr Work work = Work::items;

    //- [cubes]
    static constexpr int reach = 3;

    CubesView cubes;
    VectorsView places;

    //- The result, or -1
    Index* nearest = nullptr;

    //- Whether to search only where `nearest` is still -1
    bool isRetry = false;
};

//- Take the carriers' helices out of a result of PickGroup
struct UnwindGroup
{
    static constexpr Work work = Work::items;
    StateNumber* packed = nullptr;

    //- Each row's particle, and where the particles are in space
    const Index* chosen = nullptr;
    VectorsView positions;

    //- The group's carrier, and the common one [rad/m]
    Vec3 q;
    Vec3 kappa;
};

//- One group of the states of some seeds
struct SeedRowsView
{
    //- As PickGroup lays them out
    const StateNumber* packed = nullptr;

    //- For each seed its row, or -1
    const Index* rowOfSeed = nullptr;
    Index nSeeds = 0;
};

//- Give each point of a batch its seed's row; zero if it has none, or has left
struct ReadSeeds
{
    static constexpr Work work = Work::items;
    SeedRowsView rows;
    Index firstSeed = 0;

    //- See WalkersView
    const Index* cell = nullptr;

    FieldView values;
};

//- Find the Mz that each seed's spin tends to as the sequence repeats. The two
//  sums are of the weighted squares of that limit, and of the distance from it.
struct FindLimits
{
    static constexpr Work work = Work::items;

    //- Mz and the two parts of m
    static constexpr Index width = 3;

    //- Group 0, and the memory in rows like it; see Forget
    SeedRowsView rows;
    const StateNumber* memory = nullptr;

    //- For each seed
    const double* weights = nullptr;

    //- The share of the first distance from the limit that may still ring
    double ringing = 0;

    //- A unit complex number, as x and y, by which m is turned
    Vec3 turn;

    //- The result, `width` numbers for each row
    float* values = nullptr;
};

} // namespace mri

#endif
