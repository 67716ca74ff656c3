// SPDX-License-Identifier: GPL-3.0-or-later

// Free precession: what happens to spins while no pulse plays. The Bloch step,
// the rates of the coupled schemes and the signal all take it from here.

//- Where the spins of point i are after a time
template<class L>
MRI_KERNEL VectorIn<L>
positionAfter(const PointsView& points, Index i, double time)
{
    const VectorIn<L> r = load<L>(points.position, i);
    const VectorIn<L> u = load<L>(points.velocity, i);
    return {r.x + u.x * time, r.y + u.y * time, r.z + u.z * time};
}

//- What is left of Mz - M0, and of m, after a time
template<class L>
struct Decay
{
    RealIn<L> E1;
    RealIn<L> E2;

    //- What Z(0) regains
    RealIn<L> recovery;
};

//- The spins of one point
template<class L>
struct FreeSpins
{
    Rates<L> rates;
    RealIn<L> M0;
    VectorIn<L> r;
    VectorIn<L> u;

    MRI_KERNEL FreeSpins(const PointsView& points, Index i)
        : rates(ratesAt<L>(points, i)),
          M0(load<L>(points.M0, i)),
          r(load<L>(points.position, i)),
          u(load<L>(points.velocity, i))
    {
    }

    //- With the contrast agent that a field holds
    MRI_KERNEL
    FreeSpins(const PointsView& points, const FieldView& field, Index i)
        : FreeSpins(points, i)
    {
        if (points.hasAgent())
        {
            addAgent<L>(points, L::loadEnvelope(field, i, 0).im, rates);
        }
    }

    MRI_KERNEL RealIn<L> phase(const StrayPhase& stray) const
    {
        const Tensor3& form = stray.byProducts;
        return r.x * addDot(RealIn<L>(stray.byPosition.x), form.x, r)
               + r.y * addDot(RealIn<L>(stray.byPosition.y), form.y, r)
               + r.z * addDot(RealIn<L>(stray.byPosition.z), form.z, r)
               + addDot(RealIn<L>(stray.constant), stray.byVelocity, u);
    }

    //- What every transverse envelope gains in a time dt, in which the
    //  gradients give a spin the phase byPosition.r + byVelocity.u [rad]
    MRI_KERNEL RealIn<L>
    phase(double dt, const Vec3& byPosition, const Vec3& byVelocity) const
    {
        return addDot(
            addDot(rates.frequency * -dt, byPosition, r), byVelocity, u);
    }

    //- What an envelope gains besides, as the flow moves its carrier q [rad]
    MRI_KERNEL RealIn<L> drift(double dt, const Vec3& q) const
    {
        return project(dt * q, u);
    }

    //- The same as a factor, for a group. Carriers with no q do not drift.
    MRI_KERNEL ComplexIn<L>
    drift(double dt, const CarriersView& carriers, Index group) const
    {
        return carriers.q ? L::expI(drift(dt, carriers.q[group]))
                          : ComplexIn<L>{1.0, 0.0};
    }

    //- `uniform` must be for the same time, and saves the exponentials
    MRI_KERNEL Decay<L> decay(double dt, const UniformDecay& uniform) const
    {
        const RealIn<L> E1 = uniform.known ? RealIn<L>(uniform.E1)
                                           : L::exp(rates.longitudinal * -dt);
        return {
            E1,
            uniform.known ? RealIn<L>(uniform.E2)
                          : L::exp(rates.transverse * -dt),
            M0 * (1.0 - E1)};
    }
};
