// SPDX-License-Identifier: GPL-3.0-or-later

// A checkpoint resumes on any back end, and only the run that wrote it.

#include "Checkpoint.H"
#include "Error.H"
#include "busyBench.H"
#include "foamCases.H"

#include <gtest/gtest.h>

using namespace oracle;
using namespace support;

namespace
{

TEST(Checkpoint, MovesBetweenBackEndsInTheMiddleOfAPulse)
{
    const Scratch folder;
    const std::string path = folder.path() / "checkpoint";
    expectSameAsCpu(
        [&](Bench& b)
        {
            auto first = b.start();
            const double inAPulse =
                b.sequence.duration() > 8.3e-3 ? 8.3e-3 : 1.9e-3;
            while (first->time() < inAPulse)
            {
                first->step(mri::unlimited, b);
            }
            mri::Checkpoint::write(path, *first, 42);
            first.reset();

            b.backend = mri::makeThrustHostBackend();
            const auto second = b.start();
            EXPECT_EQ(mri::Checkpoint::read(path, *second), 42U);
            b.finish(*second);
        });
}

TEST(Checkpoint, RefusesDamageAndOtherRuns)
{
    const Scratch folder;
    const std::string path = folder.path() / "checkpoint";
    const auto b = busyBench(0);
    mri::Checkpoint::write(path, *b->start(), 0);
    const std::string intact = folder.read("checkpoint");
    const auto expectRefusal =
        [&](const std::string& contents, const char* words)
    {
        folder.write("checkpoint", contents);
        try
        {
            mri::Checkpoint::read(path, *b->start());
            ADD_FAILURE() << "no error for: " << words;
        }
        catch (const mri::Error& error)
        {
            EXPECT_PRED_FORMAT2(testing::IsSubstring, words, error.what());
        }
    };
    expectRefusal(intact.substr(0, intact.size() - 100), "cut short");
    expectRefusal(
        std::string(intact).replace(intact.size() / 2, 4, "oops"), "damaged");
    expectRefusal(
        std::string(intact).replace(intact.find('\n') + 1, 1, "9"),
        "format version 9");
    b->spins.T1.uniform = 1.01;
    expectRefusal(intact, "spins");
    b->sequence = toSequence(shortScan(5));
    expectRefusal(intact, "sequence");
}

} // namespace
