// SPDX-License-Identifier: GPL-3.0-or-later

// Every readout of a file is accounted for, or named as having no place.

#include "PulseqScan.H"
#include "pulseqFiles.H"

using namespace oracle;
using namespace support;

namespace
{

const Triple place{3e-3, -4e-3, 0};
const Triple along{1 / PulseqWriter::view, 0, 0};
const Triple blip{0, 1 / PulseqWriter::view, 0};

class Readouts : public PulseqScan
{
protected:
    void image(const std::vector<Triple>& moments = {{}})
    {
        for (int line = -half; line < half; ++line)
        {
            for (const Triple& moment : moments)
            {
                file.shot({line, 0, moment});
            }
        }
    }

    //- One train, whose samples are all late by `delay` of their spacing
    void echoPlanar(int nNavigators, double delay = 0, double kz = 0)
    {
        const double phase = file.excite(60);
        Triple k = -half * along + Triple{0, 0, kz};
        file.block(500, k + -1 * PulseqWriter::leadIn(along));
        for (int echo = 0; echo < nNavigators + 2 * half; ++echo)
        {
            const Triple jump = echo < nNavigators    ? Triple{}
                                : echo == nNavigators ? -half * blip
                                                      : blip;
            const Triple step = (echo % 2 ? -1 : 1) * along;
            file.block(300, jump);
            file.readout(k = k + jump, step, phase, {}, delay);
            k = k + (2 * half - 1) * step;
        }
        file.block(20000, {0, 0, 2000});
    }
};

TEST_F(Readouts, OneLineOffTheGridDoesNotMakeAFinerOne)
{
    for (int line = -half; line <= half; ++line)
    {
        const double phase = file.excite(15);
        const Triple k = -half * along + (line == half ? 8.0 / 3 : line) * blip;
        file.block(500, k + -1 * PulseqWriter::leadIn(along));
        file.readout(k, along, phase);
        file.block(2000, {0, 0, 2000});
    }
    EXPECT_TRUE(isDescribedAs({"Cartesian, 24 x 24 x 1", "1 with no place"}));
}

TEST_F(Readouts, ThatComeAgainAreAveragedIfTheUserSaysSo)
{
    const std::vector<Triple> moments{{}, {0, 0, 0.5}};
    for (const int reach : {half, 4, 2})
    {
        for (int n = 0; n < 4 * reach; ++n)
        {
            file.shot({n / 2 - reach, 0, moments[n % 2]});
        }
    }
    EXPECT_TRUE(
        scan({}, {0, 0, 0.3}).says("less than half the lines of the first"));
    EXPECT_TRUE(
        scan({}, {0, 0, 0.3}, "layout { average yes; }").says("1 image(s)"));
    expectCube({}, {0, 0, 0.3});
}

TEST_F(Readouts, ASetThatLacksTheCentralLineIsNamed)
{
    for (int line = -half; line < half; ++line)
    {
        file.shot({line, 0, {}, {{"SET", 0}}});
        if (line != 0)
        {
            file.shot({line, 0, {0, 0, 0.5}, {{"SET", 1}}});
        }
    }
    EXPECT_TRUE(scan({}, {0, 0, 0.3}).says("lacks the central line"));
}

TEST_F(Readouts, SpokesInAllDirectionsShowTheCubeOnADarkGround)
{
    constexpr int nSpokes = 250;
    file.fieldOfView[2] = PulseqWriter::view;
    for (int spoke = 0; spoke < nSpokes; ++spoke)
    {
        const double z = (spoke + 0.5) / nSpokes;
        const double radius = std::sqrt(1 - z * z);
        const double turn = 2.399963 * spoke;
        const Triple step =
            (1 / PulseqWriter::view)
            * Triple{radius * std::cos(turn), radius * std::sin(turn), z};
        const double phase = file.excite(15, 0.04);
        file.block(500, -half * step + -1 * PulseqWriter::leadIn(step));
        file.readout(-half * step, step, phase);
        file.block(2000, {0, 0, 2000});
    }
    scan({}, {0, 0, 0.05});
    expectCube({}, {});
    const Volume image = readNifti(mri, images + "magnitude.nii");
    double outside = 0;
    for (int n = 0; n < 4 * half * half; ++n)
    {
        outside =
            std::max(outside, image.at(n % (2 * half), n / (2 * half), 3));
    }
    EXPECT_LT(outside, 0.08 * image.at(half, half, half));
}

TEST_F(Readouts, TooFewSpokesAreNamed)
{
    for (int spoke = 0; spoke < 5; ++spoke)
    {
        file.shot({0, 0.1 + pi * spoke / 5});
    }
    EXPECT_TRUE(scan({}, {}).says("so it has streaks"));
}

TEST_F(Readouts, OfOtherRolesAreFlaggedAndKeptOutOfTheImage)
{
    file.readout({}, {}, 0);
    for (int line = -2; line < 2; ++line)
    {
        file.shot({line, 0, {}, {{"REF", 1}}, 2});
    }
    file.shot({0, 0, {}, {{"REF", 0}, {"OFF", 1}}, 70});
    file.shot({0, 0, {}, {{"OFF", 0}, {"NAV", 1}}, 70});
    for (int line = -half; line < half; ++line)
    {
        file.shot(
            {line,
             0,
             {},
             {{"NAV", 0}, {"REF", line == 3}, {"IMA", line == 3}}});
    }
    file.readout({}, {}, file.excite(70));
    EXPECT_TRUE(isDescribedAs(
        {"4 for calibration, 2 navigators, 1 of noise, 24 of the image, 1 off",
         "one image", "!Warning"}));

    ASSERT_EQ(scan(place, {}).status, 0);
    expectCube(place, {});
    const RawHeads heads = readIsmrmrdHeads(mri);
    for (const auto& [flag, count] :
         {std::pair{19, 1}, {20, 4}, {21, 1}, {23, 2}, {27, 1}})
    {
        EXPECT_EQ(heads.count(flag), count) << flag;
    }
    EXPECT_NE(heads.xml.find("<parallelImaging>"), std::string::npos);
}

TEST_F(Readouts, WithNoLabelsAreKnownByWhatTheyRepeat)
{
    for (int line = -2; line < 2; ++line)
    {
        file.shot({line, 0, {}, {}, 2});
    }
    image();
    EXPECT_TRUE(
        isDescribedAs({"4 for calibration, 24 of the image", "one image"}));

    file = {};
    for (int line = -half; line < half; ++line)
    {
        file.shot({line});
        file.shot({0});
    }
    EXPECT_TRUE(isDescribedAs({"24 navigators, 24 of the image", "one image"}));
}

TEST_F(Readouts, WithNoPlaceAreNamed)
{
    image();
    file.shot({5});
    file.shot({6});
    file.shot({0, 0.7});
    file.rotation = {std::cos(0.5), std::sin(0.5), 0, 0};
    file.shot({0});
    EXPECT_TRUE(isDescribedAs(
        {"Cartesian, 24 x 24 x 1", "4 with no place", "2 readouts, the first",
         "number 24, are in no image: they repeat",
         "number 26, are in no image: they are no lines",
         "number 27, are in no image: their slice has another"}));
    EXPECT_TRUE(isDescribedAs(
        {"24 of the image, 4 off", "!Warning"}, "layout { off (24 27); }"));
    EXPECT_TRUE(isDescribedAs({"0 up to 27"}, "layout { off (24 28); }"));
}

TEST_F(Readouts, AreLaidOutAsTheDictionarySays)
{
    file.fieldOfView = {};
    for (int line = -half; line < half; line += 2)
    {
        file.shot({line});
        file.shot({line, 0, {0, 0, 1}});
    }
    EXPECT_TRUE(isDescribedAs(
        {"12 x 12 x 1, cut from readouts of 24", "0.5 m/s, slice"}));
    EXPECT_TRUE(isDescribedAs(
        {"24 x 32 x 1", "0 5 0 mm", "2 repetitions", "!venc"},
        "layout { fieldOfView (0.048 0.048 0.006); matrix (24 32); centre (0 "
        "0.005 0); sets (0); }"));
    EXPECT_TRUE(isDescribedAs(
        {"gives 8 on an axis where the readouts need 12"},
        "layout { matrix (24 8); }"));
}

TEST_F(Readouts, OfHalfPulsesAndEchoTrainsEncodeNoVelocity)
{
    for (int line = -half; line < half; ++line)
    {
        for (const double sign : {1, -1})
        {
            const double phase =
                file.excite(10, sign * PulseqWriter::thickness);
            const Triple from = -half * along + line * blip;
            file.block(500, from + -1 * PulseqWriter::leadIn(along));
            file.readout(from, along, phase);
        }
    }
    EXPECT_TRUE(isDescribedAs({"2 averages", "!venc"}));

    file = {};
    for (int partition = -2; partition < 2; ++partition)
    {
        echoPlanar(3, 0, partition / PulseqWriter::thickness);
    }
    EXPECT_TRUE(
        isDescribedAs({"24 x 24 x 4", "12 navigators", "one image", "!venc"}));
}

TEST_F(Readouts, OfAnEchoTrainAreCorrectedByItsNavigators)
{
    tissue = {0.5, 0.1, 15};
    const auto ghost = [&](int nNavigators, double delay)
    {
        file = {};
        echoPlanar(nNavigators, delay);
        EXPECT_EQ(scan({0.014, 0, 0}, {}).status, 0);
        const Volume image = readNifti(mri, images + "magnitude.nii");
        return image.at(19, 0) / image.at(19, 12);
    };

    // The cube's edges ring that far even with no delay
    const double ringing = ghost(0, 0);
    EXPECT_GT(ghost(0, 0.04), ringing + 0.02);
    EXPECT_NEAR(ghost(3, 0.04), ringing, 3e-3);
    EXPECT_EQ(readIsmrmrdHeads(mri).count(24), 3);
}

TEST_F(Readouts, OfAShiftedSlabAreInPlace)
{
    file.centre = {0.01, -0.015, 0.031};
    file.fieldOfView[2] = 0.016;
    for (int n = 0; n < 8 * 2 * half; ++n)
    {
        file.shot({n / 8 - half, 0, {}, {}, 15, n % 8 - 4, 8});
    }
    const Outcome outcome = scan(file.centre + place, {});
    EXPECT_FALSE(outcome.says("receiver's phase")) << outcome.log;
    expectCube(file.centre + place, {});
}

TEST_F(Readouts, ShiftedByOverHalfTheViewAreInPlaceOrSaidToBeFolded)
{
    const Triple centre{0, 0.04, 0};
    file.centre = centre;
    image();
    EXPECT_TRUE(scan(centre + place, {}).says("lies beside the mesh"));
    scan(centre + place, {}, "layout { centre (0 0.04 0); }");
    expectCube(centre + place, {});

    file = {};
    file.centre = centre;
    file.cutsPhases = false;
    image();
    scan(centre + place, {});
    expectCube(centre + place, {});
}

TEST_F(Readouts, WhoseReceiverIgnoresThePulsesAreMended)
{
    for (int line = -half; line < half; ++line)
    {
        file.excite(10);
        const Triple from = -half * along + line * blip;
        file.block(500, from + -1 * PulseqWriter::leadIn(along));
        file.readout(from, along, 0);
        file.block(20000);
    }
    EXPECT_TRUE(scan(place, {}).says("receiver's phase does not follow"));
    expectCube(place, {});
}

TEST_F(Readouts, FollowPulsesOfUndefinedUse)
{
    tissue = {0.01, 0.01};
    for (int line = -half; line < half; ++line)
    {
        const double phase = file.excite(90, PulseqWriter::thickness, 'u');
        const Triple from = -half * along + line * blip;
        file.block(500, PulseqWriter::leadIn(along) + -1 * from);
        file.hardPulse(180, phase + pi / 2, 'u');
        file.readout(from, along, phase);
        file.block(100000);
    }
    EXPECT_FALSE(scan(place, {}).says("receiver's phase"));
    expectCube(place, {});
}

TEST_F(Readouts, WithSeveralVencsUnwrapEachOther)
{
    image({{0, 0, 2}, {0, 0, 0}, {0, 0, 0.5}});
    EXPECT_FALSE(scan(place, {0, 0, 0.7}).says("aliased"));
    expectCube(place, {0, 0, 0.7});
}

TEST(Dialects, ShimColumnsThatAreUnusedAreRead)
{
    const Scratch folder;
    std::string text = gradientEchoFile(14);
    const std::size_t end = text.find("\n\n[TRAP]");
    folder.write("a.seq", text.insert(end, " 0 0"));
    EXPECT_TRUE(folder.run("blochSequence -file a.seq").says("0.5 m/s, slice"));
    folder.write("a.seq", text.replace(end, 4, " 1 2"));
    EXPECT_TRUE(
        folder.attempt("blochSequence -file a.seq").says("parallel transmit"));
}

TEST_F(Readouts, AreStoredAsOtherProgramsExpectOnRequest)
{
    for (const double height : {-3e-3, 3e-3})
    {
        file.centre[2] = height;
        image();
    }
    ASSERT_EQ(scan(place, {}, "period 0.1;").status, 0);
    const std::string name = images + "magnitude_slice1_echo0.nii";
    const Volume asRas = readNifti(mri, name);
    const std::string folded = mri.read("postProcessing/mri/kspace.cfl");
    EXPECT_NE(
        mri.read("postProcessing/mri/kspace.hdr")
            .find("24 24 1 1 1 1 1 1 1 1 2 \n"),
        std::string::npos);

    // Echoes come 3.55 ms into repetitions of 7.88 ms, and a tick is 2.5 ms
    EXPECT_EQ(readIsmrmrdHeads(mri).physiologyTicks.at(14), 5U);

    mri.replace(
        "constant/mriProperties", "spins",
        "output { niftiAxes LPS; cflDimensions separate; } spins");
    mri.run("blochFoam; blochRecon");
    EXPECT_LT(
        largestDifference(
            {readNifti(mri, name).position({1, 2, 0})},
            {{-asRas.position({1, 2, 0})[0], -asRas.position({1, 2, 0})[1],
              3e-3}}),
        1e-7);
    EXPECT_NE(
        mri.read("postProcessing/mri/kspace.hdr")
            .find("24 24 1 1 1 1 1 1 1 1 1 1 1 2 \n"),
        std::string::npos);
    EXPECT_TRUE(mri.read("postProcessing/mri/kspace.cfl") == folded);

    writeVectors(
        mri, "0/B1", cellCentres(mri),
        [](const Triple&) {
            return Triple{1, 1, 0};
        });
    EXPECT_TRUE(mri.attempt("blochFoam").says("it holds a List<vector>"));
}

} // namespace
