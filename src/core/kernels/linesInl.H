// SPDX-License-Identifier: GPL-3.0-or-later

// Many lines of k-space at once: the points' samples, spread onto a grid.

//- The exponential of a semicircle (Barnett, Magland and af Klinteberg, 2019),
//  for a grid twice as fine as the waves need; at a distance in spacings
template<class L>
MRI_KERNEL RealIn<L> spreadingWeight(const RealIn<L>& distance)
{
    const RealIn<L> z = (2.0 / LineAxis::fullWidth) * distance;
    const RealIn<L> square = L::max(1.0 - z * z, 1e-30);
    return L::exp(
        (2.3 * LineAxis::fullWidth) * (square * L::inverseRoot(square) - 1.0));
}

//- The work of SpreadSeries on one bin
template<class L>
class BinSpreader
{
    using Step = SpreadSeries;
    using Complex = ComplexIn<L>;

    const Step& step_;
    const LineBin bin_;
    double* const room_;

    MRI_KERNEL double* at(Index array, Index slot = 0) const
    {
        return room_ + std::ptrdiff_t{array} * bin_.count + slot;
    }

    MRI_KERNEL Complex load(Index array, Index slot) const
    {
        return {L::load(at(array, slot)), L::load(at(array + 1, slot))};
    }

    MRI_KERNEL void store(const Complex& value, Index array, Index slot) const
    {
        L::store(value.re, at(array, slot));
        L::store(value.im, at(array + 1, slot));
    }

    //- Fill some arrays from those of all points
    MRI_KERNEL void gather(const double* from, Index first, Index count) const
    {
        const Index* const points = step_.point + bin_.first;
        for (Index n = first; n < first + count; ++n, from += step_.stride)
        {
            for (Index slot = 0; slot < bin_.count; ++slot)
            {
                *at(n, slot) = points[slot] < 0 ? 0 : from[points[slot]];
            }
        }
    }

    MRI_KERNEL void weigh() const
    {
        gather(step_.positions[0], Step::phasor, 1);
        gather(step_.positions[1], Step::phasor + 1, 1);
        for (Index slot = 0; slot < bin_.count; slot += L::size)
        {
            RealIn<L> phase = 0.0;
            for (int a = 0; a < 2; ++a)
            {
                const LineAxis& axis = step_.axes[a];
                const RealIn<L> r = L::load(at(Step::phasor + a, slot));
                const RealIn<L> toFirst =
                    1.0 * (axis.lowest + bin_.node[a]) - (1 / axis.spacing) * r;
                for (Index n = 0; n < axis.width; ++n)
                {
                    L::store(
                        axis.width > 1 ? spreadingWeight<L>(1.0 * n + toFirst)
                                       : RealIn<L>(1.0),
                        at(Step::weights + a * LineAxis::fullWidth + n, slot));
                }
                phase = phase + axis.centre * r;
            }
            store(L::expI(phase), Step::phasor, slot);
        }
    }

public:
    MRI_KERNEL BinSpreader(const Step& step, Index bin)
        : step_(step),
          bin_(step.bins[bin]),
          room_(step.room + std::ptrdiff_t{step.nArrays()} * bin_.first)
    {
        if (step.positions[0])
        {
            weigh();
        }
        gather(step.series, Step::value, StartSeries::nNumbers);
        gather(
            step.coils, Step::sensitivities,
            step.nArrays() - Step::sensitivities);
        for (Index slot = 0; slot < bin_.count; slot += L::size)
        {
            store(
                load(Step::phasor, slot) * load(Step::value, slot), Step::value,
                slot);
        }
    }

    //- Set what a coil sees of each point at a sample. After the last coil, the
    //  series goes on to the next.
    MRI_KERNEL void see(Index sample, Index coil) const
    {
        const double delay = step_.delay + sample * step_.dwell;
        for (Index slot = 0; slot < bin_.count; slot += L::size)
        {
            const Complex value = load(Step::value, slot);
            const Complex inside =
                (1.0 - delay * L::load(at(Step::exitRate, slot))) * value;
            store(
                step_.coils
                    ? inside * load(Step::sensitivities + 2 * coil, slot)
                    : inside,
                Step::seen, slot);
            if (coil == step_.nCoils - 1)
            {
                const Complex factor = load(Step::factor, slot);
                store(factor * value, Step::value, slot);
                store(factor * load(Step::change, slot), Step::factor, slot);
            }
        }
    }

    //- Sum that for the nodes of one row, whose values lie `stride` apart
    template<int Width>
    MRI_KERNEL void sumRow(Index row, double* to, std::ptrdiff_t stride) const
    {
        Complex sums[Width];
        for (Complex& sum : sums)
        {
            sum = {0.0, 0.0};
        }
        for (Index slot = 0; slot < bin_.count; slot += L::size)
        {
            const Complex ofRow =
                L::load(at(Step::weights + LineAxis::fullWidth + row, slot))
                * load(Step::seen, slot);
            for (int n = 0; n < Width; ++n)
            {
                sums[n] =
                    sums[n] + L::load(at(Step::weights + n, slot)) * ofRow;
            }
        }
        for (int n = 0; n < Width; ++n, to += stride)
        {
            to[0] = L::sumOfLanes(sums[n].re);
            to[1] = L::sumOfLanes(sums[n].im);
        }
    }
};

template<class L>
MRI_KERNEL void apply(const SpreadSeries& step, Index bin)
{
    const BinSpreader<L> spreader(step, bin);
    const std::ptrdiff_t ofNode =
        std::ptrdiff_t{2} * step.nSamples * step.nCoils;
    const std::ptrdiff_t ofRow = ofNode * step.axes[0].width;
    double* value = step.atNodes + ofRow * step.axes[1].width * bin;
    for (Index sample = 0; sample < step.nSamples; ++sample)
    {
        for (Index coil = 0; coil < step.nCoils; ++coil, value += 2)
        {
            spreader.see(sample, coil);
            for (Index row = 0; row < step.axes[1].width; ++row)
            {
                double* const to = value + row * ofRow;
                step.axes[0].width == 1
                    ? spreader.template sumRow<1>(row, to, ofNode)
                    : spreader.template sumRow<LineAxis::fullWidth>(
                        row, to, ofNode);
            }
        }
    }
}

template<class L>
MRI_KERNEL void apply(const AddBins& step, Index i)
{
    const Index node = step.firstNode + i;
    const LineAxis& first = step.axes[0];
    const Index nInBin = first.width * step.axes[1].width;
    double* const sums = step.grid + std::ptrdiff_t{node} * step.width;
    for (Index inBin = 0; inBin < nInBin; ++inBin)
    {
        const Index column = node % first.nNodes - inBin % first.width;
        const Index row = node / first.nNodes - inBin / first.width;
        if (column < 0 || row < 0)
        {
            continue;
        }
        const Index* const bins = &step.binStart[column + row * first.nNodes];
        for (Index bin = bins[0] < step.firstBin ? step.firstBin : bins[0];
             bin < bins[1] && bin < step.endOfBins; ++bin)
        {
            const double* const values =
                step.atNodes
                + (std::ptrdiff_t{bin - step.firstBin} * nInBin + inBin)
                      * step.width;
            for (Index n = 0; n < step.width; ++n)
            {
                sums[n] += values[n];
            }
        }
    }
}
