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
    const auto uniform = [&bits](int n)
    { return std::ldexp(bits[n] + 0.5, -32); };
    return std::polar(std::sqrt(-2 * std::log(uniform(0))), twoPi * uniform(1));
}

} // namespace mri
