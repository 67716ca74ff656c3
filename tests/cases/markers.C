// SPDX-License-Identifier: GPL-3.0-or-later

// Each marker, of the scan and of the CFD, beside its closed form.

#include "TubeStudy.H"

using namespace oracle;
using namespace support;

namespace
{

using Curve = std::function<double(double)>;

constexpr int nSteps = 400;

//- From zero to an end
double meanOf(const Curve& curve, double end = Womersley::period)
{
    double sum = 0;
    for (int n = 0; n < nSteps; ++n)
    {
        sum += curve((n + 0.5) * end / nSteps) / nSteps;
    }
    return sum;
}

double peakOf(const Curve& curve)
{
    double peak = 0;
    for (int n = 0; n < nSteps; ++n)
    {
        peak = std::max(peak, curve(n * Womersley::period / nSteps));
    }
    return peak;
}

double overSection(const Curve& ofRadius)
{
    return Womersley::radius
           * meanOf(
               [&](double r) { return 2 * pi * r * ofRadius(r); },
               Womersley::radius);
}

class Markers : public TubeStudy
{
protected:
    void expect(
        const std::string& key, double exact, double ofScan, double ofCfd) const
    {
        const auto [scan, cfd] = markers().at(key);
        std::cout << "    " << key << ": the scan is off by "
                  << std::setprecision(2) << 100 * (scan / exact - 1)
                  << " %, the CFD by " << 100 * (cfd / exact - 1) << " %\n";
        EXPECT_NEAR(scan / exact, 1, ofScan) << key;
        EXPECT_NEAR(cfd / exact, 1, ofCfd) << key;
    }
};

TEST_F(Markers, FollowWomersleysFlowInAnObliqueCine)
{
    using W = Womersley;
    makeWomersley();
    scan(
        oblique
            + "spoilerCycles 64; sliceThickness 0.024; fieldOfView (0.034 "
              "0.022); matrix (42 28 "
              "30); venc 0.5; encoding all; cardiacPhases 16; dummyBeats 1;",
        true, planes);
    mri.run("blochRecon");

    const Curve rate = [](double t)
    { return overSection([t](double r) { return W::speed(r, t); }); };
    const double forward =
        W::period * meanOf([&](double t) { return std::max(rate(t), 0.0); });
    const double backward = forward - W::period * meanOf(rate);
    const double fastest = peakOf([](double t) { return W::speed(0, t); });
    const Curve shear = [](double t)
    { return -W::density * W::nu * W::slope(W::radius, t); };
    const double meanShear =
        meanOf([&](double t) { return std::abs(shear(t)); });
    for (const std::string plane : {"first,", "second,"})
    {
        expect(plane + "flowRate", meanOf(rate), 0.03, 0.01);
        expect(plane + "peakFlowRate", peakOf(rate), 0.03, 0.01);
        expect(plane + "strokeVolume", forward, 0.03, 0.01);
        expect(plane + "regurgitantVolume", backward, 0.05, 0.02);
        expect(plane + "regurgitantFraction", backward / forward, 0.05, 0.02);
        expect(plane + "peakVelocity", fastest, 0.03, 0.01);
        expect(
            plane + "simplifiedBernoulliDrop",
            W::density / 2 * fastest * fastest, 0.06, 0.02);
        expect(plane + "wallShearStress", meanShear, 0.2, 0.03);
        expect(plane + "peakWallShearStress", peakOf(shear), 0.2, 0.03);
        expect(
            plane + "oscillatoryShearIndex",
            (1 - meanOf(shear) / meanShear) / 2, 0.1, 0.02);
    }

    // The planes pass through cells, which are 3 mm long
    expect("first-second,pressureDrop", 0.008 * meanOf(W::gradient), 0.2, 0.03);
    expect(
        "first-second,peakPressureDrop", 0.008 * peakOf(W::gradient), 0.15,
        0.03);

    const Curve energy = [](double t)
    {
        return length * W::density / 2
               * overSection([t](double r)
                             { return std::pow(W::speed(r, t), 2); });
    };
    const Curve vorticity = [](double t)
    {
        return overSection([t](double r) { return std::abs(W::slope(r, t)); })
               / (pi * W::radius * W::radius);
    };
    expect("all,kineticEnergy", meanOf(energy), 0.05, 0.02);
    expect("all,peakKineticEnergy", peakOf(energy), 0.05, 0.02);
    expect("all,vorticity", meanOf(vorticity), 0.2, 0.02);
    expect("all,peakVorticity", peakOf(vorticity), 0.2, 0.02);
}

TEST_F(Markers, FollowTheFlowThroughANarrowingTube)
{
    constexpr double rate = 8e-6;
    constexpr double mu = 1060 * 3.5e-6;
    constexpr double taper = -2e-3 / length;
    const Curve radius = [](double z) { return 5e-3 + taper * z; };
    const Curve peak = [&](double z)
    { return 2 * rate / (pi * std::pow(radius(z), 2)); };
    makeTube(6e-3, 4e-3, 3.5e-6, 25);
    writeVelocity(
        "1",
        [&](const Triple& r)
        {
            const double along =
                peak(r[2]) * (1 - std::pow(radiusOf(r) / radius(r[2]), 2));
            const double spread = along * taper / radius(r[2]);
            return Triple{spread * r[0], spread * r[1], along};
        });
    scan(
        "spoilerCycles 64; sliceThickness 0.03; fieldOfView 0.016; matrix (24 "
        "24 44); venc 0.5; "
        "encoding all; dummies 8;",
        false, planes);
    mri.run("blochRecon");

    // Weighted by the flow, u^2 is half of its peak
    const double gain =
        1060.0 / 2 * (std::pow(peak(0.004), 2) - std::pow(peak(-0.004), 2));
    const double friction =
        0.008
        * meanOf(
            [&](double z)
            { return 8 * mu * rate / (pi * std::pow(radius(z - 0.004), 4)); },
            0.008);
    expect("first-second,pressureDrop", gain / 2 + friction, 0.1, 0.03);
    expect("first-second,bernoulliDrop", gain, 0.15, 0.03);
    expect(
        "first,wallShearStress", 2 * mu * peak(-0.004) / radius(-0.004), 0.1,
        0.03);
}

TEST_F(Markers, OfTheCfdDoNotDependOnTheProtocol)
{
    makeWomersley();
    std::vector<std::map<std::string, std::array<double, 2>>> found;
    for (const char* protocol :
         {"matrix 24; sliceThickness 0.004; cardiacPhases 12;",
          "matrix 12; sliceThickness 0.007; cardiacPhases 5;"})
    {
        scan(
            cat("fieldOfView 0.016; venc 0.5; dummyBeats 1; ", protocol), true);
        mri.run("blochRecon");
        found.push_back(markers());
    }
    ASSERT_EQ(found[0].size(), 10U);
    for (const auto& [key, values] : found[0])
    {
        EXPECT_NEAR(found[1].at(key)[1] / values[1], 1, 1e-7) << key;
        EXPECT_NE(found[1].at(key)[0], values[0]) << key;
        EXPECT_NEAR(values[0] / values[1], 1, 0.2) << key;
    }
}

TEST_F(Markers, TakeTheViscosityOfTheCaseOrOfTheOption)
{
    makePoiseuille();
    scan("geometry { read (1 0 0); phase (0 4 3); } matrix 32; rf { duration "
         "3e-3; } sliceThickness "
         "0.001; fieldOfView 0.02; venc 0.6; encoding all; dummies 8;");
    mri.run("blochRecon -density 1000");
    expect("lumen0,wallShearStress", 3.5e-3 * 0.8 / 5e-3, 0.15, 0.01);
    mri.run("blochRecon -viscosity 0.001");
    expect("lumen0,wallShearStress", 1e-3 * 0.8 / 5e-3, 0.15, 0.01);
    EXPECT_EQ(markers().count("lumen0,strokeVolume"), 0U);
}

TEST_F(Markers, WarnIfTheCellsAtTheWallAreThickerThanAVoxel)
{
    makePoiseuille();
    scan("matrix 96; readoutDuration 4e-3; sliceThickness 0.004; fieldOfView "
         "0.015; venc 0.6;");
    EXPECT_TRUE(mri.run("blochRecon").says("which is more than a voxel"));
    EXPECT_FALSE(mri.run("blochRecon -voxel 5e-4").says("Warning"));
}

TEST_F(Markers, ThePeakOfANarrowVesselIsNotTakenForNoise)
{
    makePoiseuille();
    scan("matrix 8; sliceThickness 0.004; fieldOfView 0.026; venc 0.6; dummies "
         "8;");
    mri.run("blochRecon");
    const double clean = markers().at("lumen0,peakVelocity")[0];
    EXPECT_NEAR(clean, 0.4, 0.04);
    for (const char* snr : {"1e6", "60"})
    {
        mri.run(cat("blochRecon -seeds 20 -snr ", snr));
        EXPECT_NEAR(
            markers("images/markerSpread.csv").at("lumen0,peakVelocity")[0],
            clean, 0.01)
            << snr;
    }
}

TEST_F(Markers, NoiseDoesNotInflateThePeakVelocity)
{
    // In a blunt profile many voxels vie for the peak
    makeTube(5e-3, 5e-3, 3.5e-6);
    writeVelocity(
        "1",
        [](const Triple& r) {
            return Triple{0, 0, 0.3 * (1 - std::pow(radiusOf(r) / 5e-3, 6))};
        });
    for (const char* grid :
         {"sliceThickness 0.004; matrix 20; encoding slice;",
          "spoilerCycles 64; sliceThickness 0.03; matrix (20 20 30); encoding "
          "all;"})
    {
        scan(
            cat("fieldOfView 0.016; venc 0.8; dummies 8; ", grid), false,
            std::string(grid).find("all") == std::string::npos ? "" : planes);
        mri.run("blochRecon -snr 30 -seeds 100");
        const std::string name =
            markers().count("first,flowRate") > 0 ? "first" : "lumen0";
        const auto [mean, deviation] =
            markers("images/markerSpread.csv").at(name + ",peakVelocity");
        const double fastestVoxel = results().table("images/vessels.csv")[0][8];
        std::cout << "    peak " << mean << " +- " << deviation
                  << ", fastest voxel " << fastestVoxel << '\n';
        EXPECT_NEAR(mean, 0.3, 0.009);
        EXPECT_GT(fastestVoxel, 0.33);
    }
}

} // namespace
