// SPDX-License-Identifier: GPL-3.0-or-later

#include "PulseSpectrum.H"
#include "mriConstants.H"

#include <algorithm>

namespace mri
{
namespace
{

constexpr int nPieces = 512;

} // namespace

// Four values to a side lobe, up to a quarter of the pieces' limit
PulseSpectrum::PulseSpectrum(const PulseShape& shape)
    : step_(pi / (2 * shape.duration())), sizes_(nPieces / 2)
{
    const double dt = shape.duration() / nPieces;
    std::vector<Complex> areas(nPieces);
    for (int n = 0; n < nPieces; ++n)
    {
        areas[n] = shape.envelope().at((n + 1) * dt).area
                   - shape.envelope().at(n * dt).area;
    }
    for (int n = 1 - sizeOf(sizes_); n < sizeOf(sizes_); ++n)
    {
        const Complex turn = std::polar(1.0, n * step_ * dt);
        Complex sum;
        for (const Complex& area : areas)
        {
            sum = sum * turn + area;
        }
        sizes_[std::abs(n)] = std::max(sizes_[std::abs(n)], std::abs(sum));
    }
    peak_ = *std::max_element(sizes_.begin(), sizes_.end());
}

double PulseSpectrum::reach(double share) const
{
    const auto past = std::find_if(
        sizes_.rbegin(), sizes_.rend(),
        [&](double size) { return size > share * peak_; });
    return past - sizes_.rbegin() < 8
               ? unlimited
               : step_ * static_cast<double>(sizes_.rend() - past);
}

double PulseSpectrum::shareAt(double offset) const
{
    const double place =
        std::min(std::abs(offset) / step_, sizeOf(sizes_) - 1.5);
    const auto below = static_cast<std::size_t>(place);
    const double beyond = place - std::floor(place);
    return ((1 - beyond) * sizes_[below] + beyond * sizes_[below + 1])
           / (peak_ + 1e-300);
}

Vec3 steadyGradient(const Block& block)
{
    const Pulse& pulse = *block.pulse;
    const Vec3 mean =
        (1 / (gammaProton * pulse.shape->duration()))
        * (block.winding(pulse.end()) - block.winding(pulse.delay));
    const double margin = 4 * timeTolerance;
    const Vec3 peak =
        block.peakGradient(pulse.delay + margin, pulse.end() - margin);
    return maxMag(peak - cmptMag(mean)) <= 1e-3 * maxMag(peak) ? mean : Vec3{};
}

} // namespace mri
