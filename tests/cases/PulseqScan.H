// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_PulseqScan_H
#define blochFoam_PulseqScan_H

#include "PulseqWriter.H"
#include "foamCases.H"
#include "imageReaders.H"

#include <gtest/gtest.h>

namespace support
{

//- A cube of blood, scanned with a file that a test writes
class PulseqScan : public testing::Test
{
protected:
    using Shot = PulseqWriter::Shot;
    static inline const std::string images = "postProcessing/mri/images/";
    static constexpr int half = PulseqWriter::matrix / 2;

    Scratch mri;
    PulseqWriter file;

    //- It relaxes fully between two repetitions
    oracle::Tissue tissue{2e-3, 2e-3};

    void write(
        const std::string& flow = "type none;",
        const std::string& entries = "") const
    {
        mri.write("constant/a.seq", file.text());
        writeMri(
            mri, "type pulseq; file \"a.seq\"; " + entries, tissue, flow,
            "maxStates 3; pointsPerVoxel 8;");
    }

    //- Both logs. The cube is 10 mm wide.
    Outcome scan(
        const Triple& place, const Triple& velocity,
        const std::string& entries = "") const
    {
        const Triple millimetres = 1e3 * place;
        makeBricks(
            mri, {{millimetres + Triple{-5, -5, -5},
                   millimetres + Triple{5, 5, 5},
                   {6, 6, 8}}});
        write("type uniform; U " + vec(velocity) + ';', entries);
        return mri.attempt("blochFoam; blochRecon");
    }

    testing::AssertionResult isDescribedAs(
        const std::vector<std::string>& phrases,
        const std::string& entries = "") const
    {
        writeSystem(mri);
        write("type none;", entries);
        const Outcome outcome = mri.attempt("blochSequence");
        for (const std::string& phrase : phrases)
        {
            // A leading ! asks for its absence
            if (phrase[0] == '!' ? outcome.says(phrase.substr(1))
                                 : !outcome.says(phrase))
            {
                return testing::AssertionFailure()
                       << phrase << " does not hold of\n"
                       << outcome.log;
            }
        }
        return testing::AssertionSuccess();
    }

    //- The image has the cube at its place, and this velocity in it
    void expectCube(
        const Triple& place, const Triple& velocity, bool folded = false) const
    {
        const Volume magnitude = readNifti(mri, images + "magnitude.nii");
        const Triple miss =
            magnitude.position(magnitude.centroid(0.4, 1)) + -1 * place;
        EXPECT_TRUE(folded || dot(miss, miss) < 1e-6) << vec(miss);

        std::size_t voxel = 0;
        for (int axis = 2; axis >= 0; --axis)
        {
            const Triple& step = magnitude.steps[axis];
            const long index = std::lround(
                dot(place + -1 * magnitude.origin, step) / dot(step, step));
            ASSERT_TRUE(index >= 0 && index < magnitude.size[axis]) << axis;
            voxel = voxel * magnitude.size[axis] + index;
        }
        EXPECT_GT(
            magnitude.values[voxel],
            0.6
                * *std::max_element(
                    magnitude.values.begin(), magnitude.values.end()));
        if (velocity == Triple{})
        {
            return;
        }

        // Sets with spokes of their own have other streaks, so nine voxels are
        // averaged
        const Volume vectors =
            readVti(mri, images + "image_000.vti", "velocity");
        for (int axis = 0; axis < 3; ++axis)
        {
            double mean = 0;
            for (int n = 0; n < 9; ++n)
            {
                const int offset = n % 3 - 1 + (n / 3 - 1) * magnitude.size[0];
                mean += vectors.values.at(3 * (voxel + offset) + axis) / 9;
            }
            EXPECT_NEAR(mean, velocity[axis], 6e-3) << axis;
        }
    }
};

} // namespace support

#endif
