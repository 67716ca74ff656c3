// SPDX-License-Identifier: GPL-3.0-or-later

// The history along paths: how the echo's points read it from the particles.

template<class L>
MRI_KERNEL void apply(const LocateParticles& step, Index i)
{
    const ParticlesView& all = step.particles;
    const Vec3 place = all.mark[i].site() <= Site::wall
                           ? step.grid.origin + step.grid.toScan * all.place[i]
                           : Vec3{unlimited, 0, 0};
    storeVector(place, step.places, i);
    if (step.positions.data)
    {
        storeVector(place + all.displacement[i], step.positions, i);
    }
}

template<class L, int N>
MRI_KERNEL void applyToBatch(const CarryPlaces& step, Index first, Index count)
{
    const GridView& grid = step.rule.grid;
    PathBatch<L, N> batch(step.rule);
    for (Index n = 0; n < count; ++n)
    {
        batch.setStart(n, step.toGrid * (step.from[first + n] - grid.origin));
    }
    batch.follow(~std::uint32_t{0} >> (32U - count), 0);
    for (Index n = 0; n < count; ++n)
    {
        const Index i = first + n;
        storeVector(step.from[i] + grid.toScan * batch.wayOf(n), step.to, i);
        if (step.marks)
        {
            step.marks[i] = batch.markAtEnd(n);
        }
    }
}

//- A place among the cubes
struct PlaceInCubes
{
    double at[3];
    Index cube[3];

    MRI_KERNEL PlaceInCubes(const CubesView& cubes, const Vec3& place)
        : at{cubes.perMetre * (place.x - cubes.origin.x),
             cubes.perMetre * (place.y - cubes.origin.y),
             cubes.perMetre * (place.z - cubes.origin.z)},
          cube{
              static_cast<Index>(::floor(at[0])),
              static_cast<Index>(::floor(at[1])),
              static_cast<Index>(::floor(at[2]))}
    {
    }

    //- Of the cube that lies so many from its own. Cubes along x are neighbours
    //  in memory too.
    MRI_KERNEL Index
    slot(const CubesView& cubes, Index i = 0, Index j = 0, Index k = 0) const
    {
        const std::uint32_t hash =
            static_cast<std::uint32_t>(cube[0] + i)
            + 7919U * static_cast<std::uint32_t>(cube[1] + j)
            + 2971215073U * static_cast<std::uint32_t>(cube[2] + k);
        return static_cast<Index>(hash & (cubes.nSlots - 1U));
    }

    //- Call visit(offset, squared distance) for the layers of cubes along an
    //  axis, nearest first, as long as they may hold an entry within `least`.
    //  The distance starts from that on the other axes.
    template<class Visitor>
    MRI_KERNEL void forEachLayer(
        int axis, double squared, const double& least,
        const Visitor& visit) const
    {
        const double beyond = at[axis] - cube[axis];
        const Index toNearer = beyond < 0.5 ? -1 : 1;
        const double nearer = Scalar::min(beyond, 1 - beyond);
        for (Index n = 0; n <= 2 * FindNearest::reach; ++n)
        {
            const Index steps = (n + 1) / 2;
            const double gap = n == 0       ? 0
                               : n % 2 == 1 ? steps - 1 + nearer
                                            : steps - nearer;
            if (squared + gap * gap > least)
            {
                return;
            }
            visit(
                (n % 2 == 1 ? steps : -steps) * toNearer, squared + gap * gap);
        }
    }
};

//- Add one to a count that other threads add to as well, and return what it was
MRI_KERNEL Index countOne(Index& count)
{
#ifdef __CUDA_ARCH__
    return atomicAdd(&count, 1);
#else
    return __atomic_fetch_add(&count, 1, __ATOMIC_RELAXED);
#endif
}

template<class L>
MRI_KERNEL void apply(const CountInCubes& step, Index i)
{
    const CubesView& cubes = step.cubes;
    const Vec3 place = step.places[i];
    step.ordinals[i] =
        place.x < unlimited
            ? countOne(cubes.start[PlaceInCubes(cubes, place).slot(cubes)])
            : -1;
}

template<class L>
MRI_KERNEL void apply(const FillCubes& step, Index i)
{
    const CubesView& cubes = step.counted.cubes;
    const Index ordinal = step.counted.ordinals[i];
    if (ordinal >= 0)
    {
        const PlaceInCubes place(cubes, step.counted.places[i]);
        cubes.entries[cubes.start[place.slot(cubes)] + ordinal] = {
            {static_cast<float>(place.at[0]), static_cast<float>(place.at[1]),
             static_cast<float>(place.at[2])},
            i};
    }
}

template<class L>
MRI_KERNEL void apply(const FindNearest& step, Index i, const Sums& sums)
{
    if (step.isRetry && step.nearest[i] >= 0)
    {
        return;
    }
    const CubesView& cubes = step.cubes;
    const PlaceInCubes place(cubes, step.places[i]);
    double least = FindNearest::reach * FindNearest::reach;
    Index nearest = -1;

    // The threads decide the order within a slot, so that must not settle a tie
    const auto search = [&](Index slot)
    {
        for (Index n = cubes.start[slot]; n < cubes.start[slot + 1]; ++n)
        {
            const CubeEntry entry = cubes.entries[n];
            const Vec3 way{
                entry.at[0] - place.at[0], entry.at[1] - place.at[1],
                entry.at[2] - place.at[2]};
            const double squared = dot(way, way);
            nearest = squared == least && entry.number < nearest ? entry.number
                                                                 : nearest;
            nearest = squared < least ? entry.number : nearest;
            least = Scalar::min(squared, least);
        }
    };
    const auto searchPlane = [&](Index z, double toPlane)
    {
        const auto searchRow = [&](Index y, double toRow)
        {
            place.forEachLayer(
                0, toRow, least,
                [&](Index x, double /*toCube*/)
                { search(place.slot(cubes, x, y, z)); });
        };
        place.forEachLayer(1, toPlane, least, searchRow);
    };
    place.forEachLayer(2, 0, least, searchPlane);

    step.nearest[i] = nearest;
    addTo<L>(sums, 0, nearest < 0 ? 1 : 0);
}

template<class L>
MRI_KERNEL void apply(const UnwindGroup& step, Index i)
{
    const FieldView packed{step.packed, groupWidth, 1, groupWidth};
    const VectorIn<L> r = load<L>(step.positions, step.chosen[i]);
    const ComplexIn<L> own = wound<L>({1, 0}, -step.q, r);
    const ComplexIn<L> common = wound<L>({1, 0}, -step.kappa, r);
    const auto turn = [&](Index envelope, const ComplexIn<L>& by)
    {
        L::storeEnvelope(
            by * L::loadEnvelope(packed, i, envelope), packed, i, envelope);
    };
    turn(0, own);
    turn(1, common * own);
    turn(2, common * conj(own));
}

template<class L>
MRI_KERNEL void apply(const ReadSeeds& step, Index i)
{
    const Index seed = step.firstSeed + i;
    const std::ptrdiff_t row = seed < step.rows.nSeeds && step.cell[i] >= 0
                                   ? step.rows.rowOfSeed[seed]
                                   : -1;
    for (Index part = 0; part < groupWidth; ++part)
    {
        *step.values.at(i, part) =
            row < 0 ? 0 : step.rows.packed[groupWidth * row + part];
    }
}

template<class L>
MRI_KERNEL void apply(const FindLimits& step, Index seed, const Sums& sums)
{
    const std::ptrdiff_t row = step.rows.rowOfSeed[seed];
    if (row < 0)
    {
        return;
    }
    const StateNumber* const states = step.rows.packed + groupWidth * row;
    const StateNumber* const memory = step.memory + groupWidth * row;

    // Mz = left first + (1 - left) limit, if the spin's past before the memory
    // began was like its past since
    const double Mz = states[0];
    const double left = Scalar::min(memory[0], 0.999);
    const double first = memory[1];
    const double limit = Scalar::min(
        Scalar::max((Mz - left * first) / (1 - left), Mz - 1), Mz + 1);
    const double rung = first != 0 ? step.ringing * (first - limit) : 0;
    const double weight = step.weights[seed];
    addTo<L>(sums, 0, weight * limit * limit);
    addTo<L>(sums, 1, weight * ((Mz - limit) * (Mz - limit) + rung * rung));

    const ComplexIn<L> m = ComplexIn<L>{step.turn.x, step.turn.y}
                           * ComplexIn<L>{states[2], states[3]};
    float* const values = step.values + FindLimits::width * row;
    L::store(limit, values);
    L::store(m.re, values + 1);
    L::store(m.im, values + 2);
}
