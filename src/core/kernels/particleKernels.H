// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_particleKernels_H
#define mri_particleKernels_H

#include "pointKernels.H"

#include <type_traits>

namespace mri
{

// The arguments of the kernels in gridInl.H, particlePathInl.H and
// particlesInl.H, which serve the history along paths. Places and velocities
// are in the units of the grid, on which the centres of the cells lie at whole
// numbers.

//- Where the centre of a cell of the grid lies
enum class Site : std::uint8_t
{
    fluid,

    //- Just beyond a wall, where the flow fades to nothing
    wall,

    //- Just beyond an opening. Particles pass here, but feel no pulse.
    opening,

    //- A particle that gets here has left, and waits to enter again
    away
};

//- A cell's Site and its box, in one number
struct GridMark
{
    Index code = static_cast<Index>(Site::away);

    MRI_HOST_DEVICE static GridMark of(Site site, Index box)
    {
        return {4 * box + static_cast<Index>(site)};
    }

    MRI_HOST_DEVICE Site site() const { return static_cast<Site>(code & 3); }

    MRI_HOST_DEVICE Index box() const { return code >> 2; }
};

//- A staggered grid, of which only the blocks near the fluid are stored. Each
//  block repeats two layers of its neighbours, so that no stencil leaves it.
struct GridView
{
    static constexpr int blockBits = 3;
    static constexpr Index blockCells = 1 << blockBits;
    static constexpr Index blockNodes = blockCells + 2;
    static constexpr Index nodesInBlock = blockNodes * blockNodes * blockNodes;

    //- A node holds the fluxes through its cell's three lower faces [cells/s],
    //  and then the density of the fluid in it
    static constexpr Index nodeWidth = 4;

    //- A place g is at origin + toScan g [m]
    Vec3 origin;
    Tensor3 toScan;

    //- The number of each block of the bounding box, x fastest, or -1
    Index nBlocks[3] = {};
    const Index* blocks = nullptr;

    const GridMark* marks = nullptr;
    float* nodes = nullptr;

    //- Whether the mesh is one cell thick along an axis, with no flow that way
    bool isFlat[3] = {};

    //- If not, the density is 1 everywhere
    bool hasDensity = false;
};

//- Set the nodes to a weighted sum of fields, or add that to them
struct BlendGrid
{
    static constexpr Work work = Work::items;

    //- The nodes that have a cell, and those cells. The other nodes keep no
    //  flux and a density of 1.
    const Index* node = nullptr;
    const Index* cell = nullptr;

    //- Three fluxes for each cell and one spare number; null for none
    const float* fields[maxFlowFields] = {};
    float weights[maxFlowFields] = {};
    const float* density = nullptr;

    bool adds = false;
    float* nodes = nullptr;
};

//- The integrals of gamma G s^n from the start of a move, for n = 0, 1 and 2,
//  where s is the share of the move that has passed. Each is a vector that is
//  to be multiplied by places [rad].
struct GradientMoments
{
    float ofOrder[3][3];
};

//- How the paths run over one interval of time
struct PathRule
{
    //- The interval has so many equal ticks, and a step of a path takes some
    static constexpr int nTicks = 64;

    GridView grid;

    //- Negative for the way back [s]
    double dt = 0;

    //- A path takes at least so many steps to a cell along any axis
    float stepsPerCell = 0;

    float singleDt = static_cast<float>(dt);
};

struct ParticlesView
{
    VectorsView place;

    //- At the end of the latest move
    GridMark* mark = nullptr;

    //- That move as a straight line. Its `volume` is 1 for a particle that
    //  feels pulses, and otherwise 0.
    SegmentView path;

    //- What the gradients have added to m on that move [rad]
    double* phase = nullptr;

    //- If the mesh moves, how far it has carried each from its place [m]
    VectorsView displacement;

    //- Among those of all ranks. It stays with a particle as they are sorted.
    Index* number = nullptr;
};

//- Carry a padded number of particles along their paths
struct MoveParticles
{
    static constexpr Work work = Work::batches;
    PathRule rule;
    ParticlesView particles;

    //- Up to each tick, from 0 to nTicks; null to leave the phases out
    const GradientMoments* moments = nullptr;

    //- What the gradients do over the whole move to what the moments leave out:
    //  the place at its start, and the displacement
    Twist twist{};

    //- If the mesh moves, the fit of its displacement at the end of the move
    const StateNumber* displacement = nullptr;
    const CellFrame* frames = nullptr;
};

//- Give the particles a straight path for a time, at the velocity of their
//  latest move. Their places stay, so the next move must cover that time too.
struct CoastParticles
{
    static constexpr Work work = Work::items;
    GridView grid;
    ParticlesView particles;
    double dt = 0;
};

//- Copy particles in a new order, with their rows of some fields. Their latest
//  move is left behind.
struct ReorderParticles
{
    static constexpr Work work = Work::items;
    static constexpr int nFields = 2;

    //- For each new row, the old one
    const Index* order = nullptr;

    ParticlesView from;
    ParticlesView to;
    FieldView fromFields[nFields];
    FieldView toFields[nFields];
};

//- Count the particles that are away
struct CountAway
{
    static constexpr Work work = Work::items;
    const GridMark* mark = nullptr;
};

//- A face of the grid between the fluid and an opening
struct GridOpening
{
    Vec3 centre;
    int axis = 0;

    //- What enters here [M0]
    double Mz = 0;
};

//- Let some of the particles that are away enter during a move
struct AdmitParticles
{
    static constexpr Work work = Work::items;
    MoveParticles move;

    //- Each enters with this chance. The move's number picks its luck.
    double chance = 0;
    std::uint64_t serial = 0;

    //- With the running total of their inflows, which ends at 1
    const GridOpening* openings = nullptr;
    const double* shares = nullptr;
    Index nOpenings = 0;

    //- Their envelopes start relaxed, with this much contrast agent [mol/m^3]
    FieldView field;
    double concentration = 0;

    //- If set, this is cleared; see Forget
    FieldView memory{};

    //- See UpstreamBlood
    double shareOfMz = 1;
};

//- A random walk, by which turbulence mixes the particles
struct ScatterParticles
{
    static constexpr Work work = Work::items;
    GridView grid;
    ParticlesView particles;

    //- From the scan's axes to the grid's; a row is zero across a flat mesh
    Tensor3 toGrid;

    //- Rows of Turbulence::eddies for the boxes
    const StateNumber* eddies = nullptr;

    //- The walk has so many jumps of this length of time [s]
    int nJumps = 1;
    double dt = 0;
    std::uint64_t serial = 0;

    //- The result: from each particle's new position to its old one [m]
    VectorsView back;
};

//- A particle's memory is a field of one group. Z(0) holds the share of an
//  earlier Mz that is left in its present one, with that Mz as its imaginary
//  part. This relaxes it, and spoils what a pulse has tipped.
struct Forget
{
    static constexpr Work work = Work::points;
    FieldView memory;
    PointsView points;
    double dt = 0;

    //- If set, the memory starts anew from the Mz of these envelopes
    FieldView from{};
};

} // namespace mri

#endif
