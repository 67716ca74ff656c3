// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_pointKernels_H
#define mri_pointKernels_H

#include "blochKernels.H"
#include "mriConstants.H"
#include "transportKernels.H"

namespace mri
{

// The arguments of the kernels in pointsInl.H, which serve the echo on points.

//- A fit is a quadratic about the cell's own value: x, y, z, xx, yy, zz, xy, yz
//  and zx, in units of the cell
constexpr int nFitTerms = 9;

//- A cell's row holds the value, the terms' coefficients, and then the least
//  and the most that the fit may give
constexpr int nFitModes = nFitTerms + 3;

//- What one neighbour adds to a cell's fit
struct FitEntry
{
    //- Each term's coefficient gains this times the difference of the values
    float weights[nFitTerms];

    //- From the cell's centre, in units of the cell
    float offset[3];

    //- Its row, or -1 for a point of a wall
    Index column;
};

//- Fit each component of a field in each cell that has entries
struct FitCells
{
    static constexpr Work work = Work::lanes;
    FieldView from;

    //- Each row holds nFitModes sets of from's components
    FieldView to;

    const Index* start = nullptr;
    const FitEntry* entries = nullptr;

    //- If set, each cell's value at its walls, laid out as `from`; else zero
    FieldView atWalls{};

    //- If the values are means: the second moments over which each is taken, in
    //  units of its cell
    const Tensor3* spreads = nullptr;
};

//- A cell's own coordinates are shrink (r - centre)
struct CellFrame
{
    Vec3 centre;
    Tensor3 shrink;
};

//- The plane of a face as one of its cells sees it: normal.r = distance
struct PathFace
{
    //- In place of a cell: spins leave through the face, or slide along it
    static constexpr Index open = -1;
    static constexpr Index wall = -2;

    Vec3 normal;
    double distance = 0;
    Index across = open;

    //- Its place in CellsView::details, or -1
    Index detail = -1;
};

//- The cells through which paths run
struct CellsView
{
    const CellFrame* frames = nullptr;
    const Index* faceStart = nullptr;
    const PathFace* faces = nullptr;

    //- For a cyclic face the shift to its other side [m], and for an open one
    //  the M that enters
    const Vec3* details = nullptr;
};

//- Spins on their way through the cells
struct WalkersView
{
    //- Where each is, and where the flow is looked up for it [m]. They differ
    //  by the motion that closed faces have blocked, as across a 2D mesh, and
    //  by that of the mesh.
    VectorsView position;
    VectorsView place;

    //- ~cell once it has left the mesh from there
    Index* cell = nullptr;

    //- Mz at the face by which it has left, and zero until then
    double* inflow = nullptr;
};

//- A straight piece of each spin's path
struct SegmentView
{
    //- At the middle time [m], and [m/s]
    VectorsView position;
    VectorsView velocity;

    //- The cell at that time, or the last that the spin was in
    Index* cell = nullptr;

    //- With volumes given: the volume that counts at the middle time [m^3], and
    //  the share of it that leaves in a second. Otherwise: the share of the
    //  time that the spin is in the mesh.
    double* volume = nullptr;
    double* exitRate = nullptr;
};

//- The flow at one time, as weighted sums of results of FitCells
struct FittedFlow
{
    //- [m/s]
    Mix velocity;

    //- On a moving mesh, the velocity with which places change [m/s]
    bool meshMoves = false;
    Mix drift{};
};

//- Follow the flow for a time by the midpoint rule; backwards if dt < 0
struct Trace
{
    static constexpr Work work = Work::batches;
    CellsView cells;
    FittedFlow flow;

    WalkersView from;
    WalkersView to;
    double dt = 0;
    const double* volume = nullptr;
    SegmentView segment;
};

//- Move the seeds with their mesh
struct PlaceSeeds
{
    static constexpr Work work = Work::items;

    //- The fit of the mesh's displacement [m], and of its swelling as a fourth
    //  component
    const StateNumber* displacement = nullptr;
    const CellFrame* frames = nullptr;

    //- Their positions are set
    WalkersView seeds;

    //- In the mesh at rest, and the result [m^3]
    const double* restVolume = nullptr;
    double* volume = nullptr;
};

//- Find the cell of the mesh that holds each walker, from its box
struct FindCells
{
    static constexpr Work work = Work::items;
    CellsView cells;

    //- For each box: its only cell, or ~cell for the one to search from
    const Index* anchors = nullptr;

    WalkersView walkers;

    //- The result; negative for a walker that has left
    Index* cell = nullptr;
};

//- The fitted field at each walker's place; zero for one that has left
struct Interpolate
{
    static constexpr Work work = Work::lanes;

    //- The result of FitCells
    FieldView from;

    const CellFrame* frames = nullptr;
    WalkersView walkers;
    FieldView to;

    //- With 3, the fit's curvature is left out
    int nTerms = nFitTerms;
};

//- Lower Mz at points that are much slower than their cell. Such blood has met
//  many pulses, and lies along a wall in a layer too thin for the cell to hold.
//  This is an empirical model, whose two factors were chosen on a stenosis.
struct AddSlowLayer
{
    static constexpr Work work = Work::items;

    //- The fit of group 0 in the cells, and that of the velocity in the boxes
    FieldView envelopes;
    const CellFrame* cellFrames = nullptr;
    Mix velocity;
    const CellFrame* boxFrames = nullptr;

    //- Each point's cell, its box and its own velocity [m/s]
    const Index* cell = nullptr;
    const Index* box = nullptr;
    VectorsView ownVelocity;

    //- Group 0 at each point
    FieldView values;
};

//- to = the value of each point's cell, times its presence
struct GatherValues
{
    static constexpr Work work = Work::items;
    PropertyView from;
    const Index* cell = nullptr;
    double* to = nullptr;

    //- A spin is in the mesh for this last share of its segment, which is cut
    //  into equal parts. Its presence is its share of one of them.
    PropertyView share{nullptr, 1};
    Index part = 0;
    Index nParts = 1;
};

//- Give each point the row of its cell, or multiply its own by that
struct GatherRows
{
    static constexpr Work work = Work::lanes;

    FieldView from;
    const Index* cell = nullptr;
    FieldView to;
    bool multiplies = false;
};

struct CopyCells
{
    static constexpr Work work = Work::items;

    const Index* from = nullptr;
    Index* to = nullptr;
};

//- Rows of this width hold one group: Z(q), F(q), F(-q) and padding
constexpr Index groupWidth = 8;

//- Rows of this width hold a vector
constexpr Index vectorWidth = 4;

//- Copy one group of some rows to a packed array
struct PickGroup
{
    static constexpr Work work = Work::items;
    FieldView field;
    Index group = 0;
    const Index* rows = nullptr;
    StateNumber* packed = nullptr;
};

//- A pulse's response is a field of three groups with no carrier, which start
//  as nothing, as F(q) = 1 and as Z(q) = 1. Nutate then leaves in them what the
//  pulse makes of recovery, of m and conj(m), and of Mz.
struct StartResponse
{
    static constexpr Work work = Work::points;
    static constexpr Index nGroups = 3;
    FieldView field;
};

//- Which parts of a group the points take
struct PickedGroup
{
    //- The carrier [rad/m]
    Vec3 q;
    Index group = 0;

    //- Whether the pathways that end in F(q), and in F(-q), can be received
    bool forward = false;
    bool backward = false;

    //- The group of m that gets them. It is 0 unless they dephase in a way of
    //  their own.
    Index channel = 0;
};

//- Add to m at the end of a pulse what becomes of one group
struct Excite
{
    static constexpr Work work = Work::points;

    //- The group at each point, as PickGroup lays it out
    FieldView values;
    PickedGroup picked;

    //- The common carrier at the pulse's start [rad/m]
    Vec3 kappa;

    //- At the pulse's start, spins are `lag` beyond these positions [s]
    PointsView feet;
    double lag = 0;

    //- See WalkersView
    const double* inflow = nullptr;

    //- See UpstreamBlood
    double shareOfMz = 1;

    FieldView response;

    //- As in Nutate
    Vec3 enter;
    Vec3 leave;

    //- Factors on what comes of Mz, and on everything
    double ofLongitudinal = 1;
    PropertyView factor{nullptr, 1};

    //- Group 0 sets it, and the others add to it
    FieldView m;

    //- With a contrast agent: the pulse's parts before and after its centre
    //  [s], and the concentration that enters [mol/m^3]
    double before = 0;
    double after = 0;
    double entering = 0;
};

} // namespace mri

#endif
