// SPDX-License-Identifier: GPL-3.0-or-later

// A pulse's rotations from a table.

template<class L>
MRI_KERNEL void apply(const TabulateRotations& step, Index i)
{
    const RotationsView& table = step.table;
    const Index column = table.lowest[0] + i % table.nNodes[0];
    const Index row = table.lowest[1] + i / table.nNodes[0];
    const double mean = RotationsView::spacing * column / step.nSamples;
    const double change = 4 * RotationsView::spacing * row / step.nSamples;
    const Spinor<L> spinor = normalised<L>(turnedPlainly<L>(
        {{1, 0}, {0, 0}}, step.samples, step.nSamples, table.transmit,
        mean - change / 2, mean + change / 2));
    storeSpinor<L>(
        spinor, table.nodes + std::ptrdiff_t{i} * RotationsView::nodeWidth, 1);
}

//- For each of N numbers on an axis of the table, the four nodes about it with
//  the weights of Lagrange's cubic
template<int N>
struct CubicStencils
{
    double lowest[N];
    double weights[4][N];

    template<class Lanes>
    MRI_KERNEL void
    put(const RotationsView& table, int axis, Index n,
        const RealIn<Lanes>& angle)
    {
        const RealIn<Lanes> at =
            angle * (1 / RotationsView::spacing) - table.lowest[axis];
        const RealIn<Lanes> below = Lanes::round(at - 0.5);
        const RealIn<Lanes> f = at - below;
        const RealIn<Lanes> inner = f * (f - 1.0);
        const RealIn<Lanes> outer = inner - 2.0;
        Lanes::store(below - 1.0, lowest + n);
        Lanes::store(inner * (f - 2.0) * (-1.0 / 6), weights[0] + n);
        Lanes::store(outer * (f - 1.0) * 0.5, weights[1] + n);
        Lanes::store(outer * f * -0.5, weights[2] + n);
        Lanes::store(inner * (f + 1.0) * (1.0 / 6), weights[3] + n);
    }

    MRI_KERNEL bool fits(const RotationsView& table, int axis, Index n) const
    {
        return lowest[n] >= 0 && lowest[n] + 4 <= table.nNodes[axis];
    }
};

template<class L, int N>
MRI_KERNEL Spinor<L> interpolatedSpinor(
    const RotationsView& table, const CubicStencils<N>& columns,
    const CubicStencils<N>& rows, Index n)
{
    using Lanes = typename L::Components;
    constexpr std::ptrdiff_t width = RotationsView::nodeWidth;
    const std::ptrdiff_t stride = width * table.nNodes[0];
    const double* const corner = table.nodes
                                 + width * static_cast<Index>(columns.lowest[n])
                                 + stride * static_cast<Index>(rows.lowest[n]);
    double parts[width];
    for (Index part = 0; part < width; part += Lanes::size)
    {
        RealIn<Lanes> sum = 0.0;
        for (int j = 0; j < 4; ++j)
        {
            const double* const first = corner + stride * j + part;
            RealIn<Lanes> ofRow = Lanes::load(first) * columns.weights[0][n];
            for (int i = 1; i < 4; ++i)
            {
                ofRow =
                    ofRow
                    + Lanes::load(first + width * i) * columns.weights[i][n];
            }
            sum = sum + ofRow * rows.weights[j][n];
        }
        Lanes::store(sum, parts + part);
    }
    return {{parts[0], parts[1]}, {parts[2], parts[3]}};
}

template<class L, int N>
MRI_KERNEL void
applyToBatch(const LookUpRotations& step, Index first, Index count)
{
    using Lanes = typename L::Across;
    const Nutate& turn = step.turn;
    const RotationsView& table = step.table;
    CubicStencils<N> columns;
    CubicStencils<N> rows;
    double halfTurns[N];
    for (Index n = 0; n < count; n += Lanes::size)
    {
        const FreeSpins<Lanes> spins(turn.points, first + n);
        const RealIn<Lanes> start = turnAboutZ<Lanes>(turn, spins, 0);
        const RealIn<Lanes> end =
            turnAboutZ<Lanes>(turn, spins, turn.nSamples - 1);
        const RealIn<Lanes> angle = (start + end) * (0.5 * turn.nSamples);
        columns.template put<Lanes>(table, 0, n, angle);
        rows.template put<Lanes>(
            table, 1, n, (end - start) * (0.25 * turn.nSamples));
        Lanes::store(angle * 0.5, halfTurns + n);
    }

    double parts[RotationsView::nodeWidth * N];
    for (Index n = 0; n < count; ++n)
    {
        const double transmit = load<L>(turn.points.transmit, first + n);
        const bool isInTable = transmit == table.transmit
                               && columns.fits(table, 0, n)
                               && rows.fits(table, 1, n);
        storeSpinor<L>(
            transmit == 0 ? Spinor<L>{L::expI(halfTurns[n]), {0, 0}}
            : isInTable   ? interpolatedSpinor<L>(table, columns, rows, n)
                          : pulseSpinor<L>(turn, first + n),
            parts + n, N);
    }

    for (Index n = 0; n < count; n += Lanes::size)
    {
        // A norm is within 1e-4 of 1, so a short series replaces the root
        const Spinor<Lanes> spinor = loadSpinor<Lanes>(parts + n, N);
        const RealIn<Lanes> excess = magSqr(spinor.a) + magSqr(spinor.b) - 1.0;
        const RealIn<Lanes> scale =
            1.0 - excess * (0.5 - excess * (0.375 - 0.3125 * excess));
        storeSpinor<Lanes>(
            {scale * spinor.a, scale * spinor.b}, turn.cache + first + n,
            turn.cacheStride);
    }
}
