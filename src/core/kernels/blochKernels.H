// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_blochKernels_H
#define mri_blochKernels_H

// The arguments of the kernels in blochInl.H.

#include "StrayPhase.H"
#include "views.H"

namespace mri
{

//- What is left of Mz - M0 and of m after a time, if that is known to be the
//  same at every point
struct UniformDecay
{
    bool known = false;
    double E1 = 1;
    double E2 = 1;

    UniformDecay() = default;

    UniformDecay(const PointsView& points, double time);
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

    //- If `strays`, transverse envelopes gain this too
    bool strays = false;
    StrayPhase stray{};

    //- And this, which each point has gathered along its path [rad]
    PropertyView gathered{};
};

//- to = from times what its component's exposure leaves at each point
struct Fade
{
    static constexpr Work work = Work::rows;

    FieldView from;
    FieldView to;
    Terms terms;
    ExposuresView exposures;

    //- If not, `to` gets the factors themselves
    bool readsFrom = true;
};

//- A piece of a pulse over which the field is taken as constant. It turns a
//  spin by (transmit x, transmit y, z + byPosition.r + byVelocity.u - omega
//  dt).
struct PulseSample
{
    Vec3 turn;
    Vec3 byPosition;
    Vec3 byVelocity;

    bool operator==(const PulseSample& other) const
    {
        return turn == other.turn && byPosition == other.byPosition
               && byVelocity == other.byVelocity;
    }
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

} // namespace mri

#endif
