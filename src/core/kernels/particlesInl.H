// SPDX-License-Identifier: GPL-3.0-or-later

// The history along paths: particles on their way through a grid.

//- Numbers that look random, but follow from a particle and a move alone. So
//  they are the same on any back end and any number of ranks.
class Dice
{
    std::uint64_t state_;

    //- The output function of the generator SplitMix64
    MRI_KERNEL static std::uint64_t mixed(std::uint64_t bits)
    {
        bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9U;
        bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebU;
        return bits ^ (bits >> 31U);
    }

public:
    MRI_KERNEL Dice(std::uint64_t particle, std::uint64_t serial)
        : state_(mixed(mixed(serial + 1) + particle))
    {
    }

    MRI_KERNEL Dice(const ParticlesView& all, Index i, std::uint64_t serial)
        : Dice(all.number[i], serial)
    {
    }

    //- Above 0 and below 1
    MRI_KERNEL double uniform()
    {
        state_ += 0x9e3779b97f4a7c15U;
        return (static_cast<double>(mixed(state_) >> 12U) + 0.5) * 0x1p-52;
    }

    //- Between -1 and 1, with the density of a hat
    MRI_KERNEL double triangular()
    {
        const double first = uniform();
        return first - uniform();
    }

    MRI_KERNEL double normal()
    {
        const double radius = ::sqrt(-2 * ::log(uniform()));
        return radius * ::cos(twoPi * uniform());
    }
};

//- Store the ends of some moves, their mean places and their velocities
template<class L>
MRI_KERNEL void storeMove(
    const MoveParticles& step, Index i, const VectorIn<L>& end,
    const VectorIn<L>& mean, const VectorIn<L>& perSecond)
{
    const GridView& grid = step.rule.grid;
    const ParticlesView& all = step.particles;
    store<L>(end, all.place, i);
    store<L>(addProduct(grid.origin, grid.toScan, mean), all.path.position, i);
    store<L>(addProduct({}, grid.toScan, perSecond), all.path.velocity, i);
}

//- The box of a particle's path, and whether it feels pulses
MRI_KERNEL void storeMarkOfPath(GridMark mark, const SegmentView& path, Index i)
{
    path.cell[i] = mark.box();
    path.volume[i] = static_cast<int>(mark.site() <= Site::wall);
}

//- After storeMove: store a particle's marks, and add the motion of the mesh. A
//  new one has no earlier displacement.
template<class L>
MRI_KERNEL void endMove(
    const MoveParticles& step, Index i, GridMark middle, GridMark end,
    bool isNew)
{
    const GridView& grid = step.rule.grid;
    const ParticlesView& all = step.particles;
    all.mark[i] = end;
    storeMarkOfPath(middle, all.path, i);
    if (!step.displacement || end.site() == Site::away)
    {
        return;
    }
    const Vec3 now = fittedVector<L>(
        {{step.displacement}, {1}}, end.box(),
        FitBasis(
            step.frames[end.box()], grid.origin + grid.toScan * all.place[i]));
    const Vec3 before = isNew ? now : all.displacement[i];
    const Vec3 mean = 0.5 * (before + now);
    const Vec3 rate = isNew ? Vec3{} : (1 / step.rule.dt) * (now - before);
    storeVector(now, all.displacement, i);
    storeVector(all.path.position[i] + mean, all.path.position, i);
    storeVector(all.path.velocity[i] + rate, all.path.velocity, i);
    all.phase[i] +=
        dot(step.twist.byPosition, mean) + dot(step.twist.byVelocity, rate);
}

template<class L, int N>
MRI_KERNEL void
applyToBatch(const MoveParticles& step, Index first, Index count)
{
    using Lanes = typename L::Across;
    const GridView& grid = step.rule.grid;
    const ParticlesView& all = step.particles;
    PathBatch<L, N> batch(step.rule);
    for (Index n = 0; n < count; n += Lanes::size)
    {
        const VectorIn<Lanes> from = load<Lanes>(all.place, first + n);
        Lanes::store(from.x, batch.start[0].of + n);
        Lanes::store(from.y, batch.start[1].of + n);
        Lanes::store(from.z, batch.start[2].of + n);
    }
    std::uint32_t present = 0;
    for (Index n = count - 1; n >= 0; --n)
    {
        present = 2 * present + (all.mark[first + n].site() != Site::away);
    }

    // A move of no length only finds each particle's box and displacement
    const bool stays = step.rule.dt == 0;
    const double perSecond = stays ? 0 : 1 / step.rule.dt;
    batch.follow(present, stays ? PathRule::nTicks : 0, step.moments);

    for (Index n = 0; n < count; n += Lanes::size)
    {
        const auto lanesOf = [n](const auto& parts) -> VectorIn<Lanes>
        {
            return {
                Lanes::load(parts[0].of + n), Lanes::load(parts[1].of + n),
                Lanes::load(parts[2].of + n)};
        };
        const VectorIn<Lanes> from = load<Lanes>(all.place, first + n);
        const VectorIn<Lanes> way = lanesOf(batch.way);
        Lanes::store(
            addDot(
                Lanes::load(batch.phase.of + n), step.twist.byPosition,
                addProduct(grid.origin, grid.toScan, from)),
            all.phase + first + n);
        storeMove<Lanes>(
            step, first + n, from + way, from + lanesOf(batch.meanWay),
            {way.x * perSecond, way.y * perSecond, way.z * perSecond});
    }
    for (Index n = 0; n < count; ++n)
    {
        endMove<L>(
            step, first + n, batch.middleMarks[n], batch.markAtEnd(n), stays);
    }
}

template<class L>
MRI_KERNEL void apply(const CoastParticles& step, Index i)
{
    const ParticlesView& all = step.particles;
    storeVector(
        step.grid.origin + step.grid.toScan * all.place[i]
            + (step.dt / 2) * all.path.velocity[i],
        all.path.position, i);
    storeMarkOfPath(all.mark[i], all.path, i);
}

template<class L>
MRI_KERNEL void apply(const ReorderParticles& step, Index i)
{
    const Index old = step.order[i];
    storeVector(step.from.place[old], step.to.place, i);
    step.to.mark[i] = step.from.mark[old];
    step.to.number[i] = step.from.number[old];
    if (step.from.displacement.data)
    {
        storeVector(step.from.displacement[old], step.to.displacement, i);
    }
    for (int n = 0; n < ReorderParticles::nFields; ++n)
    {
        const FieldView& from = step.fromFields[n];
        for (Index envelope = 0; 2 * envelope < from.width; ++envelope)
        {
            L::storeEnvelope(
                L::loadEnvelope(from, old, envelope), step.toFields[n], i,
                envelope);
        }
    }
}

template<class L>
MRI_KERNEL void apply(const CountAway& step, Index i, const Sums& sums)
{
    addTo<L>(sums, 0, step.mark[i].site() == Site::away ? 1 : 0);
}

template<class L>
MRI_KERNEL void apply(const AdmitParticles& step, Index i)
{
    const ParticlesView& all = step.move.particles;
    if (all.mark[i].site() != Site::away)
    {
        return;
    }
    Dice dice(all, i, step.serial);
    if (dice.uniform() >= step.chance)
    {
        return;
    }

    const double share = dice.uniform();
    Index low = 0;
    for (Index high = step.nOpenings - 1; low < high;)
    {
        const Index middle = (low + high) / 2;
        low = step.shares[middle] < share ? middle + 1 : low;
        high = step.shares[middle] < share ? high : middle;
    }

    // The splines spread each face's flux like a hat over its neighbours.
    // Across a flat mesh there are none.
    const GridOpening& opening = step.openings[low];
    const PathRule& rule = step.move.rule;
    double at[3] = {opening.centre.x, opening.centre.y, opening.centre.z};
    for (int axis = 0; axis < 3; ++axis)
    {
        at[axis] += axis == opening.axis     ? 0
                    : rule.grid.isFlat[axis] ? dice.uniform() - 0.5
                                             : dice.triangular();
    }
    const Vec3 entry{at[0], at[1], at[2]};
    float speed[GridView::nodeWidth] = {};
    const GridStencils<L, 1> atEntry(rule.grid, entry);
    if (atEntry.marks[0].site() != Site::away)
    {
        atEntry.velocity(rule, 0, speed);
    }

    const double when = PathRule::nTicks * dice.uniform();
    const int tick = static_cast<int>(when) + 1;
    const Vec3 atTick = entry
                        + ((tick - when) / PathRule::nTicks)
                              * Vec3{speed[0], speed[1], speed[2]};
    PathBatch<L, 1> alone(rule);
    alone.setStart(0, atTick);
    alone.follow(1, tick);
    const Vec3 end = atTick + alone.wayOf(0);
    const Vec3 u =
        (1 / ((1 - when / PathRule::nTicks) * rule.dt)) * (end - entry);
    const Vec3 mean = end - (rule.dt / 2) * u;
    storeMove<L>(
        step.move, i, {end.x, end.y, end.z}, {mean.x, mean.y, mean.z},
        {u.x, u.y, u.z});
    const GridMark mark = alone.markAtEnd(0);
    endMove<L>(
        step.move, i,
        GridMark::of(
            2 * when < PathRule::nTicks ? mark.site() : Site::opening,
            mark.box()),
        mark, true);

    L::storeEnvelope(
        {step.shareOfMz * opening.Mz, step.concentration}, step.field, i, 0);
    for (Index envelope = 1; 2 * envelope < step.field.width; ++envelope)
    {
        L::storeEnvelope({0, 0}, step.field, i, envelope);
    }
    for (Index envelope = 0; 2 * envelope < step.memory.width; ++envelope)
    {
        L::storeEnvelope({0, 0}, step.memory, i, envelope);
    }
}

template<class L>
MRI_KERNEL void apply(const ScatterParticles& step, Index i)
{
    const ParticlesView& all = step.particles;
    const auto varianceIn = [&](const GridMark& mark)
    {
        return 2 * step.dt
               * step.eddies
                     [std::ptrdiff_t{mark.box()} * Turbulence::eddyWidth
                      + Turbulence::viscosityInRow];
    };
    int nAxes = 0;
    for (const bool isFlat : step.grid.isFlat)
    {
        nAxes += isFlat ? 0 : 1;
    }

    const Vec3 from = all.place[i];
    Vec3 place = from;
    GridMark mark = all.mark[i];
    Dice dice(all, i, ~step.serial);
    for (int n = 0; n < step.nJumps && mark.site() == Site::fluid; ++n)
    {
        const double variance = varianceIn(mark);
        const Vec3 draw{dice.normal(), dice.normal(), dice.normal()};
        const Vec3 move = ::sqrt(variance) * (step.toGrid * draw);
        const GridMark there =
            GridStencils<L, 1>(step.grid, place + move).marks[0];
        if (there.site() != Site::fluid || varianceIn(there) <= 1e-6 * variance)
        {
            continue;
        }

        // By the rule of Metropolis and Hastings, each jump is as likely as
        // the one back. So the density stays even where the viscosity varies.
        const Vec3 jump = step.grid.toScan * move;
        const double ratio = variance / varianceIn(there);
        if (2 * ::log(dice.uniform())
            < nAxes * ::log(ratio + 1e-30)
                  - dot(jump, jump) / (variance + 1e-30) * (ratio - 1))
        {
            place = place + move;
            mark = there;
        }
    }
    storeVector(place, all.place, i);
    storeVector(step.grid.toScan * (from - place), step.back, i);
    all.mark[i] = mark;
}

template<class L>
MRI_KERNEL void apply(const Forget& step, Index i)
{
    ComplexIn<L> kept = L::loadEnvelope(step.memory, i, 0);
    kept.re =
        kept.re * L::exp(ratesAt<L>(step.points, i).longitudinal * -step.dt);
    L::storeEnvelope(
        step.from.data ? ComplexIn<L>{1.0, L::loadEnvelope(step.from, i, 0).re}
                       : kept,
        step.memory, i, 0);
    L::storeEnvelope({0.0, 0.0}, step.memory, i, forwardOf(0));
}
