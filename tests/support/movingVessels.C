// SPDX-License-Identifier: GPL-3.0-or-later

#include "movingVessels.H"

#include "spinCloud.H"

namespace oracle::movingVessel
{

double widthAt(double time)
{
    return 1 + 0.15 * std::sin(2 * pi * time / period);
}

static double widthRate(double time)
{
    return (widthAt(time + 1e-7) - widthAt(time - 1e-7)) / 2e-7 / widthAt(time);
}

Motion swellingTube()
{
    const auto peakAt = [](double x, double y)
    { return 0.3 * (1 - (x * x + y * y) / (radius * radius)); };
    const auto mesh = [](const Triple& r, double t)
    {
        const double s = widthAt(t);
        return Triple{s * r[0], s * r[1], r[2] / (s * s)};
    };
    return {
        mesh,
        [=](const Triple& r, double t)
        {
            const double s = widthAt(t);
            const double rate = widthRate(t);
            return Triple{
                rate * r[0], rate * r[1],
                -2 * rate * r[2] + peakAt(r[0] / s, r[1] / s) / (s * s)};
        },
        [=](double t) -> Mapping
        {
            return [=, scale = mesh({1, 1, 1}, t)](const Triple& r)
            {
                return Triple{
                    scale[0] * r[0], scale[1] * r[1],
                    scale[2] * (r[2] + peakAt(r[0], r[1]) * t)};
            };
        },
        "wall { type movingWallVelocity; value uniform (0 0 0); }"};
}

Motion contractingChamber()
{
    constexpr double swirl = 25;
    const auto carriedTo = [](double t) -> Mapping
    {
        const double s = widthAt(-t);
        return [turn = std::polar(s, swirl * t),
                stretch = 1 / (s * s)](const Triple& r)
        {
            const std::complex<double> across = turn * std::complex(r[0], r[1]);
            return Triple{
                across.real(), across.imag(),
                (r[2] + length / 2) * stretch - length / 2};
        };
    };
    return {
        [](const Triple& r, double t) {
            return Triple{widthAt(-t) * r[0], widthAt(-t) * r[1], r[2]};
        },
        [](const Triple& r, double t)
        {
            const double rate = -widthRate(-t);
            return Triple{
                rate * r[0] - swirl * r[1], rate * r[1] + swirl * r[0],
                -2 * rate * (r[2] + length / 2)};
        },
        carriedTo, "\"(wall|inlet)\" { type slip; }"};
}

Signal exactSignal(
    const Motion& motion, const Scan& scan, const Tissue& tissue, double lowest,
    double highest)
{
    // All spins take the same steps, so the first works out each one's
    // mapping, and where the mesh ends
    std::vector<std::pair<Mapping, double>> steps;
    constexpr long count = 200000;
    return signalOfCloud(
        scan, tissue, count,
        [&](long n)
        {
            const double number = static_cast<double>(n) + 0.5;
            const std::complex<double> across = std::polar(
                radius * std::sqrt(std::fmod(number * 0.7548776662466927, 1)),
                2 * pi * number * 0.5698402909980532);
            const Triple start{
                across.real(), across.imag(),
                lowest + (highest - lowest) * number / count};
            return CloudSpin{
                pi * radius * radius * (highest - lowest) / count,
                [&, start,
                 step = std::size_t{0}](double time, double dt) mutable
                {
                    if (step == steps.size())
                    {
                        steps.emplace_back(
                            motion.carriedTo(time + dt / 2),
                            motion.mesh({0, 0, length / 2}, time + dt / 2)[2]);
                    }
                    const auto& [carried, end] = steps[step++];
                    const Triple r = carried(start);
                    return std::abs(r[2]) < end ? std::optional(r)
                                                : std::nullopt;
                }};
        },
        2e-4);
}

} // namespace oracle::movingVessel
