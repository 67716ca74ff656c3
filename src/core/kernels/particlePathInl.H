// SPDX-License-Identifier: GPL-3.0-or-later

// The history along paths: the way of a particle through the flow on a grid.

//- Up to 32 paths from some tick of a move to its end, by the classical
//  Runge-Kutta rule. The midpoint rule would spiral out of an eddy, so it ends
//  only steps that are nearly straight. Each path has steps of its own, and all
//  take each stage together. Times are shares of the move.
template<class L, int N>
class PathBatch
{
    using Lanes = typename GridStencils<L, N>::Lanes;
    static constexpr float nTicks = PathRule::nTicks;

    //- A bit for each path
    using Set = std::uint32_t;

    //- A number for each path
    struct Numbers
    {
        float of[N] = {};

        MRI_KERNEL Lanes operator[](Index first) const
        {
            return Lanes::load(of + first);
        }

        MRI_KERNEL void set(Index first, const Lanes& values)
        {
            values.store(of + first);
        }
    };

    const PathRule& rule_;
    GridStencils<L, N> stencils_;

    //- The ticks that have passed, and those of the present step. A path that
    //  has ended takes steps of none.
    Numbers tick_;
    Numbers ticks_;

    //- The velocities of the step's four stages, and the largest part of the
    //  first
    Numbers k_[4][3];
    Numbers speed_;

    //- GradientMoments at the step's start and at its end
    Numbers before_[3][3];
    Numbers after_[3][3];

    //- Call visit(n) for some paths
    template<class Visitor>
    MRI_KERNEL static void forEach(Set some, const Visitor& visit)
    {
        for (; some; some &= some - 1)
        {
#ifdef __CUDA_ARCH__
            visit(N == 1 ? 0 : __ffs(some) - 1);
#else
            visit(N == 1 ? 0 : __builtin_ctz(some));
#endif
        }
    }

    //- Call visit(first) for the lanes that hold some paths
    template<class Visitor>
    MRI_KERNEL static void forLanes(Set some, const Visitor& visit)
    {
        constexpr Set lanes = (Set{1} << unsigned{Lanes::size}) - 1;
        for (unsigned first = 0; first < N; first += Lanes::size)
        {
            if ((some >> first) & lanes)
            {
                visit(static_cast<Index>(first));
            }
        }
    }

    //- Those of some paths whose bit visit(first) sets
    template<class Visitor>
    MRI_KERNEL static Set keep(Set some, const Visitor& visit)
    {
        Set kept = 0;
        forLanes(
            some, [&](Index first)
            { kept |= visit(first) << static_cast<unsigned>(first); });
        return some & kept;
    }

    MRI_KERNEL Lanes length(Index i) const
    {
        return ticks_[i] * (1 / nTicks);
    }

    //- Of the change from the first velocity to the second
    MRI_KERNEL Lanes largestChange(Index i) const
    {
        const auto along = [&](int axis)
        { return (k_[1][axis][i] - k_[0][axis][i]).abs(); };
        return along(0).max(along(1)).max(along(2));
    }

    //- Put the stencils where a stage takes its velocity
    template<int Stage>
    MRI_KERNEL void approach(Set some)
    {
        forLanes(
            some,
            [&](Index i)
            {
                const Lanes time = length(i) * (Stage == 3 ? 1 : 0.5F);
                Lanes place[3];
                for (int axis = 0; axis < 3; ++axis)
                {
                    Lanes sofar = way[axis][i];
                    if constexpr (Stage > 0)
                    {
                        sofar = sofar.plus(time, k_[Stage - 1][axis][i]);
                    }
                    place[axis] = start[axis][i] + sofar;
                }
                stencils_.put(rule_.grid, i, place);
            });
        forEach(some, [&](Index n) { stencils_.findNodes(rule_.grid, n); });
    }

    //- Away from the grid, a particle keeps the velocity that it had
    template<int Stage>
    MRI_KERNEL void takeVelocity(Set some)
    {
        constexpr int earlier = Stage > 0 ? Stage - 1 : 0;
        forEach(
            some,
            [&](Index n)
            {
                float velocity[GridView::nodeWidth];
                if (Stage == 0 || stencils_.marks[n].site() != Site::away)
                {
                    stencils_.velocity(rule_, n, velocity);
                }
                else
                {
                    for (int axis = 0; axis < 3; ++axis)
                    {
                        velocity[axis] = k_[earlier][axis].of[n];
                    }
                }
                for (int axis = 0; axis < 3; ++axis)
                {
                    k_[Stage][axis].of[n] = velocity[axis];
                }
            });
    }

    template<int Stage>
    MRI_KERNEL void takeStage(Set some)
    {
        approach<Stage>(some);
        takeVelocity<Stage>(some);
    }

    //- Choose a step's length from its first velocity
    MRI_KERNEL void planStep(Index i)
    {
        speed_.set(
            i, k_[0][0][i].abs().max(k_[0][1][i].abs()).max(k_[0][2][i].abs()));
        const Lanes left = Lanes(nTicks) - tick_[i];
        const Lanes nMore = (left * speed_[i] * (rule_.stepsPerCell / nTicks))
                                .min(left)
                                .floor();
        ticks_.set(i, ((left + nMore) / (nMore + 1)).floor());
    }

    //- Halve a step if its second velocity differs much from its first. Slow
    //  particles near the axis of an eddy still turn fast.
    MRI_KERNEL unsigned shorten(Index i)
    {
        constexpr float sharpestTurn = 0.25;
        const Lanes planned = ticks_[i];
        ticks_.set(
            i, (speed_[i] * sharpestTurn)
                   .ifBelow(
                       largestChange(i), Lanes(0.5).plus(0.5, planned).floor(),
                       planned));
        return ticks_[i].lanesBelow(planned);
    }

    //- Which steps need their last two stages. Until they are taken, these
    //  stand as the midpoint rule would have them.
    MRI_KERNEL unsigned bend(Index i)
    {
        // A step that does not widens a circle by under 1e-5, and is too short
        // to pass over a wave of the flow
        constexpr float slightTurn = 0.04;
        constexpr float shortWay = 1.5;
        for (int axis = 0; axis < 3; ++axis)
        {
            const Lanes middle = k_[1][axis][i];
            k_[2][axis].set(i, middle);
            k_[3][axis].set(i, middle + (middle - k_[0][axis][i]));
        }
        return (speed_[i] * slightTurn).lanesBelow(largestChange(i))
               | Lanes(shortWay).lanesBelow(length(i) * speed_[i]);
    }

    MRI_KERNEL void lookUpMoments(const GradientMoments* moments, Index n)
    {
        const GradientMoments& atEnd =
            moments[static_cast<int>(tick_.of[n] + ticks_.of[n])];
        for (int order = 0; order < 3; ++order)
        {
            for (int axis = 0; axis < 3; ++axis)
            {
                after_[order][axis].of[n] = atEnd.ofOrder[order][axis];
            }
        }
    }

    //- What a gradient does on a step whose path is a parabola with this mean,
    //  and whose velocity changes by so much
    MRI_KERNEL void addPhase(
        Index i, int axis, const Lanes& mean, const Lanes& velocity,
        const Lanes& change)
    {
        const auto over = [&](int order)
        {
            const Lanes moment =
                before_[order][axis][i] - after_[order][axis][i];
            before_[order][axis].set(i, after_[order][axis][i]);
            return moment;
        };
        const Lanes dt = length(i);
        const Lanes back = (tick_[i] * (-1 / nTicks)).plus(-0.5, dt);
        const Lanes zeroth = over(0);
        const Lanes first = over(1).plus(back, zeroth);
        const Lanes second = over(2).plus(back + back, first)
                             - (back * back).plus(dt * dt, 1.0F / 12) * zeroth;
        phase.set(
            i,
            phase[i]
                .plus(zeroth, mean)
                .plus(first, velocity)
                .plus(second, change * (Lanes(nTicks / 2) / ticks_[i].max(1))));
    }

    MRI_KERNEL void endStep(Index i, bool hasPhase)
    {
        const Lanes dt = length(i);
        for (int axis = 0; axis < 3; ++axis)
        {
            const auto beyondSecond = [&](int stage)
            { return k_[stage][axis][i] - k_[1][axis][i]; };
            const Lanes velocity = k_[1][axis][i].plus(
                1.0F / 6,
                (beyondSecond(0) + beyondSecond(3)).plus(2, beyondSecond(2)));
            const Lanes change = k_[3][axis][i] - k_[0][axis][i];
            const Lanes mean = way[axis][i].plus(
                dt, (velocity * 0.5).plus(-1.0F / 12, change));
            if (hasPhase)
            {
                addPhase(i, axis, mean, velocity, change);
            }
            meanWay[axis].set(i, meanWay[axis][i].plus(dt, mean));
            way[axis].set(i, way[axis][i].plus(dt, velocity));
        }
        tick_.set(i, tick_[i] + ticks_[i]);
    }

    //- Take the marks after the start or a step, and return those that go on
    MRI_KERNEL Set arrive(Set some)
    {
        approach<0>(some);
        Set away = 0;
        forEach(
            some,
            [&](Index n)
            {
                const GridMark mark = stencils_.marks[n];
                const bool isFirstHalf =
                    ticks_.of[n] == 0
                    || 2 * tick_.of[n] - ticks_.of[n] <= nTicks;
                middleMarks[n].code =
                    isFirstHalf ? mark.code : middleMarks[n].code;
                away |= Set{mark.site() == Site::away}
                        << static_cast<unsigned>(n);
            });
        forEach(away, [&](Index n) { tick_.of[n] = nTicks; });
        return keep(some, [&](Index i) { return tick_[i].lanesBelow(nTicks); });
    }

public:
    //- To be set by the caller
    Numbers start[3];

    //- The results. Ways are counted from the start, which keeps the digits of
    //  a slow one. The phase is what they add [rad].
    Numbers way[3];
    Numbers meanWay[3];
    Numbers phase;
    GridMark middleMarks[N];

    MRI_KERNEL explicit PathBatch(const PathRule& rule) : rule_(rule) {}

    MRI_KERNEL void setStart(Index n, const Vec3& place)
    {
        start[0].of[n] = static_cast<float>(place.x);
        start[1].of[n] = static_cast<float>(place.y);
        start[2].of[n] = static_cast<float>(place.z);
    }

    MRI_KERNEL Vec3 wayOf(Index n) const
    {
        return {way[0].of[n], way[1].of[n], way[2].of[n]};
    }

    MRI_KERNEL GridMark markAtEnd(Index n) const
    {
        return stencils_.marks[n];
    }

    //- Take those with a bit in `some` from a tick to their ends. The others
    //  are away. With moments, the tick must be zero.
    MRI_KERNEL void
    follow(Set some, int tick, const GradientMoments* moments = nullptr)
    {
        for (unsigned n = 0; n < N; ++n)
        {
            tick_.of[n] = (some >> n) & 1U ? static_cast<float>(tick) : nTicks;
        }
        Set going = arrive(some);
        forEach(going, [&](Index n) { stencils_.prefetch(rule_.grid, n); });
        for (; going; going = arrive(going))
        {
            takeVelocity<0>(going);
            forLanes(going, [&](Index i) { planStep(i); });
            for (Set trying = going; trying;
                 trying = keep(trying, [&](Index i) { return shorten(i); }))
            {
                takeStage<1>(trying);
            }
            const Set bent = keep(going, [&](Index i) { return bend(i); });
            takeStage<2>(bent);
            takeStage<3>(bent);
            forEach(
                moments ? going : 0,
                [&](Index n) { lookUpMoments(moments, n); });
            forLanes(going, [&](Index i) { endStep(i, moments != nullptr); });
        }
    }
};
