// SPDX-License-Identifier: GPL-3.0-or-later

#include "WindingChannel.H"

#include <algorithm>

namespace oracle
{

namespace
{

using Complex = std::complex<double>;

//- Where the spins of one streamline are, as x + i z
class Streamline
{
    static constexpr double spacing = 1e-5;
    std::vector<Complex> places_;

public:
    //- s at the inlet and at the outlet [m]
    double first;
    double last;

    Streamline(const WindingChannel& channel, double n)
    {
        const double k = 2 * pi / channel.wavelength;
        const auto sAt = [&](double z)
        { return z + 2 * n * channel.swing * std::cos(k * z) / k; };
        double z = -channel.size[2] / 2;
        first = sAt(z);
        last = sAt(-z);
        for (int i = 0; first + (i - 2) * spacing < last; ++i)
        {
            double b = 0;
            for (int newtonStep = 0; newtonStep < 4; ++newtonStep)
            {
                b = channel.swing * std::sin(k * z);
                z -= (sAt(z) - first - i * spacing) / (1 - 2 * n * b);
            }
            places_.emplace_back(
                channel.size[0] / 2 * (n + b * (1 - n * n)), z);
        }
    }

    bool holds(double s) const { return s > first && s < last; }

    Complex at(double s) const
    {
        const double place =
            (std::clamp(s, first, last) - first) * (1 / spacing);
        const auto i = static_cast<int>(place);
        return places_[i] + (place - i) * (places_[i + 1] - places_[i]);
    }
};

//- What relaxation leaves of m and of Mz's deficit after a time [s]
struct Spell
{
    double dt;
    double E2;
    double E1;

    Spell(double time, const Tissue& tissue)
        : dt(time),
          E2(std::exp(-time / tissue.T2)),
          E1(std::exp(-time / tissue.T1))
    {
    }
};

//- A piece cut at its hard pulses or its samples, which all spins share
struct Cuts
{
    //- The turns of the hard pulses, and their axis
    std::vector<Complex> tips;
    Complex axis;

    //- Between two cuts, and before the first and after the last
    Spell whole;
    Spell half;
};

Cuts cutsOf(const Piece& piece, const Tissue& tissue)
{
    const int nTips = piece.flipAngle != 0 ? 40 : 0;
    const double dt = piece.duration / std::max({nTips, piece.samples, 1});
    Cuts cuts{
        {},
        std::polar(1.0, piece.phase * pi / 180),
        {dt, tissue},
        {dt / 2, tissue}};
    for (const double b1 : pulseSamples(piece, nTips))
    {
        cuts.tips.push_back(std::polar(1.0, gyromagnetic * b1 * dt));
    }
    return cuts;
}

struct Spin
{
    const WindingChannel& channel;
    const Streamline& line;

    //- s at time zero [m], and its rate then [m/s]
    double start;
    double speed;

    Complex m{};
    double Mz = 1;
    double time = 0;

    double sAfter(double dt) const
    {
        const double t = time + dt;
        return start + speed * t * (1 + channel.growth * t / 2);
    }

    //- Its angular frequency after a time [rad/s]
    double omega(const Piece& piece, double dt) const
    {
        const Complex r = line.at(sAfter(dt));
        return gyromagnetic
                   * (piece.gradient[0] * r.real()
                      + piece.gradient[2] * r.imag())
               + 2 * pi * channel.tissue.offResonance;
    }

    //- The phase is found by Simpson's rule. Between two hard pulses the
    //  middle alone is within a microradian of that.
    void precess(const Piece& piece, const Spell& spell)
    {
        const double dt = spell.dt;
        if (sAfter(dt) > line.first)
        {
            const double middle = omega(piece, dt / 2);
            const double mean =
                piece.flipAngle != 0
                    ? middle
                    : (omega(piece, 0) + 4 * middle + omega(piece, dt)) / 6;
            m *= std::polar(spell.E2, -mean * dt);
            Mz = 1 + (Mz - 1) * spell.E1;
        }
        time += dt;
    }

    //- Hard pulses between spells of free precession
    void nutate(const Piece& piece, const Cuts& cuts)
    {
        precess(piece, cuts.half);
        for (const Complex& tip : cuts.tips)
        {
            if (line.holds(sAfter(0)))
            {
                const Complex along = m * std::conj(cuts.axis);
                const Complex turned = Complex(Mz, along.imag()) * tip;
                m = cuts.axis * Complex(along.real(), turned.imag());
                Mz = turned.real();
            }
            precess(piece, &tip == &cuts.tips.back() ? cuts.half : cuts.whole);
        }
    }

    Complex received() const
    {
        const Complex r = line.at(sAfter(0));
        return !line.holds(sAfter(0)) ? 0
               : channel.sensitivity
                   ? m * channel.sensitivity(r.real(), r.imag())
                   : m;
    }

    void play(const Scan& scan, const std::vector<Cuts>& cuts, Signal& sums)
    {
        auto sum = sums.begin();
        for (std::size_t n = 0; n < scan.size() && sAfter(0) < line.last; ++n)
        {
            const Piece& piece = scan[n];
            if (sAfter(piece.duration) < line.first)
            {
                time += piece.duration;
                sum += piece.samples;
                continue;
            }
            if (piece.flipAngle != 0)
            {
                nutate(piece, cuts[n]);
                continue;
            }
            precess(piece, cuts[n].half);
            for (int i = 0; i < piece.samples; ++i)
            {
                if (i > 0)
                {
                    precess(piece, cuts[n].whole);
                }
                *sum++ += received();
            }
            precess(piece, cuts[n].half);
        }
    }
};

} // namespace

Triple WindingChannel::velocity(const Triple& r) const
{
    const double a = size[0] / 2;
    const double k = 2 * pi / wavelength;
    const double b = swing * std::sin(k * r[2]);
    const double offset = r[0] / a - b;
    const double n = 2 * offset / (1 + std::sqrt(1 - 4 * b * offset));
    const double w = peak * (1 - n * n) / (1 - 2 * n * b);
    return {w * a * (1 - n * n) * swing * k * std::cos(k * r[2]), 0, w};
}

Signal WindingChannel::signal(const Scan& scan, int nLines, double ds) const
{
    std::vector<Cuts> cuts;
    Signal factors;
    double ky = 0;
    for (const Piece& piece : scan)
    {
        cuts.push_back(cutsOf(piece, tissue));
        const double winding =
            gyromagnetic * piece.gradient[1] * piece.duration;
        for (int i = 0; i < piece.samples; ++i)
        {
            factors.push_back(
                size[0] / nLines * ds
                * acrossY(ky + winding * (i + 0.5) / piece.samples, size[1])
                * std::polar(1.0, -piece.phase * pi / 180));
        }
        ky += winding;
    }

    const double duration = durationOf(scan);
    Signal total(factors.size());
    for (int i = 0; i < nLines; ++i)
    {
        const double n = 2 * (i + 0.5) / nLines - 1;
        const Streamline line(*this, n);
        const double speed = peak * (1 - n * n);

        // Staggered, so that the lines do not all alias alike
        const double from = line.first
                            - speed * duration * (1 + growth * duration / 2)
                            - std::fmod(0.618034 * i, 1) * ds;
        for (int j = 0; from + j * ds < line.last; ++j)
        {
            Spin{*this, line, from + j * ds, speed}.play(scan, cuts, total);
        }
    }
    std::transform(
        total.begin(), total.end(), factors.begin(), total.begin(),
        std::multiplies<>());
    return total;
}

} // namespace oracle
