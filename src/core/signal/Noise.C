// SPDX-License-Identifier: GPL-3.0-or-later

#include "Noise.H"
#include "mriConstants.H"

#include <random>

namespace mri
{

Complex noiseOf(unsigned seed, Index readout, Index sample, Index coil)
{
    // The standard fixes what seed_seq gives, but not what a distribution does
    std::uint32_t bits[2];
    std::seed_seq{static_cast<Index>(seed), readout, sample, coil}.generate(
        bits, bits + 2);
    return gaussianPair(bits[0], bits[1]);
}

Complex gaussianPair(std::uint32_t first, std::uint32_t second)
{
    const auto uniform = [](std::uint32_t bits)
    { return std::ldexp(bits + 0.5, -32); };
    return std::polar(
        std::sqrt(-2 * std::log(uniform(first))), twoPi * uniform(second));
}

} // namespace mri
