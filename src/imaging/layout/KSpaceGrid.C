// SPDX-License-Identifier: GPL-3.0-or-later

#include "KSpaceGrid.H"
#include "mriConstants.H"

namespace mri
{
namespace
{

constexpr Index maxSize = 16384;

template<class Visitor>
void forEachSample(
    const std::vector<Acquisition>& readouts, const Visitor& visit)
{
    for (const Acquisition& readout : readouts)
    {
        for (Index sample = 0; sample < readout.window().nSamples; ++sample)
        {
            visit(readout.k(sample));
        }
    }
}

//- The even step that a list of values lies on, if gaps below `noise` are none
double stepOf(std::vector<double> values, double noise)
{
    std::sort(values.begin(), values.end());
    const double range = values.back() - values.front();
    double smallest = range;
    for (std::size_t i = 1; i < values.size(); ++i)
    {
        const double gap = values[i] - values[i - 1];
        smallest = gap > noise ? std::min(smallest, gap) : smallest;
    }

    // Count the steps gap by gap, so that an error in one does not add up
    double nSteps = 0;
    for (std::size_t i = 1; i < values.size(); ++i)
    {
        nSteps += std::round((values[i] - values[i - 1]) / smallest);
    }
    return range / std::max(nSteps, 1.0);
}

//- Readouts along the first axis, and the longer of the other two second
Tensor3 axesFor(const Vec3& sweep, const Vec3& range, double noise)
{
    const Vec3 units[] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    const int read = std::abs(sweep.x) == maxMag(sweep)   ? 0
                     : std::abs(sweep.y) == maxMag(sweep) ? 1
                                                          : 2;
    int phase = read == 0 ? 1 : 0;
    phase = along(range, phase) > noise ? phase : 3 - read - phase;
    return {units[read], units[phase], cross(units[read], units[phase])};
}

//- Fit the grid to the readouts; false if they lie on none
bool fitCartesian(
    KSpaceGrid& grid, const std::vector<Acquisition>& readouts,
    const Vec3& range, double noise)
{
    const Acquisition& first = readouts.front();
    const Index nIntervals = first.window().nSamples - 1;
    const Vec3 sweep = first.k(nIntervals) - first.k(0);
    if (maxMag(sweep) <= noise)
    {
        return false;
    }
    grid.axes = axesFor(sweep, range, noise);

    for (int axis = 0; axis < 3; ++axis)
    {
        std::vector<double> values;
        for (const Acquisition& readout : readouts)
        {
            for (const Index sample :
                 {0, axis == 0 ? readout.window().nSamples - 1 : 0})
            {
                values.push_back(along(grid.axes * readout.k(sample), axis));
            }
        }
        const auto [low, high] =
            std::minmax_element(values.begin(), values.end());
        if (*high - *low <= noise)
        {
            continue;
        }
        const double step =
            axis == 0 ? maxMag(sweep) / nIntervals : stepOf(values, noise / 4);
        const double lowest = std::floor(*low / step + 0.25);
        const double size = std::max(
            -2 * lowest, 2 * (lowest + std::round((*high - *low) / step)) + 1);
        if (size > maxSize)
        {
            return false;
        }
        grid.step[axis] = step;
        grid.offset[axis] = *low - step * lowest;
        grid.size[axis] = static_cast<Index>(size);
    }

    // A few scattered lines fit some very fine grid, but do not sample it
    if (1.0 * grid.size[0] * grid.size[1] * grid.size[2]
        > 256.0 * sizeOf(readouts) * (nIntervals + 1))
    {
        return false;
    }
    for (const Acquisition& readout : readouts)
    {
        const Index firstIndex = grid.indexOf(readout.k(0), 0);
        for (Index sample = 0; sample < readout.window().nSamples; ++sample)
        {
            const Vec3 k = readout.k(sample);
            for (int axis = 0; axis < 3; ++axis)
            {
                const Index index = grid.indexOf(axis ? readout.k(0) : k, axis);
                const Index fromMiddle = index - grid.size[axis] / 2;
                const double miss = along(grid.axes * k, axis)
                                    - grid.offset[axis]
                                    - grid.step[axis] * fromMiddle;
                if ((grid.size[axis] > 1
                     && std::abs(miss) > 0.1 * grid.step[axis])
                    || (axis == 0 && std::abs(index - firstIndex) != sample))
                {
                    return false;
                }
            }
        }
    }
    return true;
}

} // namespace

KSpaceGrid::KSpaceGrid(
    const std::vector<Acquisition>& readouts, const Vec3& fieldOfView)
{
    Vec3 low{unlimited, unlimited, unlimited};
    Vec3 high = -low;
    forEachSample(
        readouts,
        [&](const Vec3& k)
        {
            low = cmptMin(low, k);
            high = cmptMax(high, k);
        });

    // Files round their gradients, which leaves k a little uneven
    const Vec3 range = high - low;
    const double noise = std::max(2e-3 * maxMag(range), 0.5);
    if (readouts.empty() || maxMag(range) <= noise)
    {
        return;
    }
    cartesian = fitCartesian(*this, readouts, range, noise);
    if (cartesian)
    {
        return;
    }

    *this = {};
    axes =
        axesFor(range.x > noise ? Vec3{1, 0, 0} : Vec3{0, 1, 0}, range, noise);
    double widestGap = noise;
    for (Index sample = 1; sample < readouts.front().window().nSamples;
         ++sample)
    {
        widestGap = std::max(
            widestGap,
            mag(readouts.front().k(sample) - readouts.front().k(sample - 1)));
    }
    for (int axis = 0; axis < 3; ++axis)
    {
        const double given = std::abs(along(axes * fieldOfView, axis));
        if (std::abs(along(axes * range, axis)) > noise)
        {
            step[axis] = given > 0 ? 1 / given : widestGap;
            const double reach = std::max(
                std::abs(along(axes * low, axis)),
                std::abs(along(axes * high, axis)));
            size[axis] =
                2
                * static_cast<Index>(std::min<double>(
                    std::ceil(reach / step[axis] - 1e-6), maxSize / 2.0));
        }
    }
}

Vec3 KSpaceGrid::inSteps(const Vec3& k) const
{
    const auto steps = [&](int axis)
    { return size[axis] > 1 ? along(axes * k, axis) / step[axis] : 0; };
    return {steps(0), steps(1), steps(2)};
}

Index KSpaceGrid::indexOf(const Vec3& k, int axis) const
{
    if (size[axis] == 1)
    {
        return 0;
    }
    const Index middle = size[axis] / 2;
    return static_cast<Index>(std::clamp(
        std::round((along(axes * k, axis) - offset[axis]) / step[axis])
            + middle,
        0.0, size[axis] - 1.0));
}

} // namespace mri
