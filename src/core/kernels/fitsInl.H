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
    const RealIn<L> curvature =
        coefficients[3] + coefficients[4] + coefficients[5];
    L::store(own - step.meanSquare * curvature, mode(0));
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
MRI_KERNEL Vec3
fittedVector(const FieldView& fit, Index cell, const FitBasis& basis)
{
    // With the layout spelt out, the compiler takes the components together
    const FieldView modes{
        fit.data, std::ptrdiff_t{nFitModes} * vectorWidth, 1, vectorWidth};
    return {
        fitted<L>(modes, cell, basis, 0), fitted<L>(modes, cell, basis, 1),
        fitted<L>(modes, cell, basis, 2)};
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
