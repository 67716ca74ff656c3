// SPDX-License-Identifier: GPL-3.0-or-later

// The non-uniform Fourier transform against the sum as it is written.

#include "LineSpreader.H"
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

TEST(LineSpreader, SumsEachSampleAndCoilOfEveryPointsSeries)
{
    using Complex = std::complex<double>;
    constexpr mri::Index nPoints = 6000;
    constexpr mri::Index nCoils = 3;
    std::mt19937 random(5);
    std::uniform_real_distribution<double> draw(-1, 1);

    // Each column is one array of the back end
    Eigen::MatrixXd series(nPoints, mri::StartSeries::nNumbers);
    Eigen::MatrixXd coils(nPoints, 2 * nCoils);
    Eigen::MatrixXd places(nPoints, 2);
    std::vector<Pair> positions;
    std::vector<mri::Index> listed;
    for (mri::Index n = 0; n < nPoints; ++n)
    {
        const Complex factor = std::polar(0.99, 3 * draw(random));
        const Complex change = std::polar(1.0, 0.01 * draw(random));
        series.row(n) << draw(random), draw(random), factor.real(),
            factor.imag(), change.real(), change.imag(), 100.0 * (n % 3);
        coils.row(n) = Eigen::RowVectorXd::NullaryExpr(
            coils.cols(), [&] { return draw(random); });

        // A crowd fills several bins, and the rest lie far apart
        const double spread = n % 10 == 0 ? 1e-5 : 0.02;
        places.row(n) << 0.01 + spread * draw(random), spread * draw(random);
        positions.push_back({places(n, 0), places(n, 1)});
        if (n % 7 != 1)
        {
            listed.push_back(n);
        }
    }

    const auto backend = mri::makeCpuBackend();
    mri::LineSpreader spreader(*backend);
    for (const Pair& range : {Pair{0, 0}, {900, 0}, {0, 900}, {2000, 900}})
    {
        std::vector<Pair> waves(40);
        for (Pair& wave : waves)
        {
            wave = {300 + range[0] * draw(random), range[1] * draw(random)};
        }
        const mri::LineGrid grid(waves, positions, listed);
        spreader.begin(grid, {places.col(0).data(), places.col(1).data()});

        // The second run has the weights of the first, and takes several turns
        for (const mri::Index nSamples : {2, 20})
        {
            mri::SpreadSeries step;
            step.series = series.data();
            step.coils = coils.data();
            step.stride = nPoints;
            step.nCoils = nCoils;
            step.nSamples = nSamples;
            step.delay = -1e-3;
            step.dwell = 1e-4;
            const Eigen::MatrixXcd sums = spreader.sums(step);

            Eigen::MatrixXcd exact = 0 * sums;
            for (const mri::Index n : listed)
            {
                const auto pair = [n](const Eigen::MatrixXd& arrays, int first)
                { return Complex(arrays(n, first), arrays(n, first + 1)); };
                Eigen::RowVectorXcd phasors(waves.size());
                for (std::size_t w = 0; w < waves.size(); ++w)
                {
                    phasors(static_cast<long>(w)) = std::polar(
                        1.0, waves[w][0] * places(n, 0)
                                 + waves[w][1] * places(n, 1));
                }
                for (int row = 0; row < nSamples * nCoils; ++row)
                {
                    const int s = row / nCoils;
                    exact.row(row) +=
                        pair(series, 0) * std::pow(pair(series, 2), s)
                        * std::pow(pair(series, 4), s * (s - 1) / 2)
                        * (1 - series(n, 6) * (-1e-3 + 1e-4 * s))
                        * pair(coils, 2 * (row % nCoils)) * phasors;
                }
            }
            EXPECT_LT((sums - exact).norm(), 2e-4 * exact.norm());
        }
    }
}

} // namespace
