// SPDX-License-Identifier: GPL-3.0-or-later

// The scans that blochSetup writes, in a jet between two eddies: each against
// spins on exact paths, which play its Pulseq file.

#include "EddyCase.H"
#include "PathSum.H"
#include "imageFiles.H"

#include <gtest/gtest.h>

#include <numeric>

using namespace oracle;
using namespace support;

namespace
{

class ClinicalScans : public testing::Test
{
protected:
    Scratch top;
    Folder flow = top / "flow";
    Folder mri = top / "mri";
    PulsatingEddy eddy;
    PathSum blood;

    //- The case is left as blochSetup writes it, but for its still tissue,
    //  whose signal would hide the blood's error
    void setUpScan(const std::string& options, bool pulsates)
    {
        writeEddyFlow(
            flow, eddy, 5e-4, false, pulsates ? PulsatingEddy::nSnapshots : 1);
        top.run(
            cat("blochSetup flow mri -centre '(0 0 0)' ",
                pulsates ? cat("-period ", eddy.period, ' ') : "", options,
                "; blochSequence -case mri -write mri/scan.seq"));
        mri.run("sed -i '/^tissue/,/^}/d' constant/mriProperties");

        const Outcome properties{0, mri.read("constant/mriProperties")};
        blood = {
            eddy.size, eddy.tissue,
            [this, pulsates](const Triple& r, double time)
            { return eddy.velocity(r, pulsates ? time : 0); },
            properties.says("pulsesReachUpstream yes")};
        blood.size[2] += properties.says("extend ")
                             ? 2 * figureAfter(properties, "extend ")
                             : 0;
    }

    //- Of the whole signal, estimated from ten readouts. They are drawn half by
    //  their power and half evenly, and weighted by the inverse of that chance.
    double errorOfSignal(
        const Folder& scan,
        const std::function<Signal(const PlayedFile&, std::size_t)>& exactOf)
        const
    {
        const Signal signal = scan.signal();
        const PlayedFile file(scan.read("scan.seq"), eddy.period);
        const std::size_t nReadouts = file.readouts.size();
        const std::size_t nSamples = signal.size() / nReadouts;
        std::vector<double> powers(nReadouts);
        for (std::size_t n = 0; n < signal.size(); ++n)
        {
            powers[n / nSamples] += std::norm(signal[n]);
        }
        const double total = std::accumulate(powers.begin(), powers.end(), 0.0);

        constexpr double nDrawn = 10;
        double passed = 0.37;
        double squares = 0;
        for (std::size_t readout = 0; readout < nReadouts; ++readout)
        {
            const double chance = std::min(
                nDrawn / 2
                    * (powers[readout] / total
                       + 1.0 / static_cast<double>(nReadouts)),
                1.0);
            passed += chance;
            if (passed >= 1)
            {
                passed -= 1;
                const Signal exact = exactOf(file, readout);
                for (std::size_t n = 0; n < nSamples; ++n)
                {
                    squares +=
                        std::norm(signal[readout * nSamples + n] - exact[n])
                        / chance;
                }
            }
        }
        return std::sqrt(squares / total);
    }

    //- Returns the true error
    double expectHonest(int nPaths, double reach = 1) const
    {
        const Outcome outcome = mri.run("blochFoam");

        const double error = errorOfSignal(
            mri, [&](const PlayedFile& file, std::size_t readout)
            { return blood.signal(file, readout, nPaths, reach); });
        const double stated =
            figureAfter(outcome, "error of the signal   about ") / 100;
        std::printf(
            "true %.2f %%, stated %.1f %%\n", 100 * error, 100 * stated);
        EXPECT_LT(error, 2 * stated + 0.005);
        return error;
    }

    //- Play the same sequence in muscle about a vessel that is all but gone
    void expectExactTissue() const
    {
        const PathSum muscle{{0.007, 0.005, 0.04}, {1.01, 0.044}};
        const Folder still = top / "still";
        makeMesh(still, {{1e-4, 1e-4, 1e-4}, {1, 1, 1}});
        writeMri(
            still, "", eddy.tissue,
            cat("type uniform; U (0 0 0); period ", eddy.period, ';'),
            "scheme paths; pointsPerVoxel 1; maxStates 1;");
        still.replace(
            "constant/mriProperties", "spins",
            cat("tissue { T1 1.01; T2 0.044; size ", vec(muscle.size),
                "; } spins"));
        still.run("cp ../mri/constant/sequenceDict constant; blochSequence "
                  "-write scan.seq; blochFoam");
        const double error = errorOfSignal(
            still, [&](const PlayedFile& file, std::size_t readout)
            { return muscle.signal(file, readout, 1597); });
        std::printf("tissue %.2f %%\n", 100 * error);
        EXPECT_LT(error, 0.03);
    }
};

TEST_F(ClinicalScans, TimeOfFlight)
{
    setUpScan("-sequence timeOfFlight -voxel 1e-3", false);
    EXPECT_TRUE(mri.run("blochFoam -dry-run")
                    .says("2, each with a history of its own"));
    EXPECT_LT(expectHonest(5000), 0.03);

    // The slabs are joined, so that the vessel is whole and in its place
    mri.run("blochRecon");
    EXPECT_TRUE(mri.has("postProcessing/mri/images/projections.png"));
    const mri::NiftiVolume angiogram = mri::readNiftiVolume(
        mri.path() / "postProcessing/mri/images/angiogram.nii");
    const auto magnitudeAt = [&](double x, double z)
    {
        const auto [i, j, k] =
            mri::nearestIndices(angiogram.grid.inVoxels({x, 0, z}));
        return angiogram.values.at(angiogram.grid.index(i, j, k));
    };
    for (int z = -10; z <= 10; ++z)
    {
        EXPECT_GT(magnitudeAt(0, 1e-3 * z), 0.15) << z;
        EXPECT_LT(magnitudeAt(6e-3, 1e-3 * z), 0.02) << z;
    }

    // The blood in an eddy saturates
    EXPECT_LT(magnitudeAt(3e-3, 0), 0.6 * magnitudeAt(3e-3, -8e-3));
}

TEST_F(ClinicalScans, Balanced)
{
    setUpScan("-sequence balanced", true);
    EXPECT_LT(expectHonest(5000), 0.03);
}

TEST_F(ClinicalScans, InADarkBandTheRunKnowsItsLargerError)
{
    // The signal there follows the smallest change of a spin's phase
    setUpScan("-sequence balanced -voxel 1e-3", true);
    mri.replace(
        "constant/sequenceDict", "phaseIncrement  180", "phaseIncrement 0");
    mri.run("blochSequence -write scan.seq");
    expectHonest(5000);
}

TEST_F(ClinicalScans, BlackBlood)
{
    setUpScan("-sequence blackBlood", false);
    EXPECT_LT(expectHonest(12000), 0.03);
}

TEST_F(ClinicalScans, RadialFlow)
{
    setUpScan("-sequence radialFlow", true);
    EXPECT_LT(expectHonest(14000, 0.009), 0.03);
}

class InTissue : public ClinicalScans,
                 public testing::WithParamInterface<const char*>
{
};

TEST_P(InTissue, TheSignalIsExact)
{
    setUpScan(cat("-voxel 1e-3 -sequence ", GetParam()), true);
    expectExactTissue();
}

INSTANTIATE_TEST_SUITE_P(
    ClinicalScans, InTissue,
    testing::Values("timeOfFlight", "balanced", "blackBlood"));

} // namespace
