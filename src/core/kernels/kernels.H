// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_kernels_H
#define mri_kernels_H

// The arguments of every kernel. The formulas are in the files named *Inl.H,
// which each back end compiles for its own kind of lanes.

#include "views.H"

#include <variant>

namespace mri
{

//- exp(-time/T1) and exp(-time/T2), if they are known to be uniform
struct UniformDecay
{
    bool known = false;
    double E1 = 1;
    double E2 = 1;

    UniformDecay() = default;

    UniformDecay(const PointsView& points, double time)
        : known(!points.R1.data && !points.R2.data),
          E1(std::exp(-time * points.R1.uniform)),
          E2(std::exp(-time * points.R2.uniform))
    {
    }
};

//- Free precession and relaxation, exact for any length of step
struct Precess
{
    static constexpr Work work = Work::points;
    FieldView field;
    PointsView points;
    CarriersView carriers;
    double dt = 0;

    //- Transverse envelopes gain the phase byPosition.r + byVelocity.u
    Vec3 byPosition;
    Vec3 byVelocity;

    //- Over dt
    UniformDecay decay{};
};

//- A piece of a pulse over which the field is taken as constant. It turns a
//  spin by (transmit x, transmit y, z + byPosition.r + byVelocity.u - omega
//  dt).
struct PulseSample
{
    Vec3 turn;
    Vec3 byPosition;
    Vec3 byVelocity;
};

//- No sample may turn any spin by more than this [rad]
constexpr double maxTurnPerSample = 1;

//- A turn about z by byPosition.r + byVelocity.u
struct Twist
{
    Vec3 byPosition;
    Vec3 byVelocity;
};

//- Part of a pulse: one rotation per point between two half relaxations
struct Nutate
{
    static constexpr Work work = Work::points;
    FieldView field;
    PointsView points;
    CarriersView carriers;
    double dt = 0;

    const PulseSample* samples = nullptr;
    Index nSamples = 0;

    //- As in most pulses: two or more samples, none with a turn about y, and a
    //  constant gradient. That halves the arithmetic.
    bool plain = false;

    //- Apply the carrier before the rotation and take it off afterwards
    Twist before;
    Twist after;

    //- Unit complex numbers, as x and y, that turn m into the frame of the RF
    //  and back. With them the rotation does not depend on the RF's phase.
    Vec3 enter;
    Vec3 leave;

    //- If set, holds the rotations: four arrays of `cacheStride` numbers.
    //  With no samples they are read, otherwise written.
    double* cache = nullptr;
    std::ptrdiff_t cacheStride = 0;

    //- Over half of dt
    UniformDecay decay{};
};

//- new[to] += old[from] exp(-i shift.r), conjugated if asked
struct Transfer
{
    Index from = 0;
    Index to = 0;
    Vec3 shift;
    bool conjugate = false;
};

//- Move envelopes to new carriers
struct Regroup
{
    static constexpr Work work = Work::points;
    FieldView from;
    FieldView to;
    PointsView points;

    //- Spins are this much time ahead of the points that hold them
    double lag = 0;

    //- Sorted by `to`
    const Transfer* transfers = nullptr;
    Index nTransfers = 0;
};

//- Add the envelopes up to M
struct Synthesise
{
    static constexpr Work work = Work::points;
    FieldView field;
    PointsView points;
    CarriersView carriers;
    VectorsView M;
};

//- The volume integral of each envelope's squared magnitude
struct MeasureEnvelopes
{
    static constexpr Work work = Work::points;
    FieldView field;
    PointsView points;
    Index nEnvelopes = 0;
};

//- What the spins go through from the start of a step to a sample
struct SignalSample
{
    Vec3 kappa;
    Vec3 byVelocity;
    double delay = 0;
};

//- A cell passes carriers in full up to one phase across it, and none from
//  another
struct BandLimits
{
    double pass = 0;
    double stop = 0;
};

//- The volume integral of m for each sample and coil
struct Receive
{
    static constexpr Work work = Work::points;
    FieldView field;
    PointsView points;
    CarriersView carriers;
    double lag = 0;

    //- Evenly spaced by `dwell`, with kappa in the box centre +- halfRange
    const SignalSample* samples = nullptr;
    Index nSamples = 0;
    double dwell = 0;
    Vec3 centre;
    Vec3 halfRange;

    //- Net share of each cell's signal that leaves the mesh in a second
    PropertyView exitRate;

    //- Edges of the cells, if the pass band applies
    VectorsView edges[3];
    BandLimits band;

    //- Real and imaginary array for each coil, or null for one uniform coil
    const double* coils = nullptr;
    std::ptrdiff_t coilStride = 0;
    Index nCoils = 1;

    //- Under a constant gradient each spin's phase is a parabola in time. These
    //  are then the first and second difference of the first samples.
    bool parabolic = false;
    SignalSample slope{};
    SignalSample curvature{};
};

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

//- Smooth each envelope across faces as fast as shear winds it up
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

//- to = base + factor A from, for a matrix of dense blocks. A block takes the
//  nFrom values of a cell, which are fromStep apart, to nTo values.
struct MultiplyBlocks
{
    static constexpr Work work = Work::lanes;

    FieldView from;
    FieldView to;
    std::ptrdiff_t fromStep = 0;
    std::ptrdiff_t toStep = 0;
    Index nFrom = 0;
    Index nTo = 0;
    const double* blocks = nullptr;

    //- Compressed rows; if null, there are only the diagonal blocks
    const Index* start = nullptr;
    const Index* column = nullptr;

    //- Laid out as `to`; null is zero
    const double* base = nullptr;
    double factor = 1;
};

//- Weaken the highest modes of each cell as fast as shear winds them up
struct DampModes
{
    static constexpr Work work = Work::lanes;

    //- The first mode; the others follow it in each row
    FieldView from;
    Index firstMode = 0;
    Index nModes = 0;

    //- At the points of a QuadratureMesh
    VectorsView velocity;
    Index nCells = 0;
    Index pointsPerCell = 0;

    //- As in Damp
    VectorsView winding;
};

//- How fast the Bloch equations change the envelopes
struct BlochRate
{
    static constexpr Work work = Work::points;

    FieldView state;
    FieldView rate;
    PointsView points;
    CarriersView carriers;

    //- gamma times the gradient that kappa does not take up, and times Bx, By
    Vec3 gradient;
    Vec3 rf;
};

constexpr int maxStages = 7;

//- result = startWeight from + sum of weight rate, all laid out as `from`
struct AddStages
{
    static constexpr Work work = Work::lanes;

    FieldView from;
    double startWeight = 1;
    double* result = nullptr;
    const double* rates[maxStages] = {};
    double weights[maxStages] = {};
};

//- The volume integral of the envelopes' squared errors, each over its squared
//  tolerance absolute^2 + (relative |envelope|)^2
struct MeasureError
{
    static constexpr Work work = Work::points;

    FieldView before;
    FieldView after;
    FieldView error;
    PointsView points;
    Index nEnvelopes = 0;
    double relative = 0;
    double absolute = 0;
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
};

//- Copy rows to a packed array
struct PackRows
{
    static constexpr Work work = Work::items;
    FieldView field;
    const Index* rows = nullptr;
    double* packed = nullptr;
};

struct UnpackRows
{
    static constexpr Work work = Work::items;
    FieldView field;
    CarriersView carriers;
    const Index* rows = nullptr;

    //- If set: from each row to the cell across a cyclic that it mirrors
    const Vec3* shifts = nullptr;
    const double* packed = nullptr;

    //- A row holds so many sets of envelopes
    Index nModes = 1;
};

using Kernel = std::variant<
    Precess, Nutate, Regroup, Synthesise, MixArrays, Assemble, Advect, Damp,
    SetInflow, PackRows, UnpackRows, MultiplyBlocks, DampModes, BlochRate,
    AddStages>;

using SumKernel = std::variant<MeasureEnvelopes, Receive, MeasureError>;

} // namespace mri

#endif
