// SPDX-License-Identifier: GPL-3.0-or-later

// From a sequence to an image, in every format.

#include "foamCases.H"
#include "imageReaders.H"
#include "pulseqFiles.H"

#include <gtest/gtest.h>

using namespace oracle;
using namespace support;

namespace
{

const char* const properties = "constant/mriProperties";
const std::string images = "postProcessing/mri/images/";

//- So short a T1 that every repetition starts relaxed
const Tissue quick{2e-3, 2e-3};

double distance(const Triple& a, const Triple& b)
{
    return std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}

//- A bright ball, and a dim one in another quadrant, in an oblique slice
class Phantom : public testing::Test
{
protected:
    Scratch folder;

    static Triple inSlice(double read, double phase)
    {
        return {
            1e-3 + (2 * read - 2 * phase) / 3, -1e-3 + (2 * read + phase) / 3,
            5e-4 + (read + 2 * phase) / 3};
    }

    const Triple bright = inSlice(5e-3, 2e-3);

    void scan(const std::string& entries)
    {
        makeMesh(folder, {{0.02, 0.02, 0.016}, {25, 25, 20}});
        writeScalars(
            folder, "0/M0", cellCentres(folder),
            [&](const Triple& r)
            {
                return std::exp(-std::pow(distance(r, bright) / 2e-3, 2))
                       + 0.3
                             * std::exp(-std::pow(
                                 distance(r, inSlice(-3e-3, 4e-3)) / 2e-3, 2));
            });
        writeMri(
            folder,
            "geometry { centre (1e-3 -1e-3 5e-4); read (2 2 1); phase (-2 1 "
            "2); }\nflipAngle 20; sliceThickness 0.008; fieldOfView 0.024; "
            "spoilerCycles 4; TR 0.02;"
                + entries,
            quick, "type none;");
        folder.run("blochFoam; blochRecon");
    }

    void expectInPlace(const Volume& volume, const char* format) const
    {
        EXPECT_LT(
            distance(volume.position(volume.centroid(0.5, 1)), bright), 3e-4)
            << format;
    }
};

TEST_F(Phantom, LandsInTheRightPlaceInEveryFormat)
{
    scan("type flash; matrix 24;");
    expectInPlace(readNifti(folder, images + "magnitude.nii"), "NIfTI");
    expectInPlace(
        readVti(folder, images + "image_000.vti", "magnitude"), "VTK");

    const Folder raw = folder / "postProcessing/mri";
    raw.run("ismrmrd_recon_cartesian_2d raw.h5; bart fft -i 3 kspace fromBart");
    expectInPlace(readIsmrmrdImage(raw, "raw.h5"), "ISMRMRD");
    EXPECT_LT(
        distance(
            readCfl(raw, "fromBart").centroid(0.5, 1), {12 + 5, 12 + 2, 0}),
        0.3);

    const Volume png = readPng(folder, images + "magnitude_000.png");
    const Triple pixel = png.centroid(0.5, 1);
    EXPECT_LT(
        distance(
            {24 * pixel[0] / png.size[0], 24 * pixel[1] / png.size[1], 0},
            {12.5 + 5, 12.5 + 2, 0}),
        0.3);
}

TEST_F(Phantom, RadialThroughBartMatchesCartesian)
{
    scan("type flash; matrix 24;");
    const Volume cartesian = readNifti(folder, images + "magnitude.nii");
    scan("type flash; matrix 24; trajectory radial; spokes 39;");
    const Volume radial = readNifti(folder, images + "magnitude.nii");
    expectInPlace(radial, "radial");
    EXPECT_NEAR(radial.at(17, 14) / cartesian.at(17, 14), 1, 0.05);
    EXPECT_TRUE(folder.has("postProcessing/mri/trajectory.cfl"));
}

TEST_F(Phantom, ASlabInThreeDimensions)
{
    scan("type phaseContrast; venc 3; matrix (16 16 4); ");
    const Volume volume = readNifti(folder, images + "magnitude.nii");
    EXPECT_EQ(volume.size[2], 4);
    EXPECT_LT(distance(volume.position(volume.centroid(0.5, 1)), bright), 6e-4);
}

//- Blood in a square duct, 8 mm wide
class Duct : public testing::Test
{
protected:
    Scratch folder;

    void SetUp() override
    {
        makeMesh(folder, {{8e-3, 8e-3, 0.016}, {8, 8, 20}});
    }

    void add(const std::string& entries)
    {
        folder.replace(properties, "spins", entries + "\nspins");
    }

    static std::string flash()
    {
        return "type flash; flipAngle 30; sliceThickness 0.006; fieldOfView "
               "0.024; matrix 24; spoilerCycles 4; TR 0.02; TE 0.002;";
    }

    Volume magnitude()
    {
        folder.run("blochFoam; blochRecon");
        return readNifti(folder, images + "magnitude.nii");
    }
};

TEST_F(Duct, VelocityHasTheRightSignOnEachAxis)
{
    writeMri(
        folder,
        "type phaseContrast; encoding all; venc 0.4; flipAngle 10; "
        "sliceThickness 0.005; fieldOfView 0.016; matrix 12; dummies 16;\n"
        "geometry { read (0 1 0); phase (-1 0 0); }",
        {1.5, 0.2}, "type uniform; U (0.05 0.1 -0.3);", "scheme linearUpwind;");
    folder.run("blochFoam; blochRecon");
    for (const auto& [axis, speed] :
         {std::pair{"read", 0.1}, {"phase", -0.05}, {"slice", -0.3}})
    {
        EXPECT_NEAR(
            readNifti(folder, images + cat("velocity_", axis, ".nii")).at(6, 6),
            speed, 3e-3)
            << axis;
        EXPECT_NEAR(
            readNifti(folder, images + cat("cfd_", axis, ".nii")).at(6, 6),
            speed, 1e-6)
            << axis;
    }
    const Volume vectors =
        readVti(folder, images + "image_000.vti", "velocity");
    const double* centre = &vectors.values.at(3 * (6 + 12 * 6));
    EXPECT_LT(
        distance({centre[0], centre[1], centre[2]}, {0.05, 0.1, -0.3}), 5e-3);

    const std::vector<double> row = folder.table(images + "flow.csv").at(0);
    EXPECT_NEAR(row[5] / (-0.3 * 64e-6), 1, 0.02);
    EXPECT_NEAR(row[6] / (-0.3 * 64e-6), 1, 2e-3);
    EXPECT_EQ(row[11], 0);

    folder.replace("constant/sequenceDict", "venc 0.4", "venc 0.25");
    EXPECT_TRUE(folder.run("blochFoam; blochRecon").says("voxels aliased"));
    EXPECT_EQ(readNifti(folder, images + "aliased.nii").at(6, 6), 1);
}

TEST_F(Duct, ACineFollowsTheCycle)
{
    writeMri(
        folder,
        "type phaseContrast; venc 0.5; cardiacPhases 4; linesPerBeat 2; "
        "flipAngle 10; sliceThickness 0.005; fieldOfView 0.016; matrix 8; "
        "dummies 12;",
        {1.5, 0.2},
        "type uniform; period 0.2; U table ((0 (0 0 0.1)) (0.1 (0 0 0.3)) (0.2 "
        "(0 0 0.1)));");
    folder.run("blochFoam; blochRecon");
    const auto rows = folder.table(images + "flow.csv");
    ASSERT_EQ(rows.size(), 4U);
    for (const std::vector<double>& row : rows)
    {
        const double exact = 64e-6 * (0.3 - 2 * std::abs(row[4] - 0.1));
        EXPECT_NEAR(row[4], 0.05 * row[3], 0.02);
        EXPECT_NEAR(row[6] / exact, 1, 0.01);
        EXPECT_NEAR(row[5] / exact, 1, 0.05);
    }
}

TEST_F(Duct, APulseqFileWithNoLabelsAndAShiftedView)
{
    folder.write("constant/pc.seq", gradientEchoFile(13, 3e-3));
    writeMri(
        folder, "type pulseq; file \"pc.seq\";", {1.5, 0.02},
        "type uniform; U (0 0 0.2);");
    EXPECT_TRUE(folder.run("blochSequence").says("0.5 m/s, slice"));
    EXPECT_TRUE(folder.has("sequence.png"));

    const Volume volume = magnitude();
    EXPECT_EQ(volume.size, (std::array{16, 16, 1}));
    EXPECT_LT(
        distance(volume.position(volume.centroid(0.4, 1)), {0, 0, 3e-3}), 4e-4);
    EXPECT_NEAR(
        folder.table(images + "flow.csv").at(0)[5] / (0.2 * 64e-6), 1, 0.03);
}

TEST_F(Duct, RawDataSurvivesARestartAndARerun)
{
    folder.write("constant/pc.seq", gradientEchoFile(15));
    writeMri(folder, "type pulseq; file \"pc.seq\";", quick, "type none;");
    add("scanner { noise { snr 20; } }");
    folder.run("blochFoam; blochFoam");
    const std::string kSpace = folder.read("postProcessing/mri/kspace.cfl");

    folder.run("sed -i 's/endTime 1000/endTime 0.0808/' system/controlDict; "
               "blochFoam");
    EXPECT_TRUE(folder.attempt("blochRecon").says("no complete image"));
    folder.run(
        "sed -i 's/endTime 0.0808/endTime 1000/; s/startFrom "
        "startTime/startFrom latestTime/' system/controlDict; blochFoam");
    const auto counters =
        readIsmrmrdCounters(folder, "postProcessing/mri/raw.h5");
    ASSERT_EQ(counters.size(), 32U);
    for (int n = 0; n < 32; ++n)
    {
        EXPECT_EQ(
            counters[n], (std::array<int, 3>{15 - n / 2, n % 2, n == 31}));
    }
    EXPECT_TRUE(folder.read("postProcessing/mri/kspace.cfl") == kSpace);
}

TEST_F(Duct, NoiseHasTheStatedRatio)
{
    writeMri(folder, flash(), quick, "type none;");
    folder.replace(
        properties, "spins {",
        "scanner { noise { snr 50; seed 4; } }\nspins { M0 0;");
    double squares = 0;
    for (const double value : magnitude().values)
    {
        squares += value * value / (2 * 24 * 24);
    }
    EXPECT_NEAR(std::sqrt(squares) * 50 / std::sin(pi / 6), 1, 0.06);
}

TEST_F(Duct, TissueEndsExactlyAtTheWall)
{
    // With the blood's own properties it must hide the vessel, on any ranks
    writeMri(folder, flash(), quick, "type none;");
    add("tissue { T1 2e-3; T2 2e-3; size (0.024 0.024 0.016); cellSize (1e-3 "
        "1e-3 8e-4); }");
    const Volume hidden = magnitude();
    for (const double value : hidden.values)
    {
        ASSERT_NEAR(value / hidden.values[0], 1, 1e-4);
    }
    const Signal serial = folder.signal();
    decompose(folder, 2);
    folder.run(onRanks(2) + "blochFoam -parallel");
    EXPECT_LT(relativeError(folder.signal(), serial), 1e-10);

    // Opposed at the echo, so that a voxel across the wall cancels
    folder.replace(
        properties, "tissue {",
        cat("scanner { fieldStrength 3; }\ntissue { chemicalShift ",
            -1e6 * pi / (gyromagnetic * 3 * 2e-3), ';'));
    const Volume opposed = magnitude();
    EXPECT_LT(opposed.at(12, 16), 0.2 * opposed.at(12, 12));
}

TEST_F(Duct, CoilsAndTheTransmitField)
{
    writeMri(
        folder, asDictionary({{1e-6, {}, 60}, {1e-8, {}, 0, 0, 0, 1}}),
        {1e20, 1e20}, "type none;");
    add("scanner { coils { side { type loop; centre (0.03 0 0); normal (1 0 "
        "0); radius 0.02; } map { type field; } } }");
    const std::vector<Triple> centres = cellCentres(folder);
    writeScalars(
        folder, "0/B1", centres, [](const Triple& r) { return 1 + 50 * r[1]; });
    writeVectors(
        folder, "0/map", centres,
        [](const Triple& r) {
            return Triple{2, 100 * r[1], 7};
        });
    folder.run("blochFoam");

    // Biot and Savart, around the wire
    Signal exact(2);
    for (const Triple& r : centres)
    {
        const std::complex<double> m(
            0, 8e-10 * std::sin(pi / 3 * (1 + 50 * r[1])));
        exact[1] += m * std::complex<double>(2, -100 * r[1]);
        for (int n = 0; n < 100; ++n)
        {
            const double c = std::cos(2 * pi * n / 100);
            const double s = std::sin(2 * pi * n / 100);
            const Triple d{r[0] - 0.03, r[1] - 0.02 * c, r[2] - 0.02 * s};
            exact[0] += m
                        * std::complex<double>(-s * d[2] - c * d[1], -c * d[0])
                        * 0.02 * 0.02 / 100.0 / std::pow(distance(d, {}), 3);
        }
    }
    EXPECT_LT(relativeError({folder.signal().at(0)}, {exact[0]}), 1e-9);
    EXPECT_LT(relativeError({folder.signal().at(1)}, {exact[1]}), 1e-9);
}

TEST_F(Duct, ASignalOfAnotherSequenceIsRefused)
{
    writeMri(folder, flash(), quick, "type none;");
    folder.run("blochFoam");
    folder.replace(
        "constant/sequenceDict", "fieldOfView 0.024",
        "fieldOfView 0.024; geometry { centre (0 0 1e-3); }");
    Outcome outcome = folder.attempt("blochRecon");
    EXPECT_TRUE(outcome.status == 1 && outcome.says("has changed since"))
        << outcome.log;

    folder.replace(
        "constant/sequenceDict", "fieldOfView 0.024", "fieldOfView 0.03");
    outcome = folder.attempt("rm postProcessing/mri/signal.id; blochRecon");
    EXPECT_TRUE(
        outcome.status == 1 && outcome.says("does not belong to this sequence"))
        << outcome.log;
}

} // namespace
