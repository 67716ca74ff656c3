// SPDX-License-Identifier: GPL-3.0-or-later

#include "KSpaceGrid.H"

#include "designedMatrix.H"
#include "imageAxes.H"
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

//- The step in k that the labels LIN or PAR count in; zero if they do not
double labelledStep(
    const std::vector<Acquisition>& readouts, const std::vector<double>& values,
    int axis)
{
    const auto labelOf = [&](std::size_t n)
    {
        const Counters& counters = readouts[n].window().counters;
        return axis == 1 ? counters.line : counters.partition;
    };
    const auto [low, high] = std::minmax_element(values.begin(), values.end());
    const int nSteps = std::abs(
        labelOf(high - values.begin()) - labelOf(low - values.begin()));
    return nSteps > 0 ? (*high - *low) / nSteps : 0;
}

//- The lines' own step, or the designed one if they take every so many of those
double designedStep(double own, double byLabels, double byFieldOfView)
{
    const auto divides = [own](double step)
    {
        return step > 0 && own / step < 16.5 && own / step > 0.98
               && std::abs(std::remainder(own / step, 1)) < 0.02;
    };

    // Labels that count only the acquired lines say nothing
    const bool skips = divides(byLabels) && own > 1.5 * byLabels;
    const double step = skips                    ? byLabels
                        : divides(byFieldOfView) ? byFieldOfView
                                                 : own;
    return own / std::round(own / step);
}

//- Between the two outermost lines on the longer side, in steps
Index outerStride(std::vector<double> values, double step)
{
    std::sort(values.begin(), values.end());
    if (-values.front() < values.back())
    {
        std::reverse(values.begin(), values.end());
    }
    const auto next = std::find_if(
        values.begin(), values.end(),
        [&](double value)
        { return std::abs(value - values.front()) > step / 2; });
    return next == values.end()
               ? 1
               : static_cast<Index>(std::min(
                   std::round(std::abs(*next - values.front()) / step), 16.0));
}

//- Set one axis of the grid; false if it would be too large
bool fitAxis(
    KSpaceGrid& grid, int axis, const std::vector<Acquisition>& readouts,
    double noise, Index matrix)
{
    std::vector<double> values;
    for (const Acquisition& readout : readouts)
    {
        values.push_back(along(grid.axes * readout.k(0), axis));
        if (axis == 0)
        {
            values.push_back(
                along(grid.axes * readout.k(readout.window().nSamples - 1), 0));
        }
    }
    const auto [low, high] = std::minmax_element(values.begin(), values.end());
    if (*high - *low <= noise)
    {
        return true;
    }
    const double view = along(grid.statedView, axis);
    const double step =
        axis == 0
            ? std::abs(values[1] - values[0])
                  / (readouts.front().window().nSamples - 1)
            : designedStep(
                stepOf(values, noise / 4), labelledStep(readouts, values, axis),
                view > 0 ? 1 / view : 0);
    if (std::max(-*low, *high) / step > maxSize / 2.0)
    {
        return false;
    }
    const auto nSteps = static_cast<Index>(std::lround((*high - *low) / step));
    auto lowest = static_cast<Index>(std::floor(*low / step + 0.25));

    // An odd number n of lines from -n/2 on lies half a step below the grid
    lowest += 2 * lowest + nSteps == -2 && *low / step - lowest > 0.25;
    const Index highest = lowest + nSteps;

    // Voxels are most often square
    const auto square = static_cast<Index>(
        axis == 1 ? std::lround(grid.size[0] * grid.step[0] / step) : 0);
    const Index size =
        matrix >= std::max(highest - lowest + 1, 2 * std::max(-lowest, highest))
            ? matrix
            : designedMatrix(
                {lowest, highest, axis == 0 ? 1 : outerStride(values, step)},
                square);
    const Index past = std::max(highest - (size - 1 - size / 2), 0);
    grid.step[axis] = step;
    grid.offset[axis] = *low - step * (lowest - past);
    grid.size[axis] = size;
    return true;
}

//- Fit the grid to the readouts; false if they lie on none
bool fitCartesian(
    KSpaceGrid& grid, const std::vector<Acquisition>& readouts, double noise,
    const std::array<Index, 3>& matrix)
{
    if (std::abs(dot(sweepOf(readouts.front()), grid.axes.x)) <= noise)
    {
        return false;
    }
    for (int axis = 0; axis < 3; ++axis)
    {
        if (!fitAxis(grid, axis, readouts, noise, matrix[axis]))
        {
            return false;
        }
    }

    // A few scattered lines fit some very fine grid, but do not sample it
    return 1.0 * grid.size[0] * grid.size[1] * grid.size[2]
               <= 256.0 * sizeOf(readouts) * readouts.front().window().nSamples
           && std::all_of(
               readouts.begin(), readouts.end(),
               [&](const Acquisition& readout) { return grid.holds(readout); });
}

//- Lowest and highest k on some axes
std::pair<Vec3, Vec3>
extentOn(const Tensor3& axes, const std::vector<Acquisition>& readouts)
{
    Vec3 low{unlimited, unlimited, unlimited};
    Vec3 high = -low;
    forEachSample(
        readouts,
        [&](const Vec3& k)
        {
            low = cmptMin(low, axes * k);
            high = cmptMax(high, axes * k);
        });
    return {low, high};
}

void fitOffGrid(
    KSpaceGrid& grid, const std::vector<Acquisition>& readouts, double noise,
    const std::array<Index, 3>& matrix)
{
    const Acquisition& first = readouts.front();
    double widestGap = noise;
    for (Index sample = 1; sample < first.window().nSamples; ++sample)
    {
        widestGap =
            std::max(widestGap, mag(first.k(sample) - first.k(sample - 1)));
    }
    const auto [low, high] = extentOn(grid.axes, readouts);
    for (int axis = 0; axis < 3; ++axis)
    {
        if (along(high - low, axis) > noise)
        {
            // Rounding in the file may carry a trajectory a little past its
            // edge
            const double view = along(grid.statedView, axis);
            grid.step[axis] = view > 0 ? 1 / view : widestGap;
            const double reach = std::max(-along(low, axis), along(high, axis))
                                 / grid.step[axis];
            grid.size[axis] =
                matrix[axis] > 1
                    ? matrix[axis]
                    : 2
                          * static_cast<Index>(std::clamp(
                              std::ceil(reach - 0.01), 1.0, maxSize / 2.0));
        }
    }
}

} // namespace

KSpaceGrid::KSpaceGrid(
    const std::vector<Acquisition>& readouts, const Vec3& fieldOfView,
    const std::array<Index, 3>& matrix)
{
    // Files round their gradients, which leaves k a little uneven
    const auto [low, high] = extentOn(axes, readouts);
    const Vec3 range = high - low;
    const double noise = std::max(2e-3 * maxMag(range), 0.5);
    if (readouts.empty() || maxMag(range) <= noise)
    {
        return;
    }

    // A file states its field of view before any rotation
    const std::optional<Tensor3> tilted = tiltedAxes(readouts, noise);
    const auto startAlong = [&](const Vec3& sweep)
    {
        *this = {};
        axes = tilted.value_or(axesFor(sweep, range, noise));
        statedView = cmptMag(tilted ? fieldOfView : axes * fieldOfView);
    };
    startAlong(sweepOf(readouts.front()));
    cartesian = fitCartesian(*this, readouts, noise, matrix);
    if (!cartesian)
    {
        startAlong(range.x > noise ? Vec3{1, 0, 0} : Vec3{0, 1, 0});
        fitOffGrid(*this, readouts, noise, matrix);
    }
}

bool KSpaceGrid::holds(const Acquisition& readout) const
{
    const Vec3 start = readout.k(0);
    for (Index sample = 0; sample < readout.window().nSamples; ++sample)
    {
        const Vec3 k = readout.k(sample);
        for (int axis = 0; axis < 3; ++axis)
        {
            const Index index = indexOf(axis ? start : k, axis);
            const Index fromMiddle = index - size[axis] / 2;
            const double miss =
                along(axes * k, axis) - offset[axis] - step[axis] * fromMiddle;
            if ((size[axis] > 1 && std::abs(miss) > 0.1 * step[axis])
                || (axis == 0 && std::abs(index - indexOf(start, 0)) != sample))
            {
                return false;
            }
        }
    }
    return true;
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
