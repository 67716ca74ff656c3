// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "PulseShape.H"
#include "mriConstants.H"

namespace mri
{
namespace
{

//- For s in [-1/2, 1/2]
double windowValue(Window window, double s)
{
    const double first = std::cos(twoPi * s);
    switch (window)
    {
    case Window::hann:
        return 0.5 + 0.5 * first;
    case Window::hamming:
        return 0.54 + 0.46 * first;
    case Window::blackman:
        return 0.42 + 0.5 * first + 0.08 * std::cos(2 * twoPi * s);
    case Window::none:
        break;
    }
    return 1;
}

//- Within pieces and from one to the next, so that stairs have a slope too
double steepestSlope(const Waveform<Complex>& envelope)
{
    const auto& points = envelope.points();
    double steepest = 0;
    double lastTime = -1;
    Complex lastValue;
    for (std::size_t i = 1; i < points.size(); ++i)
    {
        const auto& from = points[i - 1];
        const auto& to = points[i];
        if (to.time - from.time < timeTolerance)
        {
            continue;
        }
        steepest = std::max(
            steepest, std::abs(to.value - from.value) / (to.time - from.time));
        const double time = (from.time + to.time) / 2;
        const Complex value = (from.value + to.value) / 2.0;
        if (lastTime >= 0)
        {
            steepest = std::max(
                steepest, std::abs(value - lastValue) / (time - lastTime));
        }
        lastTime = time;
        lastValue = value;
    }
    return steepest;
}

} // namespace

PulseShape::PulseShape(Waveform<Complex> envelope)
    : envelope_(std::move(envelope)), resolution_(duration())
{
    const auto& points = envelope_.points();
    if (duration() < timeTolerance)
    {
        throw Error("an RF pulse must last longer than zero");
    }
    for (std::size_t i = 0; i < points.size(); ++i)
    {
        peak_ = std::max(peak_, std::abs(points[i].value));
        if (i > 0)
        {
            meanMagnitude_ +=
                (points[i].time - points[i - 1].time)
                * (std::abs(points[i].value) + std::abs(points[i - 1].value))
                / (2 * duration());
        }
    }

    const auto atPeak = [this](const auto& point)
    { return std::abs(point.value) >= (1 - 1e-5) * peak_; };
    peakTime_ = (std::find_if(points.begin(), points.end(), atPeak)->time
                 + std::find_if(points.rbegin(), points.rend(), atPeak)->time)
                / 2;

    // Stairs of 4 % of the peak put a slice profile within about 2e-4
    const double steepest = steepestSlope(envelope_);
    if (steepest > 0)
    {
        resolution_ = std::min(
            resolution_,
            std::max(
                0.04 * peak_ / steepest, std::min(1e-6, duration() / 1000)));
    }
}

PulseShape::Pointer PulseShape::block(double duration)
{
    Waveform<Complex> envelope;
    envelope.append(0, 1);
    envelope.append(duration, 1);
    return std::make_shared<const PulseShape>(std::move(envelope));
}

PulseShape::Pointer
PulseShape::sinc(double duration, double timeBandwidth, Window window)
{
    const int nPieces =
        256 * static_cast<int>(std::ceil(std::max(timeBandwidth, 2.0)));
    Waveform<Complex> envelope;
    for (int i = 0; i <= nPieces; ++i)
    {
        const double fraction = static_cast<double>(i) / nPieces;
        const double x = pi * timeBandwidth * (fraction - 0.5);
        envelope.append(
            fraction * duration, (x == 0 ? 1 : std::sin(x) / x)
                                     * windowValue(window, fraction - 0.5));
    }
    return std::make_shared<const PulseShape>(std::move(envelope));
}

PulseShape::Pointer PulseShape::tilted(double sharePerHertz) const
{
    // At small angles the profile is the envelope's spectrum, which a
    // derivative multiplies by the frequency
    const auto& points = envelope_.points();
    Waveform<Complex> envelope;
    for (std::size_t i = 0; i < points.size(); ++i)
    {
        const auto& before = points[i > 0 ? i - 1 : i];
        const auto& after = points[std::min(i + 1, points.size() - 1)];
        const Complex slope =
            (after.value - before.value) / (after.time - before.time);
        envelope.append(
            points[i].time,
            points[i].value + Complex(0, sharePerHertz / twoPi) * slope);
    }
    return std::make_shared<const PulseShape>(std::move(envelope));
}

std::vector<Complex> PulseShape::cellMeans(int nCells) const
{
    const double width = duration() / nCells;
    std::vector<Complex> means;
    means.reserve(nCells);
    for (int cell = 0; cell < nCells; ++cell)
    {
        means.push_back(
            (envelope_.at((cell + 1) * width).area
             - envelope_.at(cell * width).area)
            / width);
    }
    return means;
}

PulseShape::Pointer PulseShape::inStairs(int nCells) const
{
    Waveform<Complex> envelope;
    int cell = 0;
    for (const Complex& mean : cellMeans(nCells))
    {
        envelope.append(duration() * cell / nCells, mean);
        envelope.append(duration() * ++cell / nCells, mean);
    }
    return std::make_shared<const PulseShape>(std::move(envelope));
}

double PulseShape::amplitudeFor(double flipAngle) const
{
    const double area = std::abs(envelope_.area());
    if (area <= 1e-6 * meanMagnitude_ * duration())
    {
        throw Error("the shape has no net area, so a flip angle cannot scale "
                    "it; give its amplitude in tesla");
    }
    return flipAngle / (gammaProton * area);
}

} // namespace mri
