// SPDX-License-Identifier: GPL-3.0-or-later

#include "spinCloud.H"

#include <Eigen/Geometry>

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
                const Eigen::Vector3d rate(
                    gyromagnetic * tick.b1.real(),
                    gyromagnetic * tick.b1.imag(),
                    gyromagnetic
                            * tick.gradient.dot(Eigen::Vector3d(place->data()))
                        + 2 * pi * (tissue.offResonance + spin.offResonance)
                        + 1e-100);
                M = turned(M, -tick.dt * rate);
                M = {
                    tick.E2 * M.x(), tick.E2 * M.y(),
                    1 + (M.z() - 1) * tick.E1};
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

} // namespace oracle
