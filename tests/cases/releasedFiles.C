// SPDX-License-Identifier: GPL-3.0-or-later

// What a released version stored still opens; the files are in tests/released.

#include "Error.H"
#include "cfl.H"
#include "foamCases.H"
#include "imageReaders.H"

#include <gtest/gtest.h>
#include <ismrmrd/dataset.h>
#include <ismrmrd/xml.h>

#include <cfenv>
#include <cstring>

using namespace oracle;
using namespace support;

namespace
{

const std::string output = "postProcessing/mri/";

//- A copy of a stored case, with its mesh
struct Released : Scratch
{
    explicit Released(const std::string& name)
    {
        run("cp -r \"$BLOCH_DIR/tests/released/" + name + "/.\" .; blockMesh");
    }

    mri::CflArray array(const std::string& name, std::size_t count) const
    {
        EXPECT_EQ(read(output + name + ".cfl").size(), 8 * count);
        return mri::CflArray::read(path() / (output + name), count);
    }
};

Signal widened(const mri::CflArray& array)
{
    return {array.values.begin(), array.values.end()};
}

//- The case `halfway`, whose checkpoint is 2.3 ms into the fourth block
const Scan threePulses{
    {2e-4, {}, 50},         {2e-3, {0, 0, 6e-4}, 0, 0, 0, 4},
    {2e-4, {}, 70, 0, 60},  {4e-3, {0, 0, 6e-4}, 0, 0, 0, 8},
    {2e-4, {}, 40, 0, 200}, {2e-3, {0, 0, -6e-4}, 0, 0, 0, 4}};
const Channel slowColumn{
    {1e-3, 1e-3, 0.016},
    [](double) {
        return Triple{0, 0, 0.05};
    },
    {0.5, 0.05, 40}};

//- Beyond the first five cells, into which fresh spins are smeared
double errorDownstream(const std::vector<Triple>& M, const Scan& scan)
{
    std::vector<Triple> found;
    std::vector<Triple> exact;
    for (int i = 5; i < 16; ++i)
    {
        const Path path = [&](double t) {
            return Triple{
                0, 0, (i - 7.5) * 1e-3 + 0.05 * (t - durationOf(scan))};
        };
        found.push_back(M.at(i));
        exact.push_back(follow(scan, slowColumn.tissue, path, {0, 0, 1}, 50));
    }
    return largestDifference(found, exact);
}

TEST(ReleasedFiles, ARunResumesFromTheCheckpointToTheOraclesAnswer)
{
    const Released folder("halfway");
    const std::string stored = folder.read(output + "signal.csv");
    folder.replace("system/controlDict", "endTime 0.0047", "endTime 1");
    EXPECT_TRUE(folder.run("blochFoam").says("Resuming from time 0.0047"));

    EXPECT_EQ(
        folder.read(output + "signal.csv").substr(0, stored.size()), stored);
    EXPECT_LT(errorDownstream(folder.finalM(), threePulses), 1e-3);
    EXPECT_LT(
        relativeError(
            folder.signal(), slowColumn.signal(threePulses, 1e-3, 1e-5)),
        1e-2);
}

TEST(ReleasedFiles, CheckpointsOfPointsAndOfEffectsResume)
{
    for (const auto& [name, stop] :
         {std::pair("reused", "0.4715"), std::pair("effects", "0.0317"),
          std::pair("inPulse", "0.0307"), std::pair("inReadout", "0.0323")})
    {
        const Released folder(name);
        const Signal stored = folder.signal();
        folder.replace("system/controlDict", "endTime 0.", "endTime 1.");

        // A write ends a step, so the unbroken run needs one at the stop
        folder.replace(
            "system/controlDict", "writeInterval 1;",
            cat("writeInterval ", stop, ';'));
        EXPECT_TRUE(folder.run("blochFoam").says("Resuming from time")) << name;
        const Signal resumed = folder.signal();
        ASSERT_GT(resumed.size(), stored.size());
        EXPECT_TRUE(std::equal(stored.begin(), stored.end(), resumed.begin()));

        folder.run("rm -r 0.*; blochFoam");
        EXPECT_LT(relativeError(resumed, folder.signal()), 1e-6) << name;
    }
}

//- The second stop writes the released points again, in today's format
TEST(ReleasedFiles, ALiveScanResumesWithinItsReadout)
{
    const Released folder("live");
    const Signal stored = folder.signal();
    folder.run("sed -i 's/endTime 0.012;/endTime 0.0122;/; s/writeInterval "
               "60/writeInterval 1/' "
               "system/controlDict; icoFoam");
    folder.replace("system/controlDict", "endTime 0.0122", "endTime 0.021");
    EXPECT_TRUE(folder.run("icoFoam").says("Resuming from time 0.0122"));
    const Signal resumed = folder.signal();
    ASSERT_EQ(resumed.size(), 8U);
    EXPECT_TRUE(std::equal(stored.begin(), stored.end(), resumed.begin()));

    folder.run("rm -r 0.*; icoFoam");
    EXPECT_LT(relativeError(resumed, folder.signal()), 1e-6);
}

TEST(ReleasedFiles, TheBinarySignalGivesTheImagesOfTheText)
{
    const auto magnitudesOf = [](const char* name)
    {
        const Released folder(name);
        folder.run("blochRecon");
        const auto values =
            readNifti(folder, output + "images/magnitude.nii").values;
        return Signal(values.begin(), values.end());
    };
    EXPECT_LT(
        relativeError(magnitudesOf("binary"), magnitudesOf("cartesian")), 1e-6);
}

TEST(ReleasedFiles, OpenFoamReadsM)
{
    const Released folder("halfway");
    folder.run(
        "sed -i 's/writePrecision 10/writePrecision 6/' system/controlDict; cp "
        "0.0047/M before; foamFormatConvert -noConstant");
    EXPECT_NE(folder.read("0.0047/M"), folder.read("before"));
    Scan played(threePulses.begin(), threePulses.begin() + 4);
    played.back().duration = 2.3e-3;
    EXPECT_LT(errorDownstream(folder.finalM(), played), 1e-3);
}

TEST(ReleasedFiles, BlochReconMakesTheSameImagesOfTheStoredScan)
{
    const Released folder("cartesian");
    const std::string images = output + "images/";
    folder.run("mv " + images + " stored; blochRecon");
    for (const std::string name : {"magnitude", "velocity_slice"})
    {
        const Volume now = readNifti(folder, images + name + ".nii");
        for (const Volume& stored :
             {readNifti(folder, "stored/" + name + ".nii"),
              readVti(folder, "stored/image_000.vti", name)})
        {
            ASSERT_EQ(stored.values.size(), 16U);
            EXPECT_LT(
                largestDifference(
                    {stored.position({1, 2, 0})}, {now.position({1, 2, 0})}),
                1e-8);
            for (std::size_t i = 0; i < 16; ++i)
            {
                // Where there is no signal, phase is rounding error
                const bool inFluid = i % 4 > 0 && i / 4 > 0;
                EXPECT_TRUE(
                    std::abs(stored.values[i] - now.values.at(i)) < 1e-5
                    || (name != "magnitude" && !inFluid))
                    << name << ' ' << i;
            }
        }
    }
    EXPECT_NEAR(
        readNifti(folder, images + "velocity_slice.nii").at(2, 2), 0.3, 1e-3);

    // Columns may be added after those that were released
    const std::string table = folder.read("stored/flow.csv");
    EXPECT_EQ(
        folder.read(images + "flow.csv")
            .rfind(table.substr(0, table.find('\n')), 0),
        0U);
    EXPECT_NEAR(
        folder.table(images + "flow.csv").at(0).at(5), 0.3 * 8e-3 * 8e-3, 1e-7);
}

TEST(ReleasedFiles, TheStoredFingerprintNoticesAChange)
{
    const Released folder("cartesian");
    folder.replace("constant/sequenceDict", "flipAngle 20", "flipAngle 21");
    EXPECT_TRUE(folder.attempt("blochRecon").says("has changed since"));
}

//- Of every readout in turn
Signal samplesOfRawFile(const Folder& folder)
{
    ISMRMRD::Dataset dataset(
        (folder.path() / output / "raw.h5").c_str(), "dataset", false);
    std::string xml;
    dataset.readHeader(xml);
    ISMRMRD::IsmrmrdHeader header;
    ISMRMRD::deserialize(xml.c_str(), header);
    EXPECT_EQ(header.encoding.at(0).reconSpace.fieldOfView_mm.x, 16);

    Signal samples;
    for (std::uint32_t n = 0; n < dataset.getNumberOfAcquisitions(); ++n)
    {
        ISMRMRD::Acquisition readout;
        dataset.readAcquisition(n, readout);
        samples.insert(samples.end(), readout.data_begin(), readout.data_end());
    }
    return samples;
}

TEST(ReleasedFiles, RawDataHoldTheSignalAndAreMadeAlikeFromTheLastCheckpoint)
{
    const Released folder("cartesian");
    const Signal signal = folder.signal();
    ASSERT_EQ(signal.size(), 32U);

    // Each line was read in both sets, and BART's array is set by set
    Signal bySet(32);
    for (std::size_t i = 0; i < 32; ++i)
    {
        bySet[16 * (i / 4 % 2) + 4 * (i / 8) + i % 4] = signal[i];
    }
    const auto counters = readIsmrmrdCounters(folder, output + "raw.h5");
    const std::string sizes = folder.read(output + "kspace.hdr");
    for (const char* command :
         {"true",
          "rm postProcessing/mri/{raw.h5,kspace.*,frames.csv}; blochFoam"})
    {
        SCOPED_TRACE(command);
        folder.run(command);
        EXPECT_LT(relativeError(samplesOfRawFile(folder), signal), 1e-6);
        EXPECT_LT(
            relativeError(widened(folder.array("kspace", 32)), bySet), 1e-6);
        EXPECT_EQ(readIsmrmrdCounters(folder, output + "raw.h5"), counters);
        EXPECT_EQ(folder.read(output + "kspace.hdr"), sizes);
        double magnitude = 0;
        for (std::size_t i = 2; i < 32; i += 4)
        {
            magnitude += std::abs(signal[i]) / 8;
        }
        EXPECT_NEAR(
            folder.table(output + "frames.csv").at(0).at(2) / magnitude, 1,
            1e-8);
    }
}

TEST(ReleasedFiles, ARadialScanAndItsTrajectory)
{
    const Released folder("radial");
    Signal trajectory;
    for (const std::vector<double>& row : folder.table(output + "signal.csv"))
    {
        trajectory.insert(
            trajectory.end(), {0.016 * row[4], 0.016 * row[5], 0});
    }
    EXPECT_LT(
        relativeError(widened(folder.array("trajectory", 84)), trajectory),
        1e-6);
    EXPECT_LT(
        relativeError(widened(folder.array("kspace", 28)), folder.signal()),
        1e-6);

    // The box is in the middle of the image
    folder.run(
        "blochRecon; cd " + output
        + "; bart nufft -a -d 4:4:1 trajectory kspace image");
    for (const Volume& image :
         {readNifti(folder, output + "images/magnitude.nii"),
          readCfl(folder, output + "image")})
    {
        EXPECT_EQ(
            *std::max_element(image.values.begin(), image.values.end()),
            image.at(2, 2));
    }

    // Today's solver gives the same image, with the echo on cells as it was
    // then
    folder.replace(
        "constant/mriProperties", "maxStates 1;", "maxStates 1; echo cells;");
    const Volume stored = readNifti(folder, output + "images/magnitude.nii");
    folder.run("rm -r postProcessing; blochFoam; blochRecon");
    const Volume anew = readNifti(folder, output + "images/magnitude.nii");
    ASSERT_EQ(stored.values.size(), anew.values.size());
    for (std::size_t i = 0; i < anew.values.size(); ++i)
    {
        EXPECT_NEAR(stored.values[i], anew.values[i], 0.01 * anew.at(2, 2));
    }
}

TEST(ReleasedFiles, AnArrayThatIsCutShortOrNotFiniteIsRefused)
{
    const Released folder("radial");
    const std::string name = folder.path() / (output + "kspace");
    EXPECT_THROW(mri::CflArray::read(name, 29), mri::Error);
    for (const float value :
         {INFINITY, std::numeric_limits<float>::signaling_NaN()})
    {
        std::string bytes = folder.read(output + "kspace.cfl");
        std::memcpy(&bytes[20], &value, sizeof(value));
        folder.write(output + "kspace.cfl", bytes);
        std::feclearexcept(FE_INVALID);
        EXPECT_THROW(mri::CflArray::read(name, 28), mri::Error);
        EXPECT_FALSE(std::fetestexcept(FE_INVALID)) << "OpenFOAM would trap";
    }
}

} // namespace
