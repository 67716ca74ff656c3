// SPDX-License-Identifier: GPL-3.0-or-later

// Included by tests/core/terms.C.

TEST_P(Term, OffResonanceTurnsSpinsClockwise)
{
    Bench bench = tippedColumn();
    bench.spins.offResonance.values = {-30, 0, 170};
    bench.run();

    std::complex<double> signal;
    for (int cell = 0; cell < 3; ++cell)
    {
        const double angle =
            -2 * pi * bench.spins.offResonance[cell] * duration;
        EXPECT_NEAR(bench.M[cell][0], std::cos(angle), 1e-7);
        EXPECT_NEAR(bench.M[cell][1], std::sin(angle), 1e-7);
        signal += std::polar(1.0, angle / 2);
    }
    EXPECT_LT(relativeError(bench.signal, {cellVolume * signal}), 1e-7);
}
