// SPDX-License-Identifier: GPL-3.0-or-later

// The echo on points: fits in the cells, paths through them, and the last
// pulse.

struct FitBasis
{
    double terms[nFitTerms];

    MRI_KERNEL explicit FitBasis(const Vec3& r)
        : terms{r.x,       r.y,       r.z,       r.x * r.x, r.y * r.y,
                r.z * r.z, r.x * r.y, r.y * r.z, r.z * r.x}
    {
    }

    MRI_KERNEL FitBasis(const CellFrame& frame, const Vec3& place)
        : FitBasis(frame.shrink * (place - frame.centre))
    {
    }
};

template<class L>
MRI_KERNEL void applyToLanes(const FitCells& step, Index cell, Index component)
{
    const RealIn<L> own = L::load(step.from.at(cell, component));
    const auto difference = [&](const FitEntry& entry)
    {
        return (entry.column < 0
                    ? RealIn<L>(0.0)
                    : L::load(step.from.at(entry.column, component)))
               - own;
    };
    const FitEntry* const first = step.entries + step.start[cell];
    const FitEntry* const last = step.entries + step.start[cell + 1];

    RealIn<L> coefficients[nFitTerms];
    for (RealIn<L>& coefficient : coefficients)
    {
        coefficient = 0.0;
    }
    RealIn<L> least = 0.0;
    RealIn<L> most = 0.0;
    for (const FitEntry* entry = first; entry < last; ++entry)
    {
        const RealIn<L> change = difference(*entry);
        least = L::min(least, change);
        most = L::max(most, change);
        for (int term = 0; term < nFitTerms; ++term)
        {
            coefficients[term] =
                coefficients[term] + change * entry->weights[term];
        }
    }

    // The fit keeps within its data, so that it cannot overshoot at an edge.
    // But where it explains them to a twentieth of their range, they are
    // smooth, and it may pass them: at a peak between two centres, or towards a
    // boundary.
    RealIn<L> misfit = 0.0;
    for (const FitEntry* entry = first; entry < last; ++entry)
    {
        const FitBasis basis(
            {entry->offset[0], entry->offset[1], entry->offset[2]});
        RealIn<L> residual = difference(*entry);
        for (int term = 0; term < nFitTerms; ++term)
        {
            residual = residual - coefficients[term] * basis.terms[term];
        }
        misfit = L::max(misfit, L::abs(residual));
    }
    const RealIn<L> slack =
        L::max(RealIn<L>(0.0), 0.5 * (most - least) - 10.0 * misfit);

    const auto mode = [&](int n)
    { return step.to.at(cell, n * step.from.width + component); };
    L::store(own, mode(0));
    for (int term = 0; term < nFitTerms; ++term)
    {
        L::store(coefficients[term], mode(1 + term));
    }
    L::store(own + least - slack, mode(nFitTerms + 1));
    L::store(own + most + slack, mode(nFitTerms + 2));
}

template<class L>
MRI_KERNEL RealIn<L> fitted(
    const FieldView& modes, Index cell, const FitBasis& basis, Index component)
{
    const auto mode = [&](int n)
    { return L::load(modes.at(cell, n * modes.width + component)); };
    RealIn<L> value = mode(0);
    for (int term = 0; term < nFitTerms; ++term)
    {
        value = value + mode(1 + term) * basis.terms[term];
    }
    return L::min(L::max(value, mode(nFitTerms + 1)), mode(nFitTerms + 2));
}

template<class L>
MRI_KERNEL void applyToLanes(const Interpolate& step, Index i, Index component)
{
    const Index cell = step.walkers.cell[i];
    L::store(
        cell < 0
            ? RealIn<L>(0.0)
            : fitted<L>(
                step.from, cell,
                FitBasis(step.frames[cell], step.walkers.place[i]), component),
        step.to.at(i, component));
}

//- How far a place lies beyond a cell's faces [m]; negative within the cell
struct Excess
{
    double distance = -unlimited;

    //- The face that it lies furthest beyond
    Index face = 0;

    MRI_KERNEL Excess(const CellsView& cells, Index cell, const Vec3& place)
    {
        for (Index n = cells.faceStart[cell]; n < cells.faceStart[cell + 1];
             ++n)
        {
            const double beyond =
                dot(cells.faces[n].normal, place) - cells.faces[n].distance;
            face = beyond > distance ? n : face;
            distance = beyond > distance ? beyond : distance;
        }
    }
};

//- A straight move from a place in a cell, from face to face
struct Walk
{
    Vec3 place;
    Index cell;

    //- The sum of the jumps across cyclics [m]
    Vec3 shift;

    //- The share of the move that lay in the mesh, and the open face that ended
    //  it
    double share = 1;
    Index exit = -1;

    bool metWall = false;

    MRI_KERNEL
    Walk(const CellsView& cells, const Vec3& from, Index inCell, Vec3 move)
        : place(from), cell(inCell)
    {
        // Warped faces can pass a spin round an edge without moving it
        constexpr int mostCrossings = 200;
        double left = 1;
        for (int crossing = 0; crossing < mostCrossings; ++crossing)
        {
            double along = 1;
            const Index met = firstFace(cells, move, along);
            if (met < 0)
            {
                break;
            }
            const PathFace& face = cells.faces[met];
            place = place + along * move;
            move = (1 - along) * move;
            left *= 1 - along;
            if (face.across == PathFace::open)
            {
                share = 1 - left;
                exit = met;
                return;
            }
            if (face.across == PathFace::wall)
            {
                metWall = true;
                move =
                    move - ((1 + 1e-6) * dot(move, face.normal)) * face.normal;
                continue;
            }
            cell = face.across;
            if (face.detail >= 0)
            {
                place = place + cells.details[face.detail];
                shift = shift + cells.details[face.detail];
            }
        }
        place = place + move;
        if (cell != inCell)
        {
            findBestCell(cells);
        }
    }

private:
    //- The first face that a move meets, or -1. `along` becomes its share.
    MRI_KERNEL Index
    firstFace(const CellsView& cells, const Vec3& move, double& along) const
    {
        Index met = -1;
        for (Index n = cells.faceStart[cell]; n < cells.faceStart[cell + 1];
             ++n)
        {
            const PathFace& face = cells.faces[n];
            const double approach = dot(face.normal, move);
            const double gap =
                Scalar::max(face.distance - dot(face.normal, place), 0);
            if (gap < along * approach)
            {
                along = gap / approach;
                met = n;
            }
        }
        return met;
    }

    //- Faces in one plane, as at a refined cell, may have led to the wrong one
    MRI_KERNEL void findBestCell(const CellsView& cells)
    {
        Excess excess(cells, cell, place);
        for (int hop = 0; hop < 4 && excess.distance > 0; ++hop)
        {
            const PathFace& face = cells.faces[excess.face];
            if (face.across < 0 || face.detail >= 0)
            {
                return;
            }
            const Excess there(cells, face.across, place);
            if (there.distance >= excess.distance)
            {
                return;
            }
            cell = face.across;
            excess = there;
        }
    }
};

MRI_KERNEL void storeVector(const Vec3& value, const VectorsView& to, Index i)
{
    to.data[i] = value.x;
    to.data[to.stride + i] = value.y;
    to.data[2 * to.stride + i] = value.z;
}

template<class L>
MRI_KERNEL void apply(const Trace& step, Index i)
{
    const auto velocityAt = [&](Index cell, const Vec3& place)
    {
        const FitBasis basis(step.cells.frames[cell], place);
        return Vec3{
            fitted<L>(step.velocity, cell, basis, 0),
            fitted<L>(step.velocity, cell, basis, 1),
            fitted<L>(step.velocity, cell, basis, 2)};
    };
    Vec3 position = step.from.position[i];
    Vec3 place = step.from.place[i];
    Index cell = step.from.cell[i];
    double inflow = step.from.inflow[i];

    Vec3 middle = position;
    Vec3 u;
    double share = 0;
    step.segment.cell[i] = cell < 0 ? ~cell : cell;
    if (cell >= 0)
    {
        const Vec3 first = velocityAt(cell, place);
        const Walk half(step.cells, place, cell, (step.dt / 2) * first);
        u = velocityAt(half.cell, half.place);
        const Walk whole(step.cells, place, cell, step.dt * u);

        // The mean position on a parabola, which is what a gradient sees
        middle = position + half.shift + (step.dt / 6) * (first + 2 * u);
        step.segment.cell[i] = half.cell;
        share = whole.share;

        position = position + whole.shift + step.dt * u;
        place = whole.place;
        cell = whole.exit < 0 ? whole.cell : ~whole.cell;
        inflow =
            whole.exit < 0
                ? 0
                : step.cells.details[step.cells.faces[whole.exit].detail].z;
    }

    // A spin that leaves fades over the segment. Since spins leave at all times
    // alike, that is right on average.
    const bool leaves = step.from.cell[i] >= 0 && cell < 0;
    step.segment.volume[i] =
        step.volume ? step.volume[i] * (leaves ? 0.5 : share) : share;
    step.segment.exitRate[i] = step.volume && leaves ? 2 / step.dt : 0;
    storeVector(middle, step.segment.position, i);
    storeVector(u, step.segment.velocity, i);

    storeVector(position, step.to.position, i);
    storeVector(place, step.to.place, i);
    step.to.cell[i] = cell;
    step.to.inflow[i] = inflow;
}

template<class L>
MRI_KERNEL void apply(const AddSlowLayer& step, Index i)
{
    const Index cell = step.cell[i];
    if (cell < 0)
    {
        return;
    }

    // A cell's value is that of its faster blood, which carries most of its
    // flux
    double cellSquared = 0;
    for (int mode = 0; mode <= 3; ++mode)
    {
        const StateNumber* const u = step.velocity.at(cell, mode * vectorWidth);
        cellSquared +=
            (mode ? 0.5 : 1) * (u[0] * u[0] + u[1] * u[1] + u[2] * u[2]);
    }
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
MRI_KERNEL void apply(const PickVelocity& step, Index i)
{
    const FieldView packed{step.packed, vectorWidth, 1, vectorWidth};
    for (Index axis = 0; axis < vectorWidth; ++axis)
    {
        L::store(
            axis < 3
                ? mixed<L>(step.velocity, axis * step.stride + step.rows[i])
                : 0,
            packed.at(i, axis));
    }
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
    const Complex forward = L::loadEnvelope(step.values, i, 1);
    const Complex backward = L::loadEnvelope(step.values, i, 2);
    const Complex helix = wound<L>({1.0, 0.0}, step.picked.q, r);
    Complex m{0.0, 0.0};
    if (central && step.picked.forward)
    {
        Z.re = Z.re + L::load(step.inflow + i);
        m = RealIn<L>(step.ofLongitudinal) * response(forwardOf(0));
    }
    if (step.picked.forward)
    {
        m = m + helix * (keep * forward + mirror * conj(backward) + tip * Z);
    }
    if (step.picked.backward)
    {
        m = m
            + conj(helix)
                  * (keep * backward + mirror * conj(forward) + tip * conj(Z));
    }

    m = load<L>(step.factor, i) * (Complex{step.leave.x, step.leave.y} * m);
    L::storeEnvelope(
        central ? m : m + L::loadEnvelope(step.m, i, forwardOf(0)), step.m, i,
        forwardOf(0));
    L::storeEnvelope({0.0, 0.0}, step.m, i, 0);
}
