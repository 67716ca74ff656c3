// SPDX-License-Identifier: GPL-3.0-or-later

#include "spinCloud.H"

#include <Eigen/Geometry>

#include <algorithm>
#include <cmath>

namespace oracle
{
namespace
{

struct Tick
{
    double time;
    double dt;
    Eigen::Vector3d gradient;
    std::complex<double> b1;

    //- What relaxation leaves of m, and of the deficit of Mz
    double E2;
    double E1;

    //- If a sample is taken at its end, the receiver's factor
    std::complex<double> receiver;
};

std::vector<Tick>
ticksOf(const Scan& scan, const Tissue& tissue, double longestStep)
{
    std::vector<Tick> ticks;
    double time = 0;
    for (const Piece& piece : scan)
    {
        const int least =
            static_cast<int>(std::ceil(piece.duration / longestStep));
        const int toASample =
            piece.samples > 0 ? 2 * (1 + least / (2 * piece.samples)) : 0;
        const int count = piece.samples > 0         ? toASample * piece.samples
                          : piece.timeBandwidth > 0 ? std::max(least, 48)
                                                    : least;
        const std::complex<double> turn =
            std::polar(1.0, piece.phase * pi / 180);
        const double dt = piece.duration / count;
        int n = 0;
        for (const double b1 : pulseSamples(piece, count))
        {
            const bool samples =
                piece.samples > 0 && ++n % toASample == toASample / 2;
            ticks.push_back(
                {time, dt, Eigen::Vector3d(piece.gradient.data()), b1 * turn,
                 std::exp(-dt / tissue.T2), std::exp(-dt / tissue.T1),
                 samples ? std::conj(turn) : 0});
            time += dt;
        }
    }
    return ticks;
}

//- About a vector through its length, by Rodrigues' formula
Eigen::Vector3d turned(const Eigen::Vector3d& M, const Eigen::Vector3d& turn)
{
    const double angle = turn.norm();
    const Eigen::Vector3d axis = turn * (1 / angle);
    const Eigen::Vector3d along = axis.dot(M) * axis;
    return along + std::cos(angle) * (M - along)
           + std::sin(angle) * axis.cross(M);
}

Eigen::Vector3d stepped(
    const Eigen::Vector3d& before, const Tick& tick,
    const Eigen::Vector3d& place, double offResonance)
{
    const Eigen::Vector3d rate(
        gyromagnetic * tick.b1.real(), gyromagnetic * tick.b1.imag(),
        gyromagnetic * tick.gradient.dot(place) + 2 * pi * offResonance
            + 1e-100);
    const Eigen::Vector3d M = turned(before, -tick.dt * rate);
    return {tick.E2 * M.x(), tick.E2 * M.y(), 1 + (M.z() - 1) * tick.E1};
}

} // namespace

Signal signalOfCloud(
    const Scan& scan, const Tissue& tissue, long count,
    const std::function<CloudSpin(long)>& spinNumber, double longestStep)
{
    const std::vector<Tick> ticks = ticksOf(scan, tissue, longestStep);
    Signal total;
    for (long number = 0; number < count; ++number)
    {
        const CloudSpin spin = spinNumber(number);
        Eigen::Vector3d M(0, 0, 1);
        std::size_t sample = 0;
        for (const Tick& tick : ticks)
        {
            const std::optional<Triple> place = spin.move(tick.time, tick.dt);
            if (place)
            {
                M = stepped(
                    M, tick, Eigen::Vector3d(place->data()),
                    tissue.offResonance + spin.offResonance);
            }
            if (tick.receiver != 0.0)
            {
                total.resize(std::max(total.size(), ++sample));
                total[sample - 1] += (place ? spin.volume : 0) * tick.receiver
                                     * std::complex<double>(M.x(), M.y());
            }
        }
    }
    return total;
}

Signal RigidBox::signal(
    const Scan& scan, const Path& shift, double spacing, double reach) const
{
    const double count = std::round((high[2] - low[2]) / spacing);
    std::vector<Eigen::Vector3d> spins(
        static_cast<std::size_t>(count), {0, 0, 1});
    Signal total;
    Eigen::Vector3d winding(0, 0, 0);
    for (const Tick& tick : ticksOf(scan, tissue, 2e-4))
    {
        const Eigen::Vector3d first =
            Eigen::Vector3d(shift(tick.time + tick.dt / 2).data())
            + Eigen::Vector3d(0, 0, low[2] + spacing / 2);
        const auto numberAt = [&](double z)
        {
            return static_cast<long>(
                std::clamp((z - first.z()) / spacing, 0.0, count));
        };
        std::complex<double> sum;
        for (long n = numberAt(-reach); n < numberAt(reach); ++n)
        {
            spins[n] = stepped(
                spins[n], tick,
                first + Eigen::Vector3d(0, 0, static_cast<double>(n) * spacing),
                tissue.offResonance);
            sum += std::complex<double>(spins[n].x(), spins[n].y());
        }
        winding = tick.b1 != 0.0
                      ? Eigen::Vector3d(0, 0, 0)
                      : winding + gyromagnetic * tick.dt * tick.gradient;
        if (tick.receiver != 0.0)
        {
            for (const int axis : {0, 1})
            {
                sum *= acrossY(winding[axis], high[axis] - low[axis])
                       * std::polar(
                           1.0, -winding[axis] * (low[axis] + high[axis]) / 2);
            }
            total.push_back(M0 * spacing * tick.receiver * sum);
        }
    }
    return total;
}

} // namespace oracle
