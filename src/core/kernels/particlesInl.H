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
        : Dice(all.first + std::int64_t{i} * all.stride, serial)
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

//- Store the end of a particle's move. Its mean place and its velocity are
//  given; a new particle has no earlier displacement.
template<class L>
MRI_KERNEL void endMove(
    const MoveParticles& step, Index i, const ParticlePath<L>& path,
    const Vec3& meanPlace, const Vec3& placesPerSecond, bool isNew)
{
    const GridView& grid = step.rule.grid;
    const ParticlesView& all = step.particles;
    Vec3 position = grid.origin + grid.toScan * meanPlace;
    Vec3 velocity = grid.toScan * placesPerSecond;
    double phase = path.phase + dot(step.twist.byPosition, grid.origin);
    if (step.displacement && path.mark.site() != Site::away)
    {
        const Index box = path.mark.box();
        const Vec3 now = fittedVector<L>(
            {{step.displacement}, {1}}, box,
            FitBasis(step.frames[box], grid.origin + grid.toScan * path.place));
        const Vec3 before = isNew ? now : all.displacement[i];
        const Vec3 mean = 0.5 * (before + now);
        const Vec3 rate = isNew ? Vec3{} : (1 / step.rule.dt) * (now - before);
        position = position + mean;
        velocity = velocity + rate;
        phase +=
            dot(step.twist.byPosition, mean) + dot(step.twist.byVelocity, rate);
        storeVector(now, all.displacement, i);
    }
    storeVector(path.place, all.place, i);
    storeVector(position, all.path.position, i);
    storeVector(velocity, all.path.velocity, i);
    all.mark[i] = path.mark;
    all.path.cell[i] = path.middleMark.box();
    all.path.volume[i] = path.middleMark.site() <= Site::wall ? 1 : 0;
    all.phase[i] = phase;
}

template<class L, int N>
MRI_KERNEL void
applyToBatch(const MoveParticles& step, Index first, Index count)
{
    // A move of no length only finds each particle's box and displacement
    const bool stays = step.rule.dt == 0;
    const ParticlesView& all = step.particles;
    PathBatch<L, N> batch;
    for (Index n = 0; n < count; ++n)
    {
        if (all.mark[first + n].site() != Site::away)
        {
            batch.paths[n].start(
                step.rule.grid, all.place[first + n],
                stays ? PathRule::nTicks : 0);
        }
    }
    batch.follow(step.rule, step.moments);

    for (Index n = 0; n < count; ++n)
    {
        const Index i = first + n;
        if (all.mark[i].site() == Site::away)
        {
            all.path.volume[i] = 0;
            continue;
        }
        const ParticlePath<L>& path = batch.paths[n];
        const Vec3 from = all.place[i];
        endMove<L>(
            step, i, path,
            stays ? from : (1.0 / PathRule::nTicks) * path.sumOfPlaces,
            stays ? Vec3{} : (1 / step.rule.dt) * (path.place - from), stays);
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
    const Vec3 speed =
        GridStencil(rule.grid, entry).template velocity<L>(rule.grid, {});

    const double when = PathRule::nTicks * dice.uniform();
    const int tick = static_cast<int>(when) + 1;
    const double ofTick = rule.ofTick();
    PathBatch<L, 1> alone;
    ParticlePath<L>& path = alone.paths[0];
    path.start(rule.grid, entry + ((tick - when) * ofTick) * speed, tick);
    alone.follow(rule, nullptr);
    const Vec3 velocity =
        (1 / ((PathRule::nTicks - when) * ofTick)) * (path.place - entry);
    path.middleMark = GridMark::of(
        2 * when < PathRule::nTicks ? path.mark.site() : Site::opening,
        path.mark.box());
    endMove<L>(
        step.move, i, path, path.place - (rule.dt / 2) * velocity, velocity,
        true);

    L::storeEnvelope({opening.Mz, step.concentration}, step.field, i, 0);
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
        const GridMark there = GridStencil(step.grid, place + move).mark;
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
