// SPDX-License-Identifier: GPL-3.0-or-later

// Included by tests/core/terms.C.

TEST_P(Term, RelaxationFollowsItsExponentials)
{
    Bench bench = tippedColumn();
    bench.spins.T1.values = {0.02, 0.05, 0.3};
    bench.spins.T2.values = {0.02, 0.004, 0.1};
    bench.run();

    std::complex<double> signal;
    for (int cell = 0; cell < 3; ++cell)
    {
        const double E1 = std::exp(-duration / bench.spins.T1[cell]);
        const double E2 = std::exp(-duration / bench.spins.T2[cell]);
        EXPECT_NEAR(bench.M[cell][0], E2, 1e-7);
        EXPECT_NEAR(bench.M[cell][2], 1 - E1, 1e-7);
        signal += std::sqrt(E2);
    }
    EXPECT_LT(relativeError(bench.signal, {cellVolume * signal}), 1e-7);
}
