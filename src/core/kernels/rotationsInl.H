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

//- The four nodes about a number on an axis of the table, with the weights of
//  Lagrange's cubic
struct CubicStencil
{
    //- -1 if the table does not hold them all
    Index first = -1;
    double weights[4] = {};

    MRI_KERNEL CubicStencil(const RotationsView& table, int axis, double angle)
    {
        const double at = angle / RotationsView::spacing - table.lowest[axis];
        if (at >= 1 && at < table.nNodes[axis] - 2)
        {
            first = static_cast<Index>(at) - 1;
            const double f = at - first - 1;
            weights[0] = f * (f - 1) * (f - 2) * (-1.0 / 6);
            weights[1] = (f + 1) * (f - 1) * (f - 2) * 0.5;
            weights[2] = (f + 1) * f * (f - 2) * -0.5;
            weights[3] = (f + 1) * f * (f - 1) * (1.0 / 6);
        }
    }
};

template<class L>
MRI_KERNEL Spinor<L> interpolatedSpinor(
    const RotationsView& table, const CubicStencil& columns,
    const CubicStencil& rows)
{
    using Lanes = typename L::Components;
    constexpr std::ptrdiff_t width = RotationsView::nodeWidth;
    double parts[width];
    for (Index part = 0; part < width; part += Lanes::size)
    {
        RealIn<Lanes> sum = 0.0;
        for (std::ptrdiff_t j = 0; j < 4; ++j)
        {
            const double* const first =
                table.nodes + part
                + width * (columns.first + table.nNodes[0] * (rows.first + j));
            RealIn<Lanes> ofRow = 0.0;
            for (int i = 0; i < 4; ++i)
            {
                ofRow =
                    ofRow + Lanes::load(first + width * i) * columns.weights[i];
            }
            sum = sum + ofRow * rows.weights[j];
        }
        Lanes::store(sum, parts + part);
    }

    // Its norm is within 1e-4 of 1, so a short series replaces the root
    const Spinor<L> spinor{{parts[0], parts[1]}, {parts[2], parts[3]}};
    const double excess = magSqr(spinor.a) + magSqr(spinor.b) - 1;
    const double scale =
        1 - excess * (0.5 - excess * (0.375 - 0.3125 * excess));
    return {scale * spinor.a, scale * spinor.b};
}

template<class L>
MRI_KERNEL void apply(const LookUpRotations& step, Index i)
{
    const Nutate& turn = step.turn;
    const FreeSpins<L> spins(turn.points, i);
    const double first = turnAboutZ<L>(turn, spins, 0);
    const double last = turnAboutZ<L>(turn, spins, turn.nSamples - 1);
    const double angle = turn.nSamples * (first + last) / 2;
    const CubicStencil columns(step.table, 0, angle);
    const CubicStencil rows(step.table, 1, turn.nSamples * (last - first) / 4);

    const double transmit = load<L>(turn.points.transmit, i);
    const bool isInTable = transmit == step.table.transmit && columns.first >= 0
                           && rows.first >= 0;
    storeSpinor<L>(
        transmit == 0 ? Spinor<L>{L::expI(angle / 2), {0, 0}}
        : isInTable   ? interpolatedSpinor<L>(step.table, columns, rows)
                      : pulseSpinor<L>(turn, i),
        turn.cache + i, turn.cacheStride);
}
