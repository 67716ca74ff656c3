// SPDX-License-Identifier: GPL-3.0-or-later

// stopAt means to blochFoam what it means to OpenFOAM's solvers.

#include "foamCases.H"

#include <gtest/gtest.h>

using namespace oracle;
using namespace support;

namespace
{

using Times = std::vector<std::string>;

class StopAt : public testing::Test
{
protected:
    Scratch mri;

    //- Writes every 0.25 s, and would take many seconds to end
    void SetUp() override
    {
        makeMesh(mri, {{4e-3, 4e-3, 8e-3}, {8, 8, 16}});
        writeMri(
            mri,
            "type flash; flipAngle 20; sliceThickness 0.005; fieldOfView "
            "0.016; matrix 8; frames 4000;",
            {}, "type uniform; U (0 0 0.1);", "maxStates 21;");
        mri.replace(
            "system/controlDict", "writeInterval 1000", "writeInterval 0.25");
    }

    //- Change stopAt once the first write is there; returns the time of the
    //  stop
    double stopBy(const std::string& choice) const
    {
        const Outcome outcome = mri.run(
            cat("blochFoam & until [ -e 0.25/bloch/checkpoint ] || ! kill -0 "
                "$!; do sleep 0.002; done; sed -i 's/stopAt endTime/stopAt ",
                choice, "/' system/controlDict; wait $!"));
        const std::string words = "Stopped at time ";
        EXPECT_TRUE(outcome.says(words)) << outcome.log;
        return std::stod(
            outcome.log.substr(outcome.log.find(words) + words.size()));
    }

    double lastWrite() const { return std::stod(mri.timesWith("M").back()); }
};

TEST_F(StopAt, WriteNowWritesWhereItStops)
{
    const double stop = stopBy("writeNow");
    EXPECT_EQ(lastWrite(), stop);
    EXPECT_EQ(
        mri.timesWith("bloch/checkpoint").back(), mri.timesWith("M").back());
}

TEST_F(StopAt, NoWriteNowWritesNothing)
{
    const double stop = stopBy("noWriteNow");
    EXPECT_EQ(lastWrite(), 0.25 * std::floor(stop / 0.25));
}

TEST_F(StopAt, NextWriteWaitsForIt)
{
    const double stop = stopBy("nextWrite");
    EXPECT_EQ(lastWrite(), stop);
    EXPECT_EQ(std::fmod(stop, 0.25), 0);
}

TEST_F(StopAt, CountsFromTheStartToo)
{
    mri.replace("system/controlDict", "stopAt endTime", "stopAt nextWrite");
    mri.run("blochFoam");
    EXPECT_EQ(mri.timesWith("M"), Times{"0.25"});

    mri.replace("system/controlDict", "stopAt nextWrite", "stopAt soon");
    const Outcome outcome = mri.attempt("blochFoam");
    EXPECT_TRUE(outcome.status == 1 && outcome.says("noWriteNow"))
        << outcome.log;
}

} // namespace
