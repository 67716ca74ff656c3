// SPDX-License-Identifier: GPL-3.0-or-later

// Files that once crashed a reader, exhausted memory or were misread.

#include "Checkpoint.H"
#include "Error.H"
#include "Folder.H"
#include "SignalFile.H"
#include "checkpointFiles.H"
#include "pulseq.H"

#include <gtest/gtest.h>

#include <cfenv>

using support::cat;

namespace
{

//- The message of a refusal, or "accepted". OpenFOAM's programs trap the
//  arithmetic that this looks for, and would end with no message.
std::string verdictOn(const std::function<void()>& reading)
{
    std::string verdict = "accepted";
    std::feclearexcept(FE_ALL_EXCEPT);
    try
    {
        reading();
    }
    catch (const mri::Error& error)
    {
        verdict = error.what();
    }
    return std::fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW)
               ? "trapped"
               : verdict;
}

mri::Sequence pulseqOf(const std::string& sections)
{
    std::set<std::string> warnings;
    return mri::readPulseq(
        "[VERSION]\nmajor 1\nminor 5\n[DEFINITIONS]\nBlockDurationRaster "
        "1e-5\nGradientRasterTime 1e-5\nRadiofrequencyRasterTime 1e-6\n"
            + sections,
        "x.seq", {}, warnings);
}

std::string onesAsShape(int id, int length)
{
    return cat(
        "shape_id ", id, "\nnum_samples ", length, "\n1\n0\n0\n", length - 3,
        '\n');
}

TEST(DamagedPulseq, NumbersThatAreNotFinite)
{
    for (const char* word : {"nan", "-inf", "1e999"})
    {
        EXPECT_EQ(
            verdictOn([&] { pulseqOf(cat("[TRAP]\n1 ", word, " 1 1 1 0")); }),
            cat("x.seq, line 9: '", word, "' must be a number"));
    }
}

TEST(DamagedPulseq, ARampOfNearlyNoLengthIsAJump)
{
    const mri::Sequence sequence =
        pulseqOf("[BLOCKS]\n1 10 0 1 0 0 0 0\n[TRAP]\n1 1e5 1e-310 80 10 0");
    EXPECT_NEAR(sequence[0].k({}, 1e-4).x, 8.5, 1e-12);
}

TEST(DamagedPulseq, AFewLinesCannotFillTheMemory)
{
    std::string pulses = "[BLOCKS]\n1 1 0 0 0 0 0 0\n[RF]\n";
    std::string shapes = "[SHAPES]\n";
    for (int i = 0; i < 15 * 15; ++i)
    {
        pulses += cat(
            i + 1, " 9 ", 1 + i / 15, ' ', 1 + i % 15, " 0 0 0 0 0 0 0 e\n");
        shapes += i < 15 ? onesAsShape(i + 1, 100'000) : "";
    }
    EXPECT_EQ(
        verdictOn([&] { pulseqOf(pulses + shapes); }),
        "x.seq, line 211: the pulses have more than the 2e+07 samples that are "
        "allowed");

    const std::string twice =
        "[BLOCKS]\n1 2000 1 0 0 0 1 0\n2 2000 1 0 0 0 1 0\n";
    const std::string pulse =
        "[RF]\n1 9 1 0 0 0 0 0 0 0 0 e\n[SHAPES]\n" + onesAsShape(1, 10);
    EXPECT_PRED_FORMAT2(
        testing::IsSubstring, "line 11: the gradients, and the readouts",
        verdictOn(
            [&]
            {
                pulseqOf(
                    twice + "3 2000 1 0 0 0 1 0\n[ADC]\n1 7e6 1 0 0 0 0 0 0\n"
                    + pulse);
            }));

    const mri::Sequence shaped =
        pulseqOf(twice + "[ADC]\n1 10 1000 0 0 0 0 0 1\n" + pulse);
    EXPECT_EQ(shaped[0].readout->phaseShape, shaped[1].readout->phaseShape);
    EXPECT_EQ(shaped[1].readout->receiverPhase(9), -1);
}

TEST(DamagedSignal, OnlyWholeFiniteNumbersAreRead)
{
    const support::Scratch folder;
    const std::string path = folder.path() / "signal.csv";
    mri::Complex value;
    const auto verdict = [&](const std::string& row)
    {
        folder.write("signal.csv", "title\n" + row + '\n');
        value = 0;
        return verdictOn(
            [&]
            {
                mri::readSignal(
                    path, support::toSequence({{1e-3, {}, 0, 0, 0, 1}}), 1,
                    [&](const auto&, const auto& values)
                    { value = values.at(0); });
            });
    };
    for (const char* row :
         {"0.0005,0,0,0,0,0,0,1.5,-2", "5E-04, 0,0,0,0,0,0,\t+1.5,-2 \r",
          "0.0005,0,0,0,0,0,0,1.5,-2,a note"})
    {
        EXPECT_EQ(verdict(row), "accepted");
        EXPECT_EQ(value, mri::Complex(1.5, -2));
    }
    for (const char* row :
         {"0.0005,0,0,0,0,0,0,nan,1", "0.0005,0,0,0,0,0,0,1,1e99",
          "0.0005,0,0,0,0,0,0,1,1e999", "nan,0,0,0,0,0,0,1,1",
          "0.0005,0,0,0,1e200,0,0,1,1", "0.0005,0,0,0,0,0,0,1,2.5x-10",
          "0.0005,0,0,0,0,0,0,1"})
    {
        EXPECT_PRED_FORMAT2(
            testing::IsSubstring, "line 2 of " + path + " must be nine numbers",
            verdict(row));
    }
}

TEST(DamagedSignal, NotANumberIsNeverWritten)
{
    const support::Scratch folder;
    mri::SignalFile file(folder.path() / "signal.csv", 0);
    const std::uint64_t before = file.commit();
    const mri::Complex value(1, NAN);
    mri::Sample sample;
    sample.values = &value;
    EXPECT_PRED_FORMAT2(
        testing::IsSubstring, "the signal is (1,nan)",
        verdictOn([&] { file.take(sample); }));
    EXPECT_EQ(file.commit(), before);
}

TEST(DamagedCheckpoint, RightChecksumsDoNotExcuseImpossibleContents)
{
    using Layout = support::CheckpointLayout;
    const support::Scratch folder;
    const std::string path = folder.path() / "checkpoint";
    const auto bench = support::smallRun();
    const auto simulation = bench->start();
    simulation->advanceTo(2.5e-3, *bench);
    mri::Checkpoint::write(path, *simulation, 0);
    const std::string intact = folder.read("checkpoint");

    const auto verdict = [&](std::size_t place, auto value)
    {
        std::string contents = intact;
        std::memcpy(&contents.at(place), &value, sizeof(value));
        folder.write("checkpoint", support::resealed(contents));
        return verdictOn([&] { mri::Checkpoint::read(path, *bench->start()); });
    };
    const auto expectDamaged = [&](std::size_t place, auto value)
    {
        EXPECT_PRED_FORMAT2(
            testing::IsSubstring, "is damaged", verdict(place, value))
            << value << " at " << place;
    };

    // Another count of steps is harmless, which shows that resealing works
    EXPECT_EQ(verdict(Layout::doubles + 16, 77.0), "accepted");
    for (const std::size_t place : {0, 4, 8, 12})
    {
        expectDamaged(Layout::integers + place, -2);
    }
    expectDamaged(Layout::integers, 7);
    expectDamaged(Layout::integers + 12, 0);
    expectDamaged(Layout::doubles, 1e-3);
    expectDamaged(Layout::doubles + 8, 1.0);
    expectDamaged(Layout::carriers, 1.0);
    EXPECT_PRED_FORMAT2(
        testing::IsSubstring, "holds 3999999999 coherence states",
        verdict(Layout::integers + 12, 2'000'000'000));

    const std::size_t signalBytes = Layout::doubles + 14 * sizeof(double);
    for (std::size_t place = Layout::doubles; place < intact.size() - 8;
         place += 8)
    {
        if (place != signalBytes && place != Layout::firstChecksum)
        {
            expectDamaged(place, std::numeric_limits<double>::signaling_NaN());
            expectDamaged(place, 1e300);
        }
    }
}

} // namespace
