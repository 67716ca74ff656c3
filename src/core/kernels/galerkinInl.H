// SPDX-License-Identifier: GPL-3.0-or-later

// Discontinuous Galerkin transport.

template<class L>
MRI_KERNEL void
applyToLanes(const MultiplyBlocks& step, Index row, Index component)
{
    // So many results at once share their loads, and hide each other's latency
    constexpr Index chunk = 4;
    const Index first = step.start ? step.start[row] : row;
    const Index last = step.start ? step.start[row + 1] : row + 1;
    for (Index done = 0; done < step.nTo; done += chunk)
    {
        RealIn<L> sums[chunk];
        Index offsets[chunk];
        for (Index i = 0; i < chunk; ++i)
        {
            sums[i] = 0.0;
            offsets[i] = (done + i < step.nTo ? done + i : done) * step.nFrom;
        }
        for (std::ptrdiff_t entry = first; entry < last; ++entry)
        {
            const double* block = step.blocks + entry * step.nTo * step.nFrom;
            const StateNumber* from =
                step.from.at(step.start ? step.column[entry] : row, component);
            for (Index j = 0; j < step.nFrom; ++j, from += step.fromStep)
            {
                const RealIn<L> value = L::load(from);
                for (Index i = 0; i < chunk; ++i)
                {
                    sums[i] = sums[i] + value * block[offsets[i] + j];
                }
            }
        }
        for (Index i = 0; i < chunk; ++i)
        {
            if (done + i < step.nTo)
            {
                StateNumber* to =
                    step.to.at(row, component) + (done + i) * step.toStep;
                const RealIn<L> base =
                    step.base ? L::load(step.base + (to - step.to.data))
                              : RealIn<L>(0.0);
                L::store(base + step.factor * sums[i], to);
            }
        }
    }
}

template<class L>
MRI_KERNEL void applyToLanes(const DampModes& step, Index cell, Index component)
{
    // Across a cell a linear function changes by four times its mean deviation
    const VectorIn<L> winding = load<L>(step.winding, component);
    RealIn<L> shear = 0.0;
    for (Index n = 1; n < step.pointsPerCell; ++n)
    {
        const Vec3 jump =
            step.velocity[n * step.nCells + cell] - step.velocity[cell];
        shear = shear + L::abs(project(jump, winding));
    }
    const RealIn<L> kept =
        L::max(0.0, 1.0 - shear * (4.0 / (step.pointsPerCell - 1)));
    for (Index mode = step.firstMode; mode < step.nModes; ++mode)
    {
        StateNumber* value =
            step.from.at(cell, mode * step.from.width + component);
        L::store(kept * L::load(value), value);
    }
}
