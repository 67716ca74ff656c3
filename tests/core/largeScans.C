// SPDX-License-Identifier: GPL-3.0-or-later

// What large scans need: fewer lines, and a binary store.

#include "Bench.H"
#include "Error.H"
#include "Folder.H"
#include "Sampling.H"
#include "SignalFile.H"

#include <gtest/gtest.h>

using namespace support;

namespace
{

using Lines = std::vector<std::array<mri::Index, 2>>;

TEST(Sampling, RegularWithCalibrationAndPartialFourier)
{
    mri::Sampling sampling;
    sampling.steps = {3, 1};
    sampling.calibration = {4, 0};
    sampling.partialFourier = {0.75, 1};
    EXPECT_EQ(
        sampling.lines({16, 1}),
        (Lines{{2, 0}, {5, 0}, {6, 0}, {7, 0}, {8, 0}, {9, 0}, {11, 0}}));
}

TEST(Sampling, ADrawIsSeededAndDenserNearTheCentre)
{
    mri::Sampling sampling;
    sampling.acceleration = 4;
    sampling.calibration = {6, 4};
    const Lines lines = sampling.lines({64, 32});
    const auto countWithin = [&](int lineReach, int partitionReach)
    {
        return std::count_if(
            lines.begin(), lines.end(),
            [&](const auto& line)
            {
                return std::abs(line[0] - 31.5) < lineReach
                       && std::abs(line[1] - 15.5) < partitionReach;
            });
    };
    EXPECT_EQ(lines.size(), 512U);
    EXPECT_EQ(countWithin(3, 2), 24);

    // An even draw would put 128 in this quarter
    EXPECT_GT(countWithin(16, 8), 200);
    EXPECT_EQ(sampling.lines({64, 32}), lines);
    sampling.seed = 2;
    EXPECT_NE(sampling.lines({64, 32}), lines);
    sampling.acceleration = 200;
    EXPECT_THROW(sampling.lines({64, 32}), mri::Error);
}

TEST(BinarySignal, KeepsWholeReadoutsThroughAKillAndAResumption)
{
    const Scratch folder;
    const std::string path = folder.path() / "signal.bin";
    const mri::Sequence sequence =
        toSequence({oracle::lobe({}, 1e-3, 2), oracle::lobe({}, 1e-3, 2)});
    const auto write = [](mri::SignalFile& file, double number)
    {
        const std::array<mri::Complex, 2> values{{{number, 1}, {number, 2}}};
        mri::Sample sample;
        sample.values = values.data();
        sample.nCoils = 2;
        file.take(sample);
    };
    const auto read = [&](mri::Index nCoils)
    {
        oracle::Signal all;
        mri::readSignal(
            path, sequence, nCoils,
            [&](const mri::Acquisition&, const oracle::Signal& values)
            { all.insert(all.end(), values.begin(), values.end()); });
        return all;
    };

    std::uint64_t kept = 0;
    {
        mri::SignalFile file(path, 0);
        write(file, 1);
        write(file, 2);
        kept = file.commit();
        write(file, 99);
    }
    EXPECT_EQ(read(2), (oracle::Signal{{1, 1}, {2, 1}, {1, 2}, {2, 2}}));
    mri::SignalFile file(path, kept);
    write(file, 3);
    write(file, 4);
    EXPECT_EQ(file.commit(), 19U + 8 * 8);
    EXPECT_EQ(
        read(2),
        (oracle::Signal{
            {1, 1}, {2, 1}, {1, 2}, {2, 2}, {3, 1}, {4, 1}, {3, 2}, {4, 2}}));
    EXPECT_THROW(read(1), mri::Error);
}

} // namespace
