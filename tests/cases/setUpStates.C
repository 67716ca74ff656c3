// SPDX-License-Identifier: GPL-3.0-or-later
// The few coherence states that blochSetup allows in fast flow are enough.

#include "foamCases.H"
#include "imageReaders.H"

#include <gtest/gtest.h>

using namespace support;

namespace
{

TEST(SetUp, ManyMoreStatesChangeNoVoxelMuch)
{
    for (const double peak : {0.2, 0.8})
    {
        const Scratch top;
        const Folder flow = top / "flow";
        const Folder mri = top / "mri";
        makeMesh(flow, {{0.012, 4e-3, 0.03}, {12, 4, 30}});
        writeVectors(
            flow, "1/U", cellCentres(flow),
            [peak](const Triple& r) {
                return Triple{0, 0, peak * (1 - std::pow(r[0] / 6e-3, 2))};
            });
        top.run(
            "blochSetup flow mri; grep foldWarning mri/constant/mriProperties");

        const auto images = [&]
        {
            EXPECT_FALSE(
                mri.run("blochFoam; blochRecon").says("much was folded"));
            const std::string folder = "postProcessing/mri/images/";
            return std::array{
                readNifti(mri, folder + "magnitude.nii"),
                readNifti(mri, folder + "velocity_slice.nii"),
                readNifti(mri, folder + "fluidFraction.nii")};
        };
        const auto few = images();
        mri.run(
            "sed -i 's/maxStates .*/maxStates 61;/' constant/mriProperties");
        const auto many = images();

        for (const int image : {0, 1})
        {
            double largest = 0;
            double change = 0;
            for (std::size_t i = 0; i < many[2].values.size(); ++i)
            {
                if (many[2].values[i] > 0.5)
                {
                    const double value = many[image].values[i];
                    largest = std::max(largest, std::abs(value));
                    change = std::max(
                        change, std::abs(few[image].values[i] - value));
                }
            }
            std::cout << peak << " m/s, image " << image << ": "
                      << change / largest << '\n';
            EXPECT_GT(change, 0);
            EXPECT_LT(change, 1e-3 * largest);
        }
    }
}

} // namespace
