// SPDX-License-Identifier: GPL-3.0-or-later

// Transport of the envelopes. Row kernels handle N sets of lanes at once.

template<class L>
MRI_KERNEL RealIn<L> mixed(const Mix& mix, Index i)
{
    RealIn<L> total = 0.0;
    for (int n = 0; n < maxFlowFields; ++n)
    {
        if (mix.weights[n] != 0)
        {
            total = total + mix.weights[n] * L::load(mix.arrays[n] + i);
        }
    }
    return total;
}

template<class L>
MRI_KERNEL void apply(const MixArrays& step, Index i)
{
    L::store(mixed<L>(step.mix, i), step.result + i);
}

//- The flow may pass a face either way, and a processor that guesses which is
//  mostly wrong. So this kernel uses arithmetic where it might branch.
template<class L>
MRI_KERNEL void apply(const Assemble& step, Index row)
{
    const Index first = step.matrix.start[row];
    const Index nSlots = step.matrix.start[row + 1] - first;
    double* const coefficient = step.matrix.coefficient + first;
    const Index firstSide = step.sides.start[row];
    const Index nSides = step.sides.start[row + 1] - firstSide;
    const double perVolume = 1 / step.volume[row];
    const auto faceOf = [&](Index n)
    { return step.face[firstSide + n] ^ -Index{step.face[firstSide + n] < 0}; };
    const auto outflowRate = [&](Index n)
    {
        return (1 - 2 * Index{step.face[firstSide + n] < 0}) * perVolume
               * mixed<L>(step.flux, faceOf(n));
    };

    double totalIn = 0;
    double totalOut = 0;
    double exitRate = 0;
    for (Index n = 0; n < nSides; ++n)
    {
        const double outflow = outflowRate(n);
        const double inflow = 0.5 * (L::abs(outflow) - outflow);
        totalIn += inflow;
        totalOut += outflow + inflow;
        coefficient[n] = inflow;
        if (step.exchange.arrays[0] || step.exchange.arrays[1])
        {
            coefficient[n] +=
                perVolume * L::max(mixed<L>(step.exchange, faceOf(n)), 0);
        }
        const Index across = step.sides.across[firstSide + n];
        if (across >= step.firstInflow && across < step.firstGhost
            && (outflow >= 0 || across >= step.firstTransverseInflow))
        {
            exitRate += outflow;
        }
    }
    step.exitRate[row] = exitRate;

    if (step.termStart)
    {
        for (Index slot = nSides; slot < nSlots; ++slot)
        {
            coefficient[slot] = 0;
        }

        // Extrapolating outflow steepens a cell and inflow damps it. Where a
        // flux that is not divergence-free gives more out than in, the first
        // would win.
        const double shares[] = {
            1, totalOut > totalIn ? totalIn / totalOut : 1};
        for (Index n = 0; n < nSides; ++n)
        {
            const double outflow = outflowRate(n);
            const bool leaves = outflow >= 0;
            const double rate = shares[leaves] * L::abs(outflow);
            const Index* range =
                step.termStart + 2 * std::ptrdiff_t{firstSide + n} + leaves;
            for (Index term = range[0]; term < range[1]; ++term)
            {
                coefficient[step.termSlot[term]] +=
                    rate * step.termWeight[term];
            }
        }
    }

    Index count = 0;
    const double least = 1e-14 * (totalIn + totalOut);
    for (Index slot = 0; slot < nSlots; ++slot)
    {
        const double value = coefficient[slot];
        step.matrix.column[first + count] = step.pattern[first + slot];
        coefficient[count] = value;
        count += L::abs(value) > least;
    }
    step.matrix.count[row] = count;
}

//- How far a row's value at the time of a stage lies from `from` towards `to`
MRI_KERNEL double shareOfTo(const Advect& step, int level)
{
    const LevelsView& levels = step.levels;
    if (level >= levels.level)
    {
        // Finer levels are finished by the second stage, which writes to `to`
        return level > levels.level && step.second;
    }
    const int ticks = levels.ticksOn(level);
    const double along =
        (((levels.tick - step.second) & (ticks - 1)) + step.second)
        / static_cast<double>(ticks);
    return step.second ? 1 - along : along;
}

template<class L, int N, class Number, bool Local>
MRI_KERNEL void advectRow(const Advect& step, Index row, Index component)
{
    const std::ptrdiff_t next = L::strideOfSets(step.from);

    // The row's own value is taken out at the end, which halves the arithmetic
    RealIn<L> arriving[N];
    for (RealIn<L>& sum : arriving)
    {
        sum = 0.0;
    }
    double rowSum = 0;

    const MatrixView& matrix = step.matrix;
    const Index first = matrix.start[row];
    const Index last =
        matrix.count ? first + matrix.count[row] : matrix.start[row + 1];
    for (Index entry = first; entry < last; ++entry)
    {
        const Index column = matrix.column[entry];
        const auto add = [&](const FieldView& field, const RealIn<L>& weight)
        {
            const Number* other = field.at<Number>(column, component);
            for (int n = 0; n < N; ++n)
            {
                arriving[n] = arriving[n] + weight * L::load(other + n * next);
            }
        };
        double coefficient = matrix.coefficient[entry];
        rowSum += coefficient;
        if constexpr (Local)
        {
            const int pace = step.levels.pace[column];
            if (!step.levels.steps(pace))
            {
                const double share = shareOfTo(step, step.levels.levelOf(pace));
                if (share > 0)
                {
                    add(step.to, share * coefficient);
                }
                coefficient *= 1 - share;
                if (share == 1)
                {
                    continue;
                }
            }
        }
        add(step.from, coefficient);
    }

    const Number* from = step.from.at<Number>(row, component);
    Number* to = step.to.at<Number>(row, component);
    for (int n = 0; n < N; ++n, to += next)
    {
        const RealIn<L> own = L::load(from + n * next);
        const RealIn<L> change = arriving[n] - rowSum * own;
        const RealIn<L> advanced = own + step.dt * change;
        L::store(
            step.addsRate ? L::load(to) + change
            : step.second ? 0.5 * (L::load(to) + advanced)
                          : advanced,
            to);
    }
}

template<class L, int N, class Number>
MRI_KERNEL void transportRow(const Advect& step, Index i, Index component)
{
    const LevelsView& levels = step.levels;
    if (!levels.pace)
    {
        advectRow<L, N, Number, false>(step, i, component);
    }
    else if (levels.cells || levels.pace[i] >= levels.slowPace)
    {
        advectRow<L, N, Number, true>(
            step, levels.cells ? levels.cells[i] : i, component);
    }
    else if (!step.second)
    {
        // The halo may send this row before its own level has written it
        for (Index n = 0; n < N; ++n)
        {
            const Index at = component + n * L::size;
            L::store(
                L::load(step.from.at<Number>(i, at)),
                step.to.at<Number>(i, at));
        }
    }
}

template<class L, int N, class Number>
MRI_KERNEL void transportRow(const Damp& step, Index row, Index component)
{
    const std::ptrdiff_t next = L::strideOfSets(step.from);
    RealIn<L> own[N];
    RealIn<L> result[N];
    for (int n = 0; n < N; ++n)
    {
        own[n] = L::load(step.from.at<Number>(row, component) + n * next);
        result[n] = own[n];
    }

    const Vec3 u = step.velocity[row];
    const double* winding = step.winding.data + component;
    for (Index side = step.sides.start[row]; side < step.sides.start[row + 1];
         ++side)
    {
        const double weight = step.weight[side];
        if (weight == 0)
        {
            continue;
        }
        const Index across = step.sides.across[side];
        const Vec3 jump = weight * (step.velocity[across] - u);
        const Number* other = step.from.at<Number>(across, component);
        for (int n = 0; n < N; ++n)
        {
            const double* k = winding + n * L::size;
            const RealIn<L> shear = L::abs(project(
                jump, VectorIn<L>{
                          L::load(k), L::load(k + step.winding.stride),
                          L::load(k + 2 * step.winding.stride)}));
            result[n] = result[n]
                        - L::min(weight / 8, shear)
                              * (own[n] - L::load(other + n * next));
        }
    }

    for (int n = 0; n < N; ++n)
    {
        L::store(result[n], step.to.at<Number>(row, component) + n * next);
    }
}

//- Both fields are of one precision, which is so looked up once for a row
template<class L, int N>
MRI_KERNEL void applyToRow(const Advect& step, Index i, Index component)
{
    step.from.single ? transportRow<L, N, float>(step, i, component)
                     : transportRow<L, N, StateNumber>(step, i, component);
}

template<class L, int N>
MRI_KERNEL void applyToRow(const Damp& step, Index i, Index component)
{
    step.from.single ? transportRow<L, N, float>(step, i, component)
                     : transportRow<L, N, StateNumber>(step, i, component);
}

template<class L>
MRI_KERNEL void apply(const SetInflow& step, Index i)
{
    const Index row = step.firstRow + i;
    const auto [M, r] = step.inflows ? step.inflows[i] : Inflow{};
    for (Index component = 0; component < step.field.width; ++component)
    {
        L::storeNumber(
            component == 0   ? step.shareOfMz * M.z
            : component == 1 ? step.concentration
                             : 0,
            step.field, row, component);
    }
    L::storeEnvelope(
        wound<L>({M.x, M.y}, -step.kappa, {r.x, r.y, r.z}), step.field, row,
        forwardOf(0));
}

template<class L>
MRI_KERNEL void apply(const PackRows& step, Index i)
{
    StateNumber* packed =
        step.packed + static_cast<std::ptrdiff_t>(i) * step.field.width;
    const Index row = step.rows[i];
    for (Index component = 0; component < step.field.width; ++component)
    {
        packed[component] = L::loadNumber(step.field, row, component);
    }
}

template<class L>
MRI_KERNEL void apply(const UnpackRows& step, Index i)
{
    const Index row = step.rows[i];
    const Vec3 shift = step.shifts ? step.shifts[i] : Vec3{};
    const StateNumber* packed =
        step.packed + static_cast<std::ptrdiff_t>(i) * step.field.width;
    for (Index envelope = 0; 2 * envelope < step.field.width;
         ++envelope, packed += 2)
    {
        // Across a cyclic M is continuous, so the envelope is not
        ComplexIn<L> value{packed[0], packed[1]};
        if (!isZero(shift))
        {
            const Index inMode =
                envelope % (step.field.width / step.nModes / 2);
            if (inMode < nEnvelopesOf(step.carriers.nGroups))
            {
                value = wound<L>(
                    value, step.carriers.carrier(inMode),
                    {shift.x, shift.y, shift.z});
            }
        }
        L::storeEnvelope(value, step.field, row, envelope);
    }
}
