// SPDX-License-Identifier: GPL-3.0-or-later

// The Pulseq reader, on files that the tests write.

#include "Bench.H"
#include "Error.H"
#include "Folder.H"
#include "SequenceSummary.H"
#include "pulseq.H"
#include "pulseqFiles.H"

#include <gtest/gtest.h>

#include <random>

using namespace mri;
using support::cat;

namespace
{

constexpr double hertzPerTesla = oracle::gyromagnetic / (2 * oracle::pi);

std::set<std::string> warnings;

Sequence read(const std::string& contents, const PulseqSettings& settings = {})
{
    warnings.clear();
    return readPulseq(contents, "x.seq", settings, warnings);
}

std::string format15(const std::string& sections)
{
    return "[VERSION]\nmajor 1\nminor 5\nrevision "
           "1\n[DEFINITIONS]\nAdcRasterTime 1e-7\nBlockDurationRaster "
           "1e-5\nGradientRasterTime 1e-5\nRadiofrequencyRasterTime 1e-6\n"
           + sections;
}

//- A block pulse of 1 ms, as two vertices
const char* const blockShapes =
    "[SHAPES]\nshape_id 1\nnum_samples 2\n1\n1\nshape_id 2\nnum_samples "
    "2\n0\n0\nshape_id 3\nnum_samples 2\n0\n1000\n";

void expectRefusal(
    const std::string& contents, const char* words,
    const PulseqSettings& settings = {})
{
    try
    {
        read(contents, settings);
        ADD_FAILURE() << "no error for: " << words;
    }
    catch (const Error& error)
    {
        EXPECT_PRED_FORMAT2(testing::IsSubstring, words, error.what());
    }
}

TEST(Pulseq, EveryFormatGivesTheSameScan)
{
    for (const int version : {12, 13, 14, 15})
    {
        const Sequence sequence = read(support::gradientEchoFile(version));
        EXPECT_NEAR(sequence.duration(), 32 * 5.14e-3, 1e-12) << version;
        EXPECT_NEAR(
            sequence[0].pulse->flipAngle(), 10 * oracle::pi / 180, 1e-6);
        int shot = 0;
        forEachAcquisition(
            sequence,
            [&](const Acquisition& readout)
            {
                const int line = shot / 2;
                EXPECT_NEAR(readout.time(0), shot * 5.14e-3 + 3.31e-3, 1e-12);
                EXPECT_LT(
                    mag(readout.k(0)
                        - Vec3{-15.5 / 0.064, (7 - line) / 0.032, 0}),
                    1e-6)
                    << version;
                ++shot;
            });
        EXPECT_EQ(shot, 32);
    }
}

TEST(Pulseq, OffsetsInPpmFindFatAndTheReceiverFollowsIt)
{
    // Both phases are 1 rad, and the receiver's has run on for 1 ms
    const double fat = -3.4 * 3 * hertzPerTesla * 1e-6;
    PulseqSettings settings;
    settings.fieldStrength = 3;
    support::Bench b(support::column(1e-3, 1), {}, {1e20, 1e20, fat});
    b.sequence = read(
        format15(
            cat("[BLOCKS]\n1 100 1 0 0 0 0 0\n2 400 0 0 0 0 1 0\n[RF]\n1 250 1 "
                "2 3 500 0 -3.4 0 0 1 e\n[ADC]\n1 4 1e6 0 -3.4 ",
                -2 * oracle::pi * 3.4e-3, " 0 1 4\n", blockShapes,
                "shape_id 4\nnum_samples 4\n0\n0\n0\n0.5\n")),
        settings);
    const std::complex<double> tipped(0, 1e-9);
    EXPECT_LT(
        oracle::relativeError(
            b.run().signal,
            {tipped, tipped, tipped, tipped * std::polar(1.0, 0.5)}),
        1e-8);
}

TEST(Pulseq, ShapedGradients)
{
    // A sampled triangle, an oversampled one, and one given by its vertices
    const Sequence sequence = read(
        format15("[BLOCKS]\n1 10 0 1 2 3 0 0\n[GRADIENTS]\n1 1e5 0 0 1 0 0\n2 "
                 "1e5 0 0 2 -1 10\n3 1e5 0 0 3 4 0\n[SHAPES]\n"
                 "shape_id 1\nnum_samples 4\n0.25\n0.75\n0.75\n0.25\nshape_id "
                 "2\nnum_samples 3\n0.5\n1\n0.5\nshape_id 3\nnum_samples "
                 "3\n0\n1\n0\nshape_id 4\nnum_samples 3\n0\n2\n9\n"));
    EXPECT_LT(mag(sequence[0].k({}, 1e-4) - Vec3{2, 1, 4.5}), 1e-12);
    EXPECT_LT(
        mag(hertzPerTesla * sequence[0].gradient.at(2e-5).value
            - Vec3{1e5, 1e5, 1e5}),
        1e-6);
}

const char* const withExtensions =
    "[BLOCKS]\n1 10 0 0 0 0 0 1\n2 10 0 1 0 0 1 2\n3 10 0 0 0 0 0 5\n4 10 0 1 "
    "0 0 1 3\n[TRAP]\n1 1e5 10 80 10 0\n[ADC]\n1 1 1000 0 0 0 0 0 0\n"
    "[EXTENSIONS]\n1 7 1 0\n2 8 1 3\n3 6 1 4\n4 5 1 0\n5 9 1 6\n6 4 1 0\n"
    "extension DELAYS 7\n1 0 -200 2 TE\nextension ROTATIONS 8\n1 1 0 0 "
    "1\nextension LABELINC 6\n1 2 PHS\nextension LABELSET 5\n1 3 PHS\n"
    "extension TRIGGERS 9\n1 2 1 0 100\nextension NOVEL 4\n1 what ever\n";

TEST(Pulseq, Extensions)
{
    Sequence sequence = read(format15(withExtensions));
    EXPECT_NEAR(sequence.duration(), 4e-4, 1e-15);
    EXPECT_EQ(warnings.size(), 2U);
    EXPECT_LT(mag(sequence[1].k({}, 1e-4) - Vec3{0, 9, 0}), 1e-12);
    EXPECT_LT(mag(sequence[3].k({}, 1e-4) - Vec3{9, 0, 0}), 1e-12);
    EXPECT_EQ(sequence[1].readout->counters.cardiacPhase, 5);

    PulseqSettings settings;
    settings.softDelays["TE"] = 3e-3;
    EXPECT_NEAR(
        read(format15(withExtensions), settings).duration(), 1.3e-3 + 3e-4,
        1e-15);
    settings.period = 0.8;
    EXPECT_NEAR(
        read(format15(withExtensions), settings).duration(), 0.8 + 2e-4, 1e-12);

    settings.softDelays["TE"] = 1e-4;
    expectRefusal(format15(withExtensions), "its limit is 0.0004 s", settings);
    settings.softDelays = {{"TR", 1}};
    expectRefusal(format15(withExtensions), "the file has: TE", settings);
    expectRefusal(
        format15(cat("RequiredExtensions NOVEL\n", withExtensions)),
        "line 10: the required extension NOVEL");
}

TEST(Pulseq, RefusalsNameTheLine)
{
    const std::string pulse =
        "[BLOCKS]\n1 100 1 0 0 0 0 0\n[RF]\n1 250 1 2 3 500 0 0 0 0 0 e\n";
    EXPECT_NO_THROW(read(format15(pulse + blockShapes)));
    const auto changed = [&](const std::string& from, const std::string& to)
    {
        std::string contents = format15(pulse + blockShapes);
        return contents.replace(contents.find(from), from.size(), to);
    };
    expectRefusal(
        changed("0\n1000", "1000\n0"),
        "line 13: the pulse's times run backwards, as those of parallel "
        "transmit");
    expectRefusal(changed("1 100 1", "1 99 1"), "line 11: an event ends at");
    expectRefusal(
        changed("1 100 1", "1 100 2"), "line 11: there is no row 2 in [RF]");
    expectRefusal(
        changed("250", "250,5"),
        "line 13: '250,5' must be a number, with a decimal point");
    expectRefusal(
        changed("minor 5", "minor 4"), "line 13: a row of [RF] has 8 numbers");
    expectRefusal(changed("minor 5", "minor 6"), "formats 1.2 to 1.5");
    expectRefusal(
        changed("num_samples 2", "num_samples 2e9"), "num_samples must be");
    expectRefusal(changed("0\n1000\n", "0\n"), "is the file cut short?");
    expectRefusal(
        changed(
            "0 0\n[RF]", "0 1\n[EXTENSIONS]\n1 2 1 0\nextension RF_SHIMS 2\n1 "
                         "2 1 0 1 0\n[RF]"),
        "line 15: RF_SHIMS");
    expectRefusal(
        changed("0 0\n[RF]", "0 1\n[EXTENSIONS]\n1 2 1 1\nextension X 2\n[RF]"),
        "runs in a circle");
}

TEST(Pulseq, DamagedFilesAreReadOrRefusedButNeverCrash)
{
    std::mt19937 random(11);
    const char* const replacements[] = {"",    "0", "-1", "2",  "1e9",
                                        "0.5", "x", "\n", "1 1"};
    int nRefused = 0;
    for (int trial = 0; trial < 3000; ++trial)
    {
        std::string contents =
            trial % 10 ? format15(withExtensions)
                       : support::gradientEchoFile(12 + trial / 10 % 4);
        const std::size_t begin =
            contents.find_first_of(" \n", random() % contents.size()) + 1;
        contents.replace(
            begin, contents.find_first_of(" \n", begin) - begin,
            replacements[random() % std::size(replacements)]);
        try
        {
            EXPECT_TRUE(std::isfinite(read(contents).duration()));
        }
        catch (const Error&)
        {
            ++nRefused;
        }
    }
    EXPECT_GT(nRefused, 1000);
}

} // namespace
