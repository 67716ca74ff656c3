// SPDX-License-Identifier: GPL-3.0-or-later

// An inversion that reaches the blood before it enters, against the closed
// form.

#include "foamCases.H"

#include <gtest/gtest.h>

using namespace oracle;
using namespace support;

namespace
{

class Upstream : public testing::TestWithParam<const char*>
{
protected:
    static constexpr double T1 = 0.3;
    static constexpr double TI = 0.12;
    Scratch mri;

    //- All blood is replaced between the inversion and the excitation
    Outcome scan(const char* reaches) const
    {
        makeMesh(mri, {{4e-3, 4e-3, 0.012}, {2, 2, 12}});
        const Scan pulses{
            {1e-4, {}, 180},
            {TI - 1e-4},
            {1e-4, {}, 90},
            {1e-4, {}, 0, 0, 0, 1}};
        writeMri(
            mri, asDictionary(pulses), {T1, 0.1}, "type uniform; U (0 0 0.3);",
            GetParam());
        mri.replace(
            "constant/sequenceDict", "flipAngle 180;",
            "flipAngle 180; use other;");
        mri.replace(
            "constant/mriProperties", "spins",
            cat("scanner { pulsesReachUpstream ", reaches, "; } spins"));
        return mri.run("blochFoam");
    }

    //- Just before the excitation
    double meanMz() const
    {
        return mri.signal().at(0).imag() / (4e-3 * 4e-3 * 0.012);
    }
};

TEST_P(Upstream, BloodEntersAsItRecovers)
{
    EXPECT_TRUE(scan("no").says("Set scanner/pulsesReachUpstream to yes"));
    EXPECT_NEAR(meanMz(), 1, 0.01);

    EXPECT_FALSE(scan("yes").says("Set scanner/pulsesReachUpstream"));
    EXPECT_NEAR(meanMz(), 1 - 2 * std::exp(-TI / T1), 0.01);
}

INSTANTIATE_TEST_SUITE_P(
    Schemes, Upstream,
    testing::Values(
        "scheme paths;", "scheme upwind;", "scheme dG;",
        "scheme upwind; timeScheme RK32;"));

} // namespace
