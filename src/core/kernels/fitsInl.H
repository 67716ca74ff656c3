// SPDX-License-Identifier: GPL-3.0-or-later

// The echo on points: polynomials fitted in the cells.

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
    const RealIn<L> atWall = step.atWalls.data
                                 ? L::load(step.atWalls.at(cell, component))
                                 : RealIn<L>(0.0);
    const auto difference = [&](const FitEntry& entry)
    {
        return (entry.column < 0
                    ? atWall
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
    RealIn<L> atCentre = own;
    if (step.spreads)
    {
        const Tensor3& spread = step.spreads[cell];
        atCentre = own - spread.x.x * coefficients[3]
                   - spread.y.y * coefficients[4] - spread.z.z * coefficients[5]
                   - spread.x.y * coefficients[6] - spread.y.z * coefficients[7]
                   - spread.z.x * coefficients[8];
    }
    L::store(atCentre, mode(0));
    for (int term = 0; term < nFitTerms; ++term)
    {
        L::store(coefficients[term], mode(1 + term));
    }
    L::store(own + least - slack, mode(nFitTerms + 1));
    L::store(own + most + slack, mode(nFitTerms + 2));
}

//- One cell's row in the fit of a vector
MRI_KERNEL const StateNumber* vectorFitOf(const StateNumber* fit, Index cell)
{
    return fit + std::ptrdiff_t{nFitModes} * vectorWidth * cell;
}

//- The value of a fit. Its first mode is at `row`, and each lies `width` after
//  the one before.
template<class L>
MRI_KERNEL RealIn<L> fitted(
    const StateNumber* row, std::ptrdiff_t width, const FitBasis& basis,
    int nTerms = nFitTerms)
{
    const auto mode = [&](int n) { return L::load(row + n * width); };
    RealIn<L> value = mode(0);
    for (int term = 0; term < nTerms; ++term)
    {
        value = value + mode(1 + term) * basis.terms[term];
    }
    return L::min(L::max(value, mode(nFitTerms + 1)), mode(nFitTerms + 2));
}

//- Each fit keeps within its own limits, so the weights may have any sign
template<class L>
MRI_KERNEL Vec3 fittedVector(const Mix& fits, Index cell, const FitBasis& basis)
{
    using Lanes = typename L::Components;
    double components[vectorWidth];
    for (Index first = 0; first < 3; first += Lanes::size)
    {
        RealIn<Lanes> sum = 0.0;
        for (int n = 0; n < maxFlowFields; ++n)
        {
            if (fits.weights[n] != 0)
            {
                sum = sum
                      + fitted<Lanes>(
                            vectorFitOf(fits.arrays[n], cell) + first,
                            vectorWidth, basis)
                            * fits.weights[n];
            }
        }
        Lanes::store(sum, components + first);
    }
    return {components[0], components[1], components[2]};
}

template<class L>
MRI_KERNEL void applyToLanes(const Interpolate& step, Index i, Index component)
{
    const Index cell = step.walkers.cell[i];
    L::store(
        cell < 0 ? RealIn<L>(0.0)
                 : fitted<L>(
                     step.from.at(cell, component), step.from.width,
                     FitBasis(step.frames[cell], step.walkers.place[i]),
                     step.nTerms),
        step.to.at(i, component));
}
