// SPDX-License-Identifier: GPL-3.0-or-later

// The echo on points: what they take of the history, and the last pulse.

//- A cell's value is that of its faster blood, which carries most of its flux.
//  So the square of the velocity at its centre gains half of the squared change
//  along each of its edges [m^2/s^2].
MRI_KERNEL double
squaredSpeedOfCell(const AddSlowLayer& step, Index cell, Index box)
{
    Vec3 modes[1 + nFitTerms];
    for (int n = 0; n < maxFlowFields; ++n)
    {
        const double weight = step.velocity.weights[n];
        for (int mode = 0; weight != 0 && mode <= nFitTerms; ++mode)
        {
            const StateNumber* const u =
                vectorFitOf(step.velocity.arrays[n], box)
                + std::ptrdiff_t{mode} * vectorWidth;
            modes[mode] = modes[mode] + weight * Vec3{u[0], u[1], u[2]};
        }
    }

    const CellFrame& frame = step.boxFrames[box];
    const Tensor3& shrink = step.cellFrames[cell].shrink;
    const Vec3 r = frame.shrink * (step.cellFrames[cell].centre - frame.centre);
    const Vec3 alongX =
        modes[1] + 2 * r.x * modes[4] + r.y * modes[7] + r.z * modes[9];
    const Vec3 alongY =
        modes[2] + 2 * r.y * modes[5] + r.z * modes[8] + r.x * modes[7];
    const Vec3 alongZ =
        modes[3] + 2 * r.z * modes[6] + r.x * modes[9] + r.y * modes[8];
    const Vec3 atCentre = modes[0] + (r.x / 2) * (modes[1] + alongX)
                          + (r.y / 2) * (modes[2] + alongY)
                          + (r.z / 2) * (modes[3] + alongZ);

    // The cell's edges are the columns of the inverse of its frame
    const double volume = 1 / dot(shrink.x, cross(shrink.y, shrink.z));
    const auto squaredChange = [&](const Vec3& a, const Vec3& b)
    {
        const Vec3 edge = frame.shrink * (volume * cross(a, b));
        const Vec3 change = edge.x * alongX + edge.y * alongY + edge.z * alongZ;
        return dot(change, change);
    };
    return dot(atCentre, atCentre)
           + (squaredChange(shrink.y, shrink.z)
              + squaredChange(shrink.z, shrink.x)
              + squaredChange(shrink.x, shrink.y))
                 / 2;
}

template<class L>
MRI_KERNEL void apply(const AddSlowLayer& step, Index i)
{
    const Index cell = step.cell[i];
    if (cell < 0)
    {
        return;
    }

    const double cellSquared = squaredSpeedOfCell(step, cell, step.box[i]);
    const Vec3 own = step.ownVelocity[i];
    constexpr double atRest = 1e-12;
    const double ratio =
        sqrt((dot(own, own) + atRest) / (cellSquared + atRest));

    // Saturation goes as u0 / (u0 + u), where u0 is the speed that halves it.
    // This is what lies above its tangent at the cell's speed.
    const double Mz = *step.values.at(i, 0);
    const double saturation = Scalar::min(Scalar::max(1 - Mz, 1e-6), 1);
    const double slower = (1 - saturation) * Scalar::max(1 - ratio, 0);
    const double layer = saturation * slower * slower / (1 - slower);

    // Where Mz is the same all around, the flow does not decide it. The
    // quadratic fit has about half of the layer already.
    const auto bound = [&](int n)
    { return *step.envelopes.at(cell, (nFitTerms + n) * groupWidth); };
    L::store(
        Mz - 0.5 * Scalar::min(layer, bound(2) - bound(1)),
        step.values.at(i, 0));
}

template<class L>
MRI_KERNEL void apply(const GatherValues& step, Index i)
{
    const double absentParts = (1 - load<L>(step.share, i)) * step.nParts;
    const double presence =
        Scalar::min(Scalar::max(step.part + 1 - absentParts, 0), 1);
    step.to[i] = presence * load<L>(step.from, step.cell[i]);
}

template<class L>
MRI_KERNEL void applyToLanes(const GatherRows& step, Index i, Index component)
{
    const RealIn<L> value = L::load(step.from.at(step.cell[i], component));
    StateNumber* const to = step.to.at(i, component);
    L::store(step.multiplies ? value * L::load(to) : value, to);
}

template<class L>
MRI_KERNEL void apply(const CopyCells& step, Index i)
{
    step.to[i] = step.from[i];
}

template<class L>
MRI_KERNEL void apply(const PickGroup& step, Index i)
{
    // In group 0, F(-q) is F(q)
    const FieldView packed{step.packed, groupWidth, 1, groupWidth};
    const auto copy = [&](Index from, Index to)
    {
        L::storeEnvelope(
            L::loadEnvelope(step.field, step.rows[i], from), packed, i, to);
    };
    copy(longitudinalOf(step.group), 0);
    copy(forwardOf(step.group), 1);
    copy(backwardOf(step.group), 2);
    L::storeEnvelope({0, 0}, packed, i, 3);
}

template<class L>
MRI_KERNEL void apply(const StartResponse& step, Index i)
{
    for (Index envelope = 0; 2 * envelope < step.field.width; ++envelope)
    {
        const bool isOne =
            envelope == forwardOf(1) || envelope == longitudinalOf(2);
        L::storeEnvelope({isOne ? 1.0 : 0.0, 0.0}, step.field, i, envelope);
    }
}

template<class L>
MRI_KERNEL void apply(const Excite& step, Index i)
{
    using Complex = ComplexIn<L>;
    const bool central = step.picked.group == 0;
    const auto response = [&](Index envelope)
    { return L::loadEnvelope(step.response, i, envelope); };

    // m' = keep m + mirror conj(m) + tip Mz, with the common carrier put in
    const VectorIn<L> r = positionAfter<L>(step.feet, i, step.lag);
    const Complex enter = wound<L>({step.enter.x, step.enter.y}, step.kappa, r);
    const Complex keep = response(forwardOf(1)) * enter;
    const Complex mirror = response(backwardOf(1)) * conj(enter);
    const Complex tip = RealIn<L>(step.ofLongitudinal) * response(forwardOf(2));

    Complex Z = L::loadEnvelope(step.values, i, 0);
    Complex forward = L::loadEnvelope(step.values, i, 1);
    Complex backward = L::loadEnvelope(step.values, i, 2);
    const RealIn<L> inflow = L::load(step.inflow + i);
    const RealIn<L> concentration =
        central ? Z.im + step.entering * L::min(1e30 * L::abs(inflow), 1.0)
                : L::loadEnvelope(step.m, i, 0).im;
    Z = central ? Complex{Z.re + step.shareOfMz * inflow, 0.0} : Z;
    Complex leave =
        load<L>(step.factor, i) * Complex{step.leave.x, step.leave.y};

    // The response is kept from pulse to pulse, so it cannot hold the agent,
    // for which the pulse acts at its centre
    if (step.feet.hasAgent())
    {
        Rates<L> rates{0.0, 0.0, 0.0};
        addAgent<L>(step.feet, concentration, rates);
        const RealIn<L> E1 = L::exp(rates.longitudinal * -step.before);
        const RealIn<L> E2 = L::exp(rates.transverse * -step.before);
        Z = E1 * Z
            + Complex{
                central ? (1.0 - E1) * load<L>(step.feet.M0, i)
                        : RealIn<L>(0.0),
                0.0};
        forward = E2 * forward;
        backward = E2 * backward;
        leave = L::exp(rates.transverse * -step.after) * leave;
    }

    if (central)
    {
        L::storeEnvelope({0.0, concentration}, step.m, i, 0);
        for (Index envelope = 1; 2 * envelope < step.m.width; ++envelope)
        {
            L::storeEnvelope({0.0, 0.0}, step.m, i, envelope);
        }
    }
    const auto add = [&](Index envelope, const Complex& value)
    {
        L::storeEnvelope(
            L::loadEnvelope(step.m, i, envelope) + leave * value, step.m, i,
            envelope);
    };
    const Complex helix = wound<L>({1.0, 0.0}, step.picked.q, r);
    if (step.picked.forward)
    {
        const Complex recovered =
            central ? RealIn<L>(step.ofLongitudinal) * response(forwardOf(0))
                    : Complex{0.0, 0.0};
        add(forwardOf(step.picked.channel),
            recovered
                + helix * (keep * forward + mirror * conj(backward) + tip * Z));
    }
    if (step.picked.backward)
    {
        add(backwardOf(step.picked.channel),
            conj(helix)
                * (keep * backward + mirror * conj(forward) + tip * conj(Z)));
    }
}
