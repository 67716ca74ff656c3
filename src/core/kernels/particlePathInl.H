// SPDX-License-Identifier: GPL-3.0-or-later

// The history along paths: the way of a particle through the flow on a grid.

//- One particle's path from some tick of a move to its end, by the classical
//  Runge-Kutta rule. The midpoint rule would spiral out of an eddy. Each stage
//  is a call of its own; see PathBatch.
template<class L>
class ParticlePath
{
    //- Where the next velocity is to be taken
    GridStencil stencil_;

    //- The ticks that have passed, and those of the present step
    int tick_ = PathRule::nTicks;
    int ticks_ = 0;

    //- The velocities of the step's four stages
    Vec3 k_[4];

    //- What the gradients do on a step whose path is a parabola with this mean
    MRI_KERNEL static double phaseOf(
        const GradientMoments& before, const GradientMoments& after,
        double middle, double dt, const Vec3& mean, const Vec3& velocity,
        const Vec3& acceleration)
    {
        const Vec3 zeroth = after.ofOrder[0] - before.ofOrder[0];
        const Vec3 first =
            after.ofOrder[1] - before.ofOrder[1] - middle * zeroth;
        const Vec3 second = after.ofOrder[2] - before.ofOrder[2]
                            - (2 * middle) * first
                            - (middle * middle + dt * dt / 12) * zeroth;
        return -dot(zeroth, mean) - dot(first, velocity)
               - dot(second, acceleration) / 2;
    }

public:
    Vec3 place;

    //- Over the ticks
    Vec3 sumOfPlaces;
    double phase = 0;

    //- At the end, and half way through the move
    GridMark mark;
    GridMark middleMark;

    MRI_KERNEL void start(const GridView& grid, const Vec3& from, int tick)
    {
        place = from;
        tick_ = tick;
        stencil_ = GridStencil(grid, place);
        stencil_.template prefetch<L>(grid);
        mark = middleMark = stencil_.mark;
    }

    MRI_KERNEL bool goesOn() const
    {
        return tick_ < PathRule::nTicks && mark.site() != Site::away;
    }

    //- Choose the step's length from its first velocity
    MRI_KERNEL void planStep(const PathRule& rule)
    {
        const int left = PathRule::nTicks - tick_;
        const double way =
            ::sqrt(dot(k_[0], k_[0])) * ::fabs(rule.ofTick()) * left;
        const int nSteps =
            1 + static_cast<int>(Scalar::min(way / rule.longestStep, left));
        ticks_ = (left + nSteps - 1) / nSteps;
    }

    //- Find the place of a stage after the first
    template<int Stage>
    MRI_KERNEL void approach(const PathRule& rule)
    {
        const double time = (Stage == 3 ? 1 : 0.5) * ticks_ * rule.ofTick();
        stencil_ = GridStencil(rule.grid, place + time * k_[Stage - 1]);
        if constexpr (Stage != 2)
        {
            stencil_.template prefetch<L>(rule.grid);
        }
    }

    template<int Stage>
    MRI_KERNEL void takeVelocity(const GridView& grid)
    {
        k_[Stage] =
            stencil_.template velocity<L>(grid, k_[Stage > 0 ? Stage - 1 : 0]);
    }

    //- Halve the step if its second velocity differs much from its first. Slow
    //  particles near the axis of an eddy still turn fast.
    MRI_KERNEL bool shortens()
    {
        constexpr double sharpestTurn = 0.25;
        const Vec3 change = k_[1] - k_[0];
        const bool isSharp =
            ticks_ > 1
            && dot(change, change)
                   > sharpestTurn * sharpestTurn * dot(k_[0], k_[0]);
        ticks_ = isSharp ? (ticks_ + 1) / 2 : ticks_;
        return isSharp;
    }

    MRI_KERNEL void
    endStep(const PathRule& rule, const GradientMoments* moments)
    {
        const double dt = ticks_ * rule.ofTick();
        const Vec3 velocity = (1.0 / 6) * (k_[0] + 2 * (k_[1] + k_[2]) + k_[3]);
        const Vec3 change = k_[3] - k_[0];
        const Vec3 mean = place + (dt / 2) * velocity - (dt / 12) * change;
        if (moments)
        {
            phase += phaseOf(
                moments[tick_], moments[tick_ + ticks_],
                tick_ * rule.ofTick() + dt / 2, dt, mean, velocity,
                (1 / dt) * change);
        }
        sumOfPlaces = sumOfPlaces + ticks_ * mean;
        place = place + dt * velocity;
        stencil_ = GridStencil(rule.grid, place);
        mark = stencil_.mark;
        middleMark = 2 * tick_ + ticks_ <= PathRule::nTicks ? mark : middleMark;
        tick_ += ticks_;
    }
};

//- Up to 32 paths that take each stage together. A stage must wait for the one
//  before, and the processor then has the other paths to work on.
template<class L, int N>
class PathBatch
{
    using Path = ParticlePath<L>;

    //- A bit for each path
    using Set = std::uint32_t;

    //- Call visit(path) for some, and return those for which it is true
    template<class Visitor>
    MRI_KERNEL Set keep(Set some, const Visitor& visit)
    {
        if constexpr (N == 1)
        {
            return some && visit(paths[0]);
        }
        else
        {
            Set kept = 0;
            for (; some; some &= some - 1)
            {
                const unsigned n = __builtin_ctz(some);
                kept |= static_cast<Set>(visit(paths[n])) << n;
            }
            return kept;
        }
    }

    template<class Visitor>
    MRI_KERNEL void forEach(Set some, const Visitor& visit)
    {
        keep(
            some,
            [&](Path& path)
            {
                visit(path);
                return true;
            });
    }

    template<int Stage>
    MRI_KERNEL void takeStage(Set some, const PathRule& rule)
    {
        if constexpr (Stage > 0)
        {
            forEach(
                some, [&](Path& path) { path.template approach<Stage>(rule); });
        }
        forEach(
            some,
            [&](Path& path) { path.template takeVelocity<Stage>(rule.grid); });
    }

public:
    Path paths[N];

    //- Take those that have been started to their ends
    MRI_KERNEL void follow(const PathRule& rule, const GradientMoments* moments)
    {
        const auto goesOn = [](const Path& path) { return path.goesOn(); };
        for (Set going = keep(~Set{0} >> (32U - N), goesOn); going;
             going = keep(going, goesOn))
        {
            takeStage<0>(going, rule);
            forEach(going, [&](Path& path) { path.planStep(rule); });
            for (Set trying = going; trying;
                 trying =
                     keep(trying, [](Path& path) { return path.shortens(); }))
            {
                takeStage<1>(trying, rule);
            }
            takeStage<2>(going, rule);
            takeStage<3>(going, rule);
            forEach(going, [&](Path& path) { path.endStep(rule, moments); });
        }
    }
};
