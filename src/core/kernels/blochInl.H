// SPDX-License-Identifier: GPL-3.0-or-later

// The pointwise Bloch step.

template<class L>
MRI_KERNEL void apply(const Precess& step, Index i)
{
    using Complex = ComplexIn<L>;
    const FieldView& field = step.field;
    PointsView points = step.points;
    points.position = step.strays ? points.position
                                  : neededFor(step.byPosition, points.position);
    const FreeSpins<L> spins(points, field, i);
    const Decay<L> relax = spins.decay(step.dt, step.decay);
    const RealIn<L> phase =
        spins.phase(step.dt, step.byPosition, step.byVelocity)
        + load<L>(step.gathered, i);
    const Complex common =
        relax.E2
        * L::expI(step.strays ? phase + spins.phase(step.stray) : phase);

    const auto scale = [&](Index envelope, const Complex& factor)
    {
        L::storeEnvelope(
            factor * L::loadEnvelope(field, i, envelope), field, i, envelope);
    };
    const auto [Mz, concentration] = L::loadEnvelope(field, i, 0);
    L::storeEnvelope(
        {relax.E1 * Mz + relax.recovery, concentration}, field, i, 0);
    scale(forwardOf(0), common);
    for (Index group = 1; group < step.carriers.nGroups; ++group)
    {
        const Complex drift = spins.drift(step.dt, step.carriers, group);
        scale(longitudinalOf(group), relax.E1 * drift);
        scale(forwardOf(group), common * drift);
        scale(backwardOf(group), common * conj(drift));
    }
}

template<class L, int N>
MRI_KERNEL void applyToRow(const Fade& step, Index i, Index component)
{
    RealIn<L> losses[N];
    findLosses<L>(step.terms, {step.exposures, i, component, losses, N});

    for (int n = 0; n < N; ++n)
    {
        // A factor from sample to sample may exceed 1. These bounds keep a
        // state that is gone at exactly zero, and its series finite.
        const RealIn<L> factor =
            L::max(L::exp(-L::max(losses[n], -10.0)) - 1e-100, 0.0);
        const Index at = component + n * L::size;
        const RealIn<L> value =
            !step.readsFrom
                ? factor
                : factor
                      * (step.from.single ? L::load(step.from.at<float>(i, at))
                                          : L::load(step.from.at(i, at)));
        step.to.single ? L::store(value, step.to.at<float>(i, at))
                       : L::store(value, step.to.at(i, at));
    }
}

//- A rotation as the quaternion (w, x, y, z), with a = w + i z and b = x + i y
template<class L>
struct Spinor
{
    ComplexIn<L> a;
    ComplexIn<L> b;
};

//- Follow a rotation by that about a vector through its length, which is at
//  most maxTurnPerSample. The quaternion is scaled to w = 1, so one series in
//  the squared angle serves, with no root or division. It is good to 1e-7 rad
//  at the limit, and to 3e-12 at half of it.
template<class L, bool HasY>
MRI_KERNEL Spinor<L> turned(const Spinor<L>& earlier, const VectorIn<L>& turn)
{
    RealIn<L> t = turn.x * turn.x + turn.z * turn.z;
    if constexpr (HasY)
    {
        t = t + turn.y * turn.y;
    }
    const RealIn<L> tail =
        31.0 / 725760 + t * (691.0 / 159667200 + t * (5461.0 / 12454041600));
    const RealIn<L> tanHalfByAngle =
        0.5 + t * (1.0 / 24 + t * (1.0 / 240 + t * (17.0 / 40320 + t * tail)));
    const RealIn<L> x = tanHalfByAngle * turn.x;
    const RealIn<L> z = tanHalfByAngle * turn.z;

    const auto& [c, d] = earlier;
    Spinor<L> result{
        {c.re - z * c.im - x * d.re, c.im + z * c.re + x * d.im},
        {d.re - z * d.im + x * c.re, d.im + z * d.re - x * c.im}};
    if constexpr (HasY)
    {
        const RealIn<L> y = tanHalfByAngle * turn.y;
        result.a = result.a - y * ComplexIn<L>{d.im, d.re};
        result.b = result.b + y * ComplexIn<L>{c.im, c.re};
    }
    return result;
}

//- The same for the samples of a plain pulse, given the first one's and the
//  last one's turn about z
template<class L>
MRI_KERNEL Spinor<L> turnedPlainly(
    Spinor<L> total, const PulseSample* samples, Index nSamples,
    const RealIn<L>& transmit, RealIn<L> z, const RealIn<L>& lastZ)
{
    const RealIn<L> growth = (lastZ - z) * (1.0 / (nSamples - 1));
    for (Index s = 0; s < nSamples; ++s, z = z + growth)
    {
        total = turned<L, false>(total, {transmit * samples[s].turn.x, 0.0, z});
    }
    return total;
}

template<class L>
MRI_KERNEL Spinor<L> normalised(const Spinor<L>& spinor)
{
    const RealIn<L> scale = L::inverseRoot(magSqr(spinor.a) + magSqr(spinor.b));
    return {scale * spinor.a, scale * spinor.b};
}

//- Its four numbers lie `stride` apart
template<class L>
MRI_KERNEL void
storeSpinor(const Spinor<L>& spinor, double* to, std::ptrdiff_t stride)
{
    L::store(spinor.a.re, to);
    L::store(spinor.a.im, to + stride);
    L::store(spinor.b.re, to + 2 * stride);
    L::store(spinor.b.im, to + 3 * stride);
}

template<class L>
MRI_KERNEL Spinor<L> loadSpinor(const double* from, std::ptrdiff_t stride)
{
    return {
        {L::load(from), L::load(from + stride)},
        {L::load(from + 2 * stride), L::load(from + 3 * stride)}};
}

//- In one of the step's samples [rad]
template<class L>
MRI_KERNEL RealIn<L>
turnAboutZ(const Nutate& step, const FreeSpins<L>& spins, Index number)
{
    const PulseSample& sample = step.samples[number];
    return sample.turn.z
           + spins.phase(
               step.dt / step.nSamples, sample.byPosition, sample.byVelocity);
}

//- The rotation of the spins at point i over all samples of the step
template<class L>
MRI_KERNEL Spinor<L> pulseSpinor(const Nutate& step, Index i)
{
    const FreeSpins<L> spins(step.points, i);
    const RealIn<L> transmit = load<L>(step.points.transmit, i);
    const auto twist = [&](const Twist& by)
    {
        return L::expI(
            0.5
            * addDot(project(by.byPosition, spins.r), by.byVelocity, spins.u));
    };

    Spinor<L> total{twist(step.before), {0.0, 0.0}};
    if (step.plain)
    {
        total = turnedPlainly<L>(
            total, step.samples, step.nSamples, transmit,
            turnAboutZ<L>(step, spins, 0),
            turnAboutZ<L>(step, spins, step.nSamples - 1));
    }
    for (Index s = 0; !step.plain && s < step.nSamples; ++s)
    {
        const Vec3& turn = step.samples[s].turn;
        total = turned<L, true>(
            total, {transmit * turn.x, transmit * turn.y,
                    turnAboutZ<L>(step, spins, s)});
    }

    const ComplexIn<L> last = twist(step.after);
    return normalised<L>({last * total.a, last * total.b});
}

template<class L>
MRI_KERNEL Spinor<L> cachedSpinor(const Nutate& step, Index i)
{
    if (step.nSamples == 0)
    {
        return loadSpinor<L>(step.cache + i, step.cacheStride);
    }
    const Spinor<L> spinor = pulseSpinor<L>(step, i);
    if (step.cache)
    {
        storeSpinor<L>(spinor, step.cache + i, step.cacheStride);
    }
    return spinor;
}

template<class L>
MRI_KERNEL void apply(const Nutate& step, Index i)
{
    using Complex = ComplexIn<L>;
    const FieldView& field = step.field;
    const Spinor<L> spinor = cachedSpinor<L>(step, i);
    const FreeSpins<L> spins(step.points, field, i);
    const Decay<L> relax = spins.decay(step.dt / 2, step.decay);

    // m' = keep m + mirror conj(m) + tip Mz, and Mz' = Re(store m) + stay Mz
    const Complex enter = relax.E2 * Complex{step.enter.x, step.enter.y};
    const Complex leave = relax.E2 * Complex{step.leave.x, step.leave.y};
    const Complex a2 = Complex{0.0, -2.0} * spinor.a;
    const Complex keep = leave * enter * spinor.a * spinor.a;
    const Complex mirror = leave * conj(enter) * spinor.b * spinor.b;
    const Complex tip = leave * a2 * spinor.b;
    const Complex store = relax.E1 * (enter * a2 * conj(spinor.b));
    const RealIn<L> stay = relax.E1 * (magSqr(spinor.a) - magSqr(spinor.b));

    const Complex m = L::loadEnvelope(field, i, forwardOf(0));
    const auto [MzBefore, concentration] = L::loadEnvelope(field, i, 0);
    const RealIn<L> Mz = relax.E1 * MzBefore + relax.recovery;
    L::storeEnvelope(
        keep * m + mirror * conj(m) + Mz * tip, field, i, forwardOf(0));
    L::storeEnvelope(
        {(store * m).re + stay * Mz + relax.recovery, concentration}, field, i,
        0);

    // The same map, term by term in exp(-i q.r)
    for (Index group = 1; group < step.carriers.nGroups; ++group)
    {
        const Complex drift = spins.drift(step.dt, step.carriers, group);
        const Complex Z =
            relax.E1
            * (drift * L::loadEnvelope(field, i, longitudinalOf(group)));
        const Complex forward =
            drift * L::loadEnvelope(field, i, forwardOf(group));
        const Complex backward =
            conj(drift) * L::loadEnvelope(field, i, backwardOf(group));
        L::storeEnvelope(
            RealIn<L>(0.5) * (store * forward + conj(store * backward))
                + stay * Z,
            field, i, longitudinalOf(group));
        L::storeEnvelope(
            keep * forward + mirror * conj(backward) + tip * Z, field, i,
            forwardOf(group));
        L::storeEnvelope(
            keep * backward + mirror * conj(forward) + tip * conj(Z), field, i,
            backwardOf(group));
    }
}
