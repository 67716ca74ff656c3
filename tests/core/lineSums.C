// SPDX-License-Identifier: GPL-3.0-or-later

// The non-uniform Fourier transform against the sum as it is written.

#include "LineSums.H"

#include <gtest/gtest.h>

#include <numeric>
#include <random>

namespace
{

using Pair = mri::LineSums::Pair;

TEST(LineSums, AreThePlainSumsOnNoOneAndTwoAxes)
{
    std::mt19937 random(3);
    std::uniform_real_distribution<double> draw(-1, 1);
    std::vector<Pair> positions(3000);
    Eigen::MatrixXcd values(2, 3000);
    for (int n = 0; n < 3000; ++n)
    {
        positions[n] = {0.02 + 0.01 * draw(random), 0.03 * draw(random)};
        values.col(n) << std::complex(draw(random), draw(random)), 1;
    }
    std::vector<mri::Index> all(3000);
    std::iota(all.begin(), all.end(), 0);

    for (const Pair& range : {Pair{0, 0}, {0, 900}, {2000, 900}})
    {
        std::vector<Pair> waves(40);
        for (Pair& wave : waves)
        {
            wave = {
                300 + range[0] * draw(random), range[1] * draw(random) - 50};
        }
        mri::LineSums sums(waves, positions, all);
        sums.clear(2);
        for (const mri::LineSums::Bin& bin : sums.bins())
        {
            Eigen::MatrixXcd part(2, bin.count);
            for (int n = 0; n < bin.count; ++n)
            {
                part.col(n) = values.col(sums.order()[bin.first + n])
                              * sums.phasors()[bin.first + n];
            }
            sums.add(bin, sums.spreadOf(bin, part));
        }

        Eigen::MatrixXcd exact = Eigen::MatrixXcd::Zero(2, 40);
        for (int wave = 0; wave < 40; ++wave)
        {
            for (int n = 0; n < 3000; ++n)
            {
                exact.col(wave) +=
                    values.col(n)
                    * std::polar(
                        1.0, waves[wave][0] * positions[n][0]
                                 + waves[wave][1] * positions[n][1]);
            }
        }
        EXPECT_LT((sums.sums() - exact).norm(), 2e-4 * exact.norm());
    }
}

} // namespace
