// SPDX-License-Identifier: GPL-3.0-or-later

#include "PathSum.H"

#include <algorithm>
#include <numeric>
#include <random>
#include <utility>

namespace oracle
{
namespace
{

using Complex = std::complex<double>;
using Step = PlayedFile::Step;

//- A place in the plane of the flow, or a velocity, as x + i z
using Place = Complex;

constexpr std::size_t nSpins = 64;

//- The path that is at a place at a time, from a little later back to where it
//  entered
class TracedPath
{
    static constexpr double dt = 2e-3;

    //- Of the first node, which is the latest [s]
    double latest_;
    std::vector<std::array<Place, 2>> nodes_;

public:
    TracedPath(const PathSum& box, Place at, double time)
        : latest_(time + 2 * dt)
    {
        const auto velocity = [&](const Place& r, double t)
        {
            const Triple u = box.velocity
                                 ? box.velocity({r.real(), 0, r.imag()}, t)
                                 : Triple{};
            return Place(u[0], u[2]);
        };
        const auto move = [&](double step)
        {
            const Place a = velocity(at, time);
            nodes_.push_back({at, a});
            const Place b = velocity(at + step / 2 * a, time + step / 2);
            const Place c = velocity(at + step / 2 * b, time + step / 2);
            const Place d = velocity(at + step * c, time + step);
            at += step / 6 * (a + 2.0 * (b + c) + d);
            time += step;
        };
        move(dt);
        move(dt);
        nodes_.clear();
        while (nodes_.size() < 4
               || (box.velocity && time > -2 * dt
                   && nodes_.back()[0].imag() > -box.size[2] / 2))
        {
            move(-dt);
        }
    }

    //- The place and the velocity, by Hermite's cubic. Before the path's start
    //  they are those of that.
    std::array<Place, 2> at(double time) const
    {
        const double count = (latest_ - time) / dt;
        const auto n = static_cast<std::size_t>(count);
        if (n + 1 >= nodes_.size())
        {
            return nodes_.back();
        }
        const double s = count - std::floor(count);
        const auto& [r0, v0] = nodes_[n];
        const auto& [r1, v1] = nodes_[n + 1];
        const Place chord = r1 - r0;
        return {
            r0 + s * chord
                - s * (1 - s)
                      * ((1 - s) * (dt * v0 + chord) - s * (dt * v1 + chord)),
            v0 + s * (v1 - v0)};
    }
};

//- The spins on one path
class Spins
{
    const Tissue& tissue_;
    std::array<Complex, nSpins> m_{};
    std::array<double, nSpins> Mz_{};

public:
    explicit Spins(const Tissue& tissue) : tissue_(tissue) { Mz_.fill(1); }

    //- Spin n turns by angle + n step
    void precess(double time, double angle = 0, double step = 0)
    {
        const double E1 = std::exp(-time / tissue_.T1);
        const Complex next = std::polar(1.0, -step);
        Complex factor = std::polar(std::exp(-time / tissue_.T2), -angle);
        for (std::size_t n = 0; n < nSpins; ++n, factor *= next)
        {
            m_[n] *= factor;
            Mz_[n] = 1 + (Mz_[n] - 1) * E1;
        }
    }

    //- In the frame that turns with the pulse, by Cayley-Klein parameters. The
    //  path is straight, with this place and velocity along z in its middle.
    void nutate(const Step& pulse, double z, double speed)
    {
        const double dt =
            pulse.duration / static_cast<double>(pulse.field.size());
        const double frameAngle = 2 * pi * pulse.frequency * pulse.duration;
        Complex a = 1;
        Complex b = 0;
        double time = (dt - pulse.duration) / 2;
        for (const Complex& field : pulse.field)
        {
            const double offset =
                (pulse.moment[2] * (z + speed * time) - frameAngle)
                    / pulse.duration
                + 2 * pi * tissue_.offResonance;
            const double rate =
                std::sqrt(std::norm(field) + offset * offset) + 1e-30;
            const double sine = std::sin(rate * dt / 2) / rate;
            const Complex stepA(std::cos(rate * dt / 2), offset * sine);
            const Complex stepB = Complex(0, sine) * field;
            const Complex newA = stepA * a - std::conj(stepB) * b;
            b = stepB * a + std::conj(stepA) * b;
            a = newA;
            time += dt;
        }
        for (std::size_t n = 0; n < nSpins; ++n)
        {
            const Complex m = m_[n];
            m_[n] = std::conj(a * a) * m - b * b * std::conj(m)
                    + 2.0 * std::conj(a) * b * Mz_[n];
            Mz_[n] = (std::norm(a) - std::norm(b)) * Mz_[n]
                     - 2 * (std::conj(a * b) * m).real();
        }
        precess(0, frameAngle);
    }

    Complex mean() const
    {
        return std::accumulate(m_.begin(), m_.end(), Complex())
               / (1.0 * nSpins);
    }
};

//- How the spins of a path are spread
struct Spread
{
    //- 1 for y, and 2 for z
    std::size_t axis = 2;

    //- Over which they lie [m]
    double length = 0;

    Spread(const PlayedFile& file, double depth)
    {
        // From one pulse's centre to the next
        Triple moment{};
        bool hasBegun = false;
        for (const Step& step : file.steps)
        {
            const double share = step.field.empty() ? 1 : 0.5;
            moment[1] += step.moment[1];
            moment[2] += share * step.moment[2];
            if (step.field.empty())
            {
                continue;
            }
            if (std::abs(moment[1]) > 1)
            {
                axis = 1;
                length = depth;
                return;
            }
            if (std::exchange(hasBegun, true) && std::abs(moment[2]) > 1)
            {
                length = std::max(length, 2 * pi / std::abs(moment[2]));
            }
            moment = {0, 0, step.moment[2] / 2};
        }
    }
};

//- Add one path's spins to the samples of a readout. The first spin lies this
//  share of their distance from the side of the box.
void play(
    const PathSum& box, const PlayedFile& file, const Spread& spread,
    std::size_t last, const TracedPath& path, double stagger, Signal& samples)
{
    Spins spins(box.tissue);
    const double distance = spread.length / nSpins;

    // What is owed since the spins were last turned, and the moment along y
    double time = 0;
    double angle = 0;
    double moment = 0;
    double ky = 0;
    const auto catchUp = [&]
    {
        // Along z, what is less than a turn is no spoiler but an encoding
        const bool isAlongY = spread.axis == 1;
        const double unit = 2 * pi / (spread.length + 1e-30);
        const double first =
            isAlongY ? stagger * distance - spread.length / 2 : 0;
        const double turn =
            isAlongY ? moment : unit * std::round(moment / unit);
        spins.precess(time, angle + turn * first, turn * distance);
        moment -= turn;
        time = angle = 0;
    };

    for (std::size_t n = 0, sample = 0; n <= last; ++n)
    {
        const Step& step = file.steps[n];
        const auto [place, velocity] = path.at(step.start + step.duration / 2);
        const bool isInside = std::abs(place.imag()) < box.size[2] / 2;
        if (step.field.empty())
        {
            time += step.duration;
            angle += step.moment[0] * place.real()
                     + step.moment[2] * place.imag()
                     + step.firstMoment[0] * velocity.real()
                     + step.firstMoment[2] * velocity.imag()
                     + 2 * pi * box.tissue.offResonance * step.duration;
            moment += step.moment[spread.axis];
            ky += step.moment[1];
        }
        else
        {
            time += step.duration / 2;
            moment += step.moment[spread.axis] / 2;
            if (isInside || (box.pulsesReachUpstream && step.moment[2] == 0))
            {
                catchUp();
                spins.precess(0, 0, moment * distance);
                spins.nutate(step, place.imag(), velocity.imag());
            }
            time += step.duration / 2;
            moment = step.moment[spread.axis] / 2;
        }
        if (step.receiver != 0.0 && n + samples.size() > last)
        {
            catchUp();
            samples[sample++] +=
                (isInside ? 1.0 : 0.0) * step.receiver * spins.mean()
                * (spread.axis == 1 ? box.size[1] : acrossY(ky, box.size[1]));
        }
    }
}

} // namespace

Signal PathSum::signal(
    const PlayedFile& file, std::size_t readout, int nPaths, double reach) const
{
    const auto [first, last] = file.readouts.at(readout);
    const Spread spread(file, size[1]);
    const double length = std::min(2 * reach, size[2]);
    Signal samples(last + 1 - first);

    // A regular stagger would now and then mistake a spoiled echo for signal
    std::mt19937 random(readout);
    for (int n = 0; n < nPaths; ++n)
    {
        const Place at(
            size[0] * ((n + 0.5) / nPaths - 0.5),
            length * (std::fmod((n + 0.5) * 0.6180339887, 1) - 0.5));
        play(
            *this, file, spread, last,
            TracedPath(*this, at, file.steps[first].start),
            std::generate_canonical<double, 32>(random), samples);
    }
    for (Complex& sample : samples)
    {
        sample *= size[0] * length / nPaths;
    }
    return samples;
}

} // namespace oracle
