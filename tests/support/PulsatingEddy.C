// SPDX-License-Identifier: GPL-3.0-or-later

#include "PulsatingEddy.H"

#include <algorithm>
#include <cmath>
#include <map>

namespace oracle
{
namespace
{

using Complex = std::complex<double>;

//- A place in the plane of the flow, as x + i z [m]
using Place = Complex;

constexpr int stepsInPulse = 20;

//- m = sum F(n) exp(-i n y), and the same for Mz with Z(-n) = conj(Z(n))
class Graph
{
    int nOrders_;
    std::vector<Complex> F_;
    std::vector<Complex> Z_;

public:
    explicit Graph(int nOrders)
        : nOrders_(nOrders), F_(2 * nOrders + 1), Z_(nOrders + 1)
    {
        Z_[0] = 1;
    }

    Complex& F(int order) { return F_[nOrders_ + order]; }

    void precess(double angle, double dt, const Tissue& tissue)
    {
        const Complex factor = std::polar(std::exp(-dt / tissue.T2), angle);
        const double E1 = std::exp(-dt / tissue.T1);
        for (Complex& state : F_)
        {
            state *= factor;
        }
        for (Complex& state : Z_)
        {
            state *= E1;
        }
        Z_[0] += 1 - E1;
    }

    void wind()
    {
        std::rotate(F_.begin(), F_.end() - 1, F_.end());
        F_.front() = 0;
    }

    //- From what a rotation makes of the unit vectors
    void rotate(const std::array<Triple, 3>& images)
    {
        const auto& [x, y, z] = images;
        const Complex i(0, 1);
        const Complex ofX(x[0], x[1]);
        const Complex ofY(y[0], y[1]);
        const Complex keep = (ofX - i * ofY) / 2.0;
        const Complex mirror = (ofX + i * ofY) / 2.0;
        const Complex tip(z[0], z[1]);
        const Complex store = Complex(x[2], -y[2]) / 2.0;
        for (int n = 0; n <= nOrders_; ++n)
        {
            const Complex forward = F(n);
            const Complex backward = F(-n);
            F(n) = keep * forward + mirror * conj(backward) + tip * Z_[n];
            F(-n) =
                keep * backward + mirror * conj(forward) + tip * conj(Z_[n]);
            Z_[n] = store * forward + conj(store * backward) + z[2] * Z_[n];
        }
    }
};

//- Turn a vector as dM/dt = gamma M x B does, by Rodrigues' formula
void turn(std::array<Triple, 3>& vectors, const Triple& angles)
{
    const double angle = std::hypot(angles[0], angles[1], angles[2]) + 1e-30;
    const Triple n{angles[0] / angle, angles[1] / angle, angles[2] / angle};
    const double c = std::cos(angle);
    const double s = std::sin(angle);
    for (Triple& v : vectors)
    {
        const double along =
            (1 - c) * (n[0] * v[0] + n[1] * v[1] + n[2] * v[2]);
        v = {
            c * v[0] + s * (v[1] * n[2] - v[2] * n[1]) + along * n[0],
            c * v[1] + s * (v[2] * n[0] - v[0] * n[2]) + along * n[1],
            c * v[2] + s * (v[0] * n[1] - v[1] * n[0]) + along * n[2]};
    }
}

class Player
{
    const PulsatingEddy& flow_;
    const Scan& scan_;

    //- Of each piece [s], and the B1 of each pulse's steps [T]
    std::vector<double> starts_{0};
    std::map<std::size_t, std::vector<double>> fields_;

    Place velocity(const Place& at, double time) const
    {
        const Triple u = flow_.velocity(
            {at.real(), 0, at.imag()},
            flow_.patient.beats.empty()
                ? time
                : flow_.patient.inCycle(time, flow_.period));
        return {u[0], u[2]};
    }

    //- By the classical Runge-Kutta rule; returns the mean place on the way
    Place move(Place& at, double time, double dt) const
    {
        const Place a = velocity(at, time);
        const Place b = velocity(at + dt / 2 * a, time + dt / 2);
        const Place c = velocity(at + dt / 2 * b, time + dt / 2);
        const Place d = velocity(at + dt * c, time + dt);
        const Place mean = at + dt / 6 * (a + b + c);
        at += dt / 6 * (a + 2.0 * (b + c) + d);
        return mean;
    }

    double turnRate(const Piece& piece, const Place& at, double time) const
    {
        const Triple shift = flow_.patient.amplitude == Triple{}
                                 ? Triple{}
                                 : flow_.patient.shift(time);
        return gyromagnetic
               * (piece.gradient[0] * (at.real() + shift[0])
                  + piece.gradient[2] * (at.imag() + shift[2]));
    }

    void nutate(
        Graph& graph, std::size_t n, const Place& from, const Place& to) const
    {
        const Piece& piece = scan_[n];
        const double dt = piece.duration / stepsInPulse;
        const Complex axis =
            std::polar(gyromagnetic * dt, piece.phase * pi / 180);
        std::array<Triple, 3> images{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
        for (int step = 0; step < stepsInPulse; ++step)
        {
            const Complex tip = fields_.at(n)[step] * axis;
            const Place at = from + (step + 0.5) / stepsInPulse * (to - from);
            turn(
                images,
                {tip.real(), tip.imag(),
                 dt * turnRate(piece, at, starts_[n] + (step + 0.5) * dt)});
        }
        graph.precess(0, piece.duration / 2, flow_.tissue);
        graph.rotate(images);
        graph.precess(0, piece.duration / 2, flow_.tissue);
    }

public:
    Player(const PulsatingEddy& flow, const Scan& scan)
        : flow_(flow), scan_(scan)
    {
        for (std::size_t n = 0; n < scan.size(); ++n)
        {
            starts_.push_back(starts_.back() + scan[n].duration);
            if (scan[n].flipAngle != 0)
            {
                fields_[n] = pulseSamples(scan[n], stepsInPulse);
            }
        }
    }

    //- Add to a readout's samples the spins that are at a place as the piece
    //  after the pulse begins
    void play(
        std::size_t pulse, std::size_t readout, Place at, int nOrders,
        Complex* samples) const
    {
        // Back to where they entered, with the place at the start of each piece
        std::vector<Place> places{at};
        std::vector<Place> means;
        std::size_t n = pulse + 1;
        for (; n > 0 && places.back().imag() > -flow_.size[2] / 2; --n)
        {
            Place earlier = places.back();
            means.push_back(move(earlier, starts_[n], -scan_[n - 1].duration));
            places.push_back(earlier);
        }

        Graph graph(nOrders);
        double angle = 0;
        double time = 0;
        for (; n <= pulse; ++n, places.pop_back(), means.pop_back())
        {
            const Piece& piece = scan_[n];
            if (piece.flipAngle != 0)
            {
                graph.precess(angle, time, flow_.tissue);
                angle = time = 0;
                nutate(graph, n, places.back(), places[places.size() - 2]);
                continue;
            }
            angle -= piece.duration
                     * turnRate(
                         piece, means.back(), starts_[n] + piece.duration / 2);
            time += piece.duration;
            if (piece.gradient[1] != 0)
            {
                graph.wind();
            }
        }

        for (; n < readout; ++n)
        {
            const double dt = scan_[n].duration;
            angle -=
                dt
                * turnRate(
                    scan_[n], move(at, starts_[n], dt), starts_[n] + dt / 2);
            time += dt;
        }
        const Piece& piece = scan_[readout];
        for (int sample = 0; sample < piece.samples; ++sample)
        {
            const double dt = piece.duration / piece.samples / (sample ? 1 : 2);
            const double now = starts_[pulse + 1] + time;
            angle -= dt * turnRate(piece, move(at, now, dt), now + dt / 2);
            time += dt;
            samples[sample] += graph.F(0)
                               * std::polar(
                                   std::exp(-time / flow_.tissue.T2),
                                   angle - piece.phase * pi / 180);
        }
    }
};

} // namespace

Triple PulsatingEddy::velocity(const Triple& r, double time) const
{
    static constexpr std::array<double, nSnapshots> flows{1, 1.5, 1.7, 1.5,
                                                          1, 0.5, 0.3, 0.5};
    static constexpr std::array<double, nSnapshots> eddies{0.8, 1.2, 1.7, 1.8,
                                                           1.3, 0.6, 0.3, 0.4};
    const double count = std::max(time, 0.0) / period * nSnapshots;
    const auto last = static_cast<std::size_t>(count);
    const auto blended = [&](const std::array<double, nSnapshots>& values)
    {
        const double before = values[last % nSnapshots];
        return before
               + (count - std::floor(count))
                     * (values[(last + 1) % nSnapshots] - before);
    };

    const double a = size[0] / 2;
    const double n = r[0] / a;
    const double g = blended(eddies) * std::exp(-r[2] * r[2] / (width * width));
    const double parabola = 1 - n * n;
    return {
        peak * a * 2 * r[2] / (width * width) * g * n * parabola * parabola, 0,
        peak * parabola * (blended(flows) + g * (1 - 5 * n * n))};
}

Signal PulsatingEddy::signal(
    const Scan& scan, double reach, double spacing, int nOrders) const
{
    const Player player(*this, scan);
    const double area = size[0] * 2 * reach;
    const auto count = static_cast<int>(area / (spacing * spacing));
    Signal all;
    std::size_t pulse = 0;
    for (std::size_t n = 0; n < scan.size(); ++n)
    {
        pulse = scan[n].flipAngle != 0 ? n : pulse;
        Signal samples(scan[n].samples);
        for (int spin = 0; !samples.empty() && spin < count; ++spin)
        {
            const Place at(
                size[0] * ((spin + 0.5) / count - 0.5),
                reach * (2 * std::fmod(spin * 0.6180339887, 1) - 1));
            player.play(pulse, n, at, nOrders, samples.data());
        }
        for (const Complex& sample : samples)
        {
            all.push_back(sample * (area * size[1] / count));
        }
    }
    return all;
}

} // namespace oracle
