// SPDX-License-Identifier: GPL-3.0-or-later

#include "spinPaths.H"

#include <Eigen/Geometry>

#include <map>
#include <sstream>

namespace oracle
{
namespace
{

using Eigen::Vector3d;
using Complex = std::complex<double>;

Vector3d asVector(const Triple& v)
{
    return {v[0], v[1], v[2]};
}

//- What a piece does to the M of a spin on a path, which starts with the piece
template<class PathType>
Eigen::Affine3d mapOf(
    const Piece& piece, const std::vector<double>& b1, const Tissue& tissue,
    const PathType& path)
{
    const double dt = piece.duration / static_cast<double>(b1.size());
    const double E1 = std::exp(-dt / 2 / tissue.T1);
    const double E2 = std::exp(-dt / 2 / tissue.T2);
    const Eigen::Affine3d relax =
        Eigen::Translation3d(0, 0, 1 - E1) * Eigen::Scaling(E2, E2, E1);
    const Complex axis = std::polar(1.0, piece.phase * pi / 180);

    Eigen::Affine3d map = Eigen::Affine3d::Identity();
    double time = dt / 2;
    for (const double size : b1)
    {
        const double omega =
            gyromagnetic * asVector(piece.gradient).dot(path(time))
            + 2 * pi * tissue.offResonance;
        const Vector3d rate(
            gyromagnetic * size * axis.real(),
            gyromagnetic * size * axis.imag(), omega + 1e-100);
        map = relax * Eigen::AngleAxisd(-rate.norm() * dt, rate.normalized())
              * relax * map;
        time += dt;
    }
    return map;
}

//- A pulse of phase zero at each starting z, for one velocity along z
class PulseTable
{
    static constexpr double spacing = 2e-5;
    double first_;
    std::vector<Eigen::Matrix<double, 3, 4>> maps_;

public:
    PulseTable(Piece piece, const Channel& channel, double speed)
        : first_(
            -channel.size[2] / 2 - std::abs(speed) * piece.duration
            - 3 * spacing)
    {
        piece.phase = 0;
        const std::vector<double> b1 = pulseSamples(piece, channel.pulseSteps);
        for (int i = 0; first_ + (i - 1) * spacing < -first_; ++i)
        {
            maps_.emplace_back(
                mapOf(
                    piece, b1, channel.tissue,
                    [&](double t) {
                        return Vector3d(0, 0, first_ + i * spacing + speed * t);
                    })
                    .affine());
        }
    }

    void apply(double z, const Complex& turn, Complex& m, double& Mz) const
    {
        const double place = (z - first_) / spacing;
        const auto i = static_cast<std::size_t>(place);
        const double t = place - std::floor(place);
        const Complex turned = m * std::conj(turn);
        // Cubic, since a straight line between rotations shortens M like a T2
        const Vector3d M =
            (t * (t - 1) / 6 * ((2 - t) * maps_[i - 1] + (t + 1) * maps_[i + 2])
             + (t + 1) * (t - 2) / 2 * ((t - 1) * maps_[i] - t * maps_[i + 1]))
            * Eigen::Vector4d(turned.real(), turned.imag(), Mz, 1);
        m = turn * Complex(M.x(), M.y());
        Mz = M.z();
    }
};

//- Spins that start side by side along z, and so share a velocity
class Line
{
    const Channel& channel_;
    Vector3d first_;
    Vector3d velocity_;
    double dz_;
    std::vector<Complex> m_;
    std::vector<double> Mz_;

    //- Call visit(spin, its z) for those that are in the box
    template<class Visitor>
    void forInside(double time, const Visitor& visit) const
    {
        const Vector3d first = first_ + time * velocity_;
        for (std::size_t i = 0;
             std::abs(first.x()) < channel_.size[0] / 2 && i < m_.size(); ++i)
        {
            const double z = first.z() + static_cast<double>(i) * dz_;
            if (std::abs(z) < channel_.size[2] / 2)
            {
                visit(i, z);
            }
        }
    }

public:
    Line(
        const Channel& channel, double x, double stagger, double dz,
        double duration)
        : channel_(channel), velocity_(asVector(channel.velocity(x))), dz_(dz)
    {
        const double travel = velocity_.z() * duration;
        first_ = {
            x, 0, -channel.size[2] / 2 - std::max(travel, 0.0) + stagger * dz};
        m_.resize(
            static_cast<std::size_t>((channel.size[2] + std::abs(travel)) / dz)
            + 1);
        Mz_.resize(m_.size(), 1);
    }

    double speed() const { return velocity_.z(); }

    void pulse(const Piece& piece, const PulseTable& table, double time)
    {
        const Complex turn = std::polar(1.0, piece.phase * pi / 180);
        forInside(
            time + piece.duration / 2,
            [&](std::size_t i, double z) {
                table.apply(
                    z - speed() * piece.duration / 2, turn, m_[i], Mz_[i]);
            });
    }

    //- The phase is exact, since paths are straight
    void precess(const Piece& piece, double time, double dt)
    {
        const Vector3d gradient = gyromagnetic * dt * asVector(piece.gradient);
        const Tissue& tissue = channel_.tissue;
        const double E1 = std::exp(-dt / tissue.T1);
        const Complex next = std::polar(1.0, -gradient.z() * dz_);
        Complex factor = std::polar(
            std::exp(-dt / tissue.T2),
            -gradient.dot(first_ + (time + dt / 2) * velocity_)
                - 2 * pi * tissue.offResonance * dt);
        for (std::size_t i = 0; i < m_.size(); ++i, factor *= next)
        {
            m_[i] *= factor;
            Mz_[i] = 1 + (Mz_[i] - 1) * E1;
        }
    }

    Complex sum(double time) const
    {
        Complex total;
        forInside(time, [&](std::size_t i, double /*z*/) { total += m_[i]; });
        return total;
    }
};

} // namespace

std::vector<double> pulseSamples(const Piece& piece, int n)
{
    std::vector<double> samples;
    double area = 0;
    for (int i = 0; i < n; ++i)
    {
        const double s = (i + 0.5) / n - 0.5;
        const double x = pi * piece.timeBandwidth * s;
        const double window =
            piece.timeBandwidth > 0 ? std::pow(std::cos(pi * s), 2) : 1;
        samples.push_back(window * (x == 0 ? 1 : std::sin(x) / x));
        area += samples.back() * piece.duration / n;
    }
    for (double& sample : samples)
    {
        sample *= piece.flipAngle * pi / 180 / (gyromagnetic * area);
    }
    return samples;
}

Scan operator+(Scan first, const Scan& second)
{
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

Piece lobe(const Triple& cycles, double duration, int samples, double phase)
{
    const double factor = 2 * pi / (gyromagnetic * duration);
    return {
        duration, {factor * cycles[0], factor * cycles[1], factor * cycles[2]},
        0,        0,
        phase,    samples};
}

Piece selective(
    double flipAngle, double phase, double thickness, double duration)
{
    return {duration,  lobe({0, 0, 4 / thickness}, duration).gradient,
            flipAngle, 4,
            phase,     0};
}

Scan excite(double flipAngle, double phase, double thickness, double duration)
{
    return {
        selective(flipAngle, phase, thickness, duration),
        lobe({0, 0, -2 / thickness}, duration / 2)};
}

Scan bipolar(double venc, double lobeTime)
{
    const double cycles = 0.5 / (venc * lobeTime);
    return {lobe({0, 0, cycles}, lobeTime), lobe({0, 0, -cycles}, lobeTime)};
}

double acrossY(double ky, double depth)
{
    return std::abs(ky) < 1e-6 ? depth : 2 * std::sin(ky * depth / 2) / ky;
}

double durationOf(const Scan& scan)
{
    double total = 0;
    for (const Piece& piece : scan)
    {
        total += piece.duration;
    }
    return total;
}

std::string asDictionary(const Scan& scan)
{
    std::ostringstream out;
    out.precision(15);
    out << "type blocks;\nblocks\n{\n";
    int number = 0;
    for (const Piece& piece : scan)
    {
        const Triple& G = piece.gradient;
        out << "b" << number++ << " { duration " << piece.duration
            << "; gradient (" << G[0] << ' ' << G[1] << ' ' << G[2] << ");";
        if (piece.flipAngle != 0)
        {
            out << " rf { flipAngle " << piece.flipAngle << "; phase "
                << piece.phase << "; ";
            out
                << (piece.timeBandwidth > 0
                        ? "shape sinc; window hann; timeBandwidth "
                              + std::to_string(piece.timeBandwidth)
                        : "shape block")
                << "; }";
        }
        if (piece.samples > 0)
        {
            out << " adc { samples " << piece.samples << "; phase "
                << piece.phase << "; }";
        }
        out << " }\n";
    }
    out << "}\n";
    return out.str();
}

Triple follow(
    const Scan& scan, const Tissue& tissue, const Path& path, Triple M,
    int nSteps)
{
    Vector3d value = asVector(M);
    double start = 0;
    for (const Piece& piece : scan)
    {
        value = mapOf(
                    piece, pulseSamples(piece, nSteps), tissue,
                    [&](double t) { return asVector(path(start + t)); })
                * value;
        start += piece.duration;
    }
    return {value.x(), value.y(), value.z()};
}

Signal Channel::signal(const Scan& scan, double dx, double dz) const
{
    const double duration = durationOf(scan);
    const double travel = velocity(0)[0] * duration;
    std::map<std::array<double, 4>, PulseTable> tables;
    double tableSpeed = 0;
    Signal total;
    for (long n = 0; n < std::lround((size[0] + std::abs(travel)) / dx); ++n)
    {
        // Staggered, so that the lines do not all alias alike
        const auto place = static_cast<double>(n);
        Line line(
            *this, -size[0] / 2 - std::max(travel, 0.0) + (place + 0.5) * dx,
            std::fmod(0.5 + 0.618034 * place, 1), dz, duration);
        if (line.speed() != tableSpeed)
        {
            tables.clear();
            tableSpeed = line.speed();
        }

        double time = 0;
        double ky = 0;
        std::size_t sample = 0;
        for (const Piece& piece : scan)
        {
            if (piece.flipAngle != 0)
            {
                const std::array key{
                    piece.duration, piece.gradient[2], piece.flipAngle,
                    piece.timeBandwidth};
                line.pulse(
                    piece,
                    tables.try_emplace(key, piece, *this, line.speed())
                        .first->second,
                    time);
                time += piece.duration;
                continue;
            }
            for (int i = 0; i <= piece.samples; ++i)
            {
                const double share =
                    piece.samples == 0
                        ? 1
                        : (i == 0 || i == piece.samples ? 0.5 : 1.0)
                              / piece.samples;
                line.precess(piece, time, share * piece.duration);
                time += share * piece.duration;
                ky += gyromagnetic * piece.gradient[1] * share * piece.duration;
                if (i < piece.samples)
                {
                    total.resize(std::max(total.size(), sample + 1));
                    total[sample++] +=
                        dx * dz * acrossY(ky, size[1]) * line.sum(time)
                        * std::polar(1.0, -piece.phase * pi / 180);
                }
            }
        }
    }
    return total;
}

double relativeError(const Signal& a, const Signal& b)
{
    if (a.size() != b.size() || b.empty())
    {
        return INFINITY;
    }
    double difference = 0;
    double size = 0;
    for (std::size_t i = 0; i < a.size(); ++i)
    {
        difference += std::norm(a[i] - b[i]);
        size += std::norm(b[i]);
    }
    return std::sqrt(difference / size);
}

} // namespace oracle
