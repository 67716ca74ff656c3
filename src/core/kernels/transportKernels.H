// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_transportKernels_H
#define mri_transportKernels_H

// The arguments of the kernels in transportInl.H.

#include "views.H"

namespace mri
{

//- A flow is a weighted sum of at most this many stored fields
constexpr int maxFlowFields = 3;

//- Weighted sum of arrays; those with no weight are not read
struct Mix
{
    const double* arrays[maxFlowFields] = {};
    double weights[maxFlowFields] = {};
};

struct MixArrays
{
    static constexpr Work work = Work::points;
    Mix mix;
    double* result = nullptr;
};

//- Each side of each open face, cell by cell
struct SidesView
{
    const Index* start = nullptr;

    //- The row on the other side
    const Index* across = nullptr;
};

//- dF[row]/dt = sum of coefficient (F[column] - F[row])
struct MatrixView
{
    const Index* start = nullptr;
    //- Of the entries in each row; null if they fill it
    Index* count = nullptr;
    Index* column = nullptr;
    double* coefficient = nullptr;
};

//- Fill the matrix from the fluxes
struct Assemble
{
    static constexpr Work work = Work::items;
    MatrixView matrix;
    SidesView sides;
    Mix flux;
    const double* volume = nullptr;

    //- Rows of the boundary: from firstInflow those with no transverse part,
    //  then up to firstGhost those with one
    Index firstInflow = 0;
    Index firstTransverseInflow = 0;
    Index firstGhost = 0;

    //- Result, as in Receive
    double* exitRate = nullptr;

    //- Face of each side; ~face where the cell is not its owner
    const Index* face = nullptr;

    //- Every column that a row may need, starting with its sides' neighbours
    const Index* pattern = nullptr;

    //- Terms beyond upwind, or null: for inflow through side s they start at
    //  termStart[2s], and for outflow at termStart[2s + 1]
    const Index* termStart = nullptr;
    const std::uint16_t* termSlot = nullptr;
    const double* termWeight = nullptr;

    //- See FlowField::exchange; with no weights there is none
    Mix exchange{};
};

//- A cell of pace p has at most 2^(-p/pacesPerLevel) of the worst Courant rate
constexpr int pacesPerLevel = 4;
constexpr int nPaces = 32;

//- Where local time steps stand. A coarser level holds its values at the start
//  and the end of its step in the two fields, and is interpolated between them.
struct LevelsView
{
    //- Of each row; null if all take the whole step
    const std::uint8_t* pace = nullptr;

    //- Cells of this pace and slower are on level 0
    int slowPace = 0;

    //- The level that steps, and its cells; null for those among all
    int level = 0;
    const Index* cells = nullptr;

    //- The start or end of its step, in steps of the finest level
    int tick = 0;

    MRI_HOST_DEVICE int levelOf(int ofPace) const
    {
        return ofPace < slowPace
                   ? (slowPace - ofPace + pacesPerLevel - 1) / pacesPerLevel
                   : 0;
    }

    //- Whether a pace is on the level that steps
    MRI_HOST_DEVICE bool steps(int ofPace) const
    {
        const int fastest = slowPace - pacesPerLevel * level;
        return ofPace >= fastest
               && (level == 0 || ofPace < fastest + pacesPerLevel);
    }

    MRI_HOST_DEVICE int ticksOn(int ofLevel) const
    {
        return 1 << (levelOf(0) - ofLevel);
    }
};

//- One stage of the two-stage Runge-Kutta scheme: to = from + dt A from, and
//  in the second stage the mean of that and what `to` held
struct Advect
{
    static constexpr Work work = Work::rows;
    FieldView from;
    FieldView to;
    MatrixView matrix;
    double dt = 0;
    bool second = false;

    //- In place of a stage: to += A from
    bool addsRate = false;

    LevelsView levels{};
};

//- Smooth each envelope across faces as fast as shear twists it. The weight of
//  a face is min(1/8, shearDamping |k.(u_j - u_i)| dt), which vanishes in plug
//  flow, in still tissue, and as the mesh is refined.
struct Damp
{
    static constexpr Work work = Work::rows;
    FieldView from;
    FieldView to;
    SidesView sides;
    VectorsView velocity;

    //- Of each side; zero on the boundary
    const float* weight = nullptr;

    //- For each component, the constant c times the integral of k over the step
    VectorsView winding;
};

//- Magnetization that enters at a point
struct Inflow
{
    Vec3 M;
    Vec3 position;
};

//- With no inflows, the rows are set to zero
struct SetInflow
{
    static constexpr Work work = Work::items;
    FieldView field;
    const Inflow* inflows = nullptr;
    Index firstRow = 0;
    Vec3 kappa;

    //- Of the contrast agent [mol/m^3]
    double concentration = 0;

    //- See UpstreamBlood
    double shareOfMz = 1;
};

//- Copy rows to a packed array
struct PackRows
{
    static constexpr Work work = Work::items;
    FieldView field;
    const Index* rows = nullptr;
    StateNumber* packed = nullptr;
};

struct UnpackRows
{
    static constexpr Work work = Work::items;
    FieldView field;
    CarriersView carriers;
    const Index* rows = nullptr;

    //- If set: from each row to the cell across a cyclic that it mirrors
    const Vec3* shifts = nullptr;
    const StateNumber* packed = nullptr;

    //- A row holds so many sets of envelopes
    Index nModes = 1;
};

} // namespace mri

#endif
