// SPDX-License-Identifier: GPL-3.0-or-later

// The signal of tissue from maps, against spins that stand on a line through
// each of its blocks.

#include "Patient.H"
#include "TissueMaps.H"
#include "spinCloud.H"

using namespace oracle;
using namespace support;

namespace
{

//- Of one tissue [mm]
struct TissueBlock
{
    Triple low;
    Triple high;
    Tissue tissue;
    double M0;

    bool holds(const Triple& r) const
    {
        return r[0] > low[0] && r[0] < high[0] && r[1] > low[1]
               && r[1] < high[1] && r[2] > low[2] && r[2] < high[2];
    }
};

class TissueSignal : public TissueMaps
{
protected:
    Patient patient;

    //- The vessel runs through the first, and the second ends within the slices
    std::vector<TissueBlock> blocks{
        {{-12, -8, -16}, {4, 10, 16}, {0.9, 0.05, 0}, 0.8},
        {{4, -14, -16}, {14, 2, 2}, {0.3, 0.12, -217}, 1}};

    std::string labelled() const
    {
        mri.write(
            "constant/body.nii", MapFile().bytes(
                                     [&](const Triple& r, int) {
                                         return blocks[0].holds(r)   ? 3
                                                : blocks[1].holds(r) ? 700
                                                                     : 9;
                                     }));
        const auto typeOf = [](const TissueBlock& block)
        {
            return cat(
                "T1 ", block.tissue.T1, "; T2 ", block.tissue.T2,
                "; offResonance ", block.tissue.offResonance, "; M0 ", block.M0,
                ';');
        };
        return cat(
            "labels \"body.nii\"; types { a { label 3; ", typeOf(blocks[0]),
            " } b { label (5 700); ", typeOf(blocks[1]), " } }");
    }

    Signal exactOf(const TissueBlock& block, const Scan& scan) const
    {
        const auto inMetres = [](const Triple& r) {
            return Triple{1e-3 * r[0], 1e-3 * r[1], 1e-3 * r[2]};
        };
        return RigidBox{
            inMetres(block.low), inMetres(block.high), block.tissue, block.M0}
            .signal(
                scan, [this](double time) { return patient.shift(time); },
                8e-6);
    }

    Signal exact(const Scan& scan) const
    {
        Signal sum = exactOf(
            {{-2, -2, -12}, {2, 2, 12}, blocks[0].tissue, -blocks[0].M0}, scan);
        for (const TissueBlock& block : blocks)
        {
            const Signal more = exactOf(block, scan);
            std::transform(
                sum.begin(), sum.end(), more.begin(), sum.begin(),
                std::plus<>());
        }
        return sum;
    }

    double errorOf(const Scan& played) const
    {
        const double error = relativeError(
            scan(asDictionary(played), labelled(), patient.entry()),
            exact(played));
        std::printf("error %.2f %%\n", 100 * error);
        return error;
    }

    //- Reads a line of 24 voxels of 2 mm at an angle, and rewinds it
    static Scan
    line(double angle, const Triple& offset, double phase, int nSamples = 24)
    {
        const auto along = [&](double cycles, double ofOffset)
        {
            return Triple{
                cycles * std::cos(angle),
                cycles * std::sin(angle) + ofOffset * offset[1],
                ofOffset * offset[2]};
        };
        return {
            lobe(along(-250, 1), 5e-4),
            lobe(along(500, 0), 1.2e-3, nSamples, phase),
            lobe(along(-250, -1), 5e-4)};
    }

    //- RF-spoiled, with four turns across the slice. Lines have a field of view
    //  of 20 mm, so the tissue folds over.
    static Scan spoiled(int count, double thickness, bool isRadial = false)
    {
        Scan all;
        for (int n = 0; n < count; ++n)
        {
            const double phase = std::fmod(117.0 * n * (n + 1) / 2, 360);
            const Triple offset{
                0, isRadial ? 0 : (n % 10 - 5) / 0.02,
                thickness > 0.01 ? (n / 10 % 6 - 3) / thickness : 0};
            all = all + excite(25, phase, thickness)
                  + line(isRadial ? 1.9416 * n : 0, offset, phase)
                  + Scan{lobe({0, 0, 4 / thickness}, 2e-3)};
        }
        return all;
    }
};

TEST_F(TissueSignal, ASpoiledSliceOnItsWayToTheSteadyState)
{
    EXPECT_LT(errorOf(spoiled(120, 0.006)), 0.01);
}

TEST_F(TissueSignal, ASlabWhoseSpoilerLeavesEchoesInItsPartitions)
{
    EXPECT_LT(errorOf(spoiled(120, 0.016)), 0.015);
}

TEST_F(TissueSignal, Spokes)
{
    EXPECT_LT(errorOf(spoiled(40, 0.006, true)), 0.01);
}

TEST_F(TissueSignal, BreathingThroughTheSlice)
{
    patient = {{3e-3, -2e-3, 5e-3}, 0.5};
    EXPECT_LT(errorOf(spoiled(120, 0.006)), 0.01);
}

TEST_F(TissueSignal, ABalancedScanAndASpinEchoTrain)
{
    Scan balanced;
    for (int n = 0; n < 60; ++n)
    {
        const Scan pulse = excite(50, 180 * n, 0.006);
        balanced = balanced + Scan{pulse[1]} + pulse
                   + line(0, {0, (n % 10 - 5) / 0.04, 0}, 180 * n);
    }
    EXPECT_LT(errorOf(balanced), 0.01);

    Scan train = excite(90, 0, 0.006) + Scan{Piece{1e-3}};
    for (int n = 0; n < 8; ++n)
    {
        const Piece crusher = lobe({0, 0, 800}, 5e-4);
        train = train + Scan{crusher, selective(140, 90, 0.008, 1e-3), crusher}
                + line(0, {0, (n - 3) / 0.04, 0}, 0) + Scan{Piece{1.8e-3}};
    }
    EXPECT_LT(errorOf(train), 0.01);
}

TEST_F(TissueSignal, TheReceiverPassesNothingFromBeyondTheReadAxis)
{
    // A field of view of 16 mm holds half of the first block's width
    const Scan narrow = excite(20, 0, 0.006) + line(0, {}, 0, 8);
    const Signal got = scan(asDictionary(narrow), labelled());
    blocks[0].low[0] = -8;
    blocks[1].high[0] = 8;
    EXPECT_LT(relativeError(got, exact(narrow)), 0.02);

    // Tissue that breathing takes out of it does not come back at its other end
    blocks = {
        {{-2, -8, -16}, {2, 10, 16}, {1, 0.05, 0}, 1},
        {{10, -8, -16}, {20, 10, 16}, {1, 0.05, 0}, 1}};
    patient = {{0.016, 0, 0}, 2};
    const Scan atFullBreath =
        Scan{Piece{0.998}} + excite(20, 0, 0.006) + line(0, {}, 0);
    const Signal shifted =
        scan(asDictionary(atFullBreath), labelled(), patient.entry());
    blocks[1].M0 = 0;
    EXPECT_LT(relativeError(shifted, exact(atFullBreath)), 0.15);
}

TEST_F(TissueSignal, AMapOfOffResonanceOrAPhantomsMaps)
{
    const Scan played = spoiled(30, 0.006);
    const std::string labels = labelled();
    mri.write(
        "constant/b0.nii",
        MapFile().bytes([](const Triple&, int) { return 63; }));
    const Signal withMap =
        scan(asDictionary(played), labels + "offResonanceMap \"b0.nii\";");

    // The same as one tissue whose values all vary
    mri.write(
        "constant/maps.nii",
        MapFile{{24, 20, 16, 4}}.bytes(
            [&](const Triple& r, int map)
            {
                const TissueBlock none{};
                const TissueBlock& block = blocks[0].holds(r)   ? blocks[0]
                                           : blocks[1].holds(r) ? blocks[1]
                                                                : none;
                return std::array{
                    block.M0, 1e3 * block.tissue.T1, block.tissue.T2,
                    block.tissue.offResonance}[map];
            }));
    mri.run("gzip constant/maps.nii");
    mri.write(
        "constant/p.json",
        R"json({"$schema": "bifti-phantom-v1.schema.json", "system": {"B0": 1.5}, "tissues": {"all": {"density": "maps.nii.gz[0]",
        "T1": {"file": "maps.nii.gz[1]", "func": "x/1e3"}, "T2": "maps.nii.gz[2]", "dB0": {"file": "maps.nii.gz[3]", "func": "x - -(x_max + 3) * 21"}}}})json");
    const Signal ofPhantom = scan(asDictionary(played), "phantom \"p.json\";");

    for (TissueBlock& block : blocks)
    {
        block.tissue.offResonance += 63;
    }
    const Signal right = exact(played);
    EXPECT_LT(relativeError(withMap, right), 0.015);
    EXPECT_LT(relativeError(ofPhantom, right), 0.015);
}

TEST_F(TissueSignal, ABoxAsAMapIsLikeItsCellsWithEveryEffect)
{
    // The cells have tests of their own for these effects
    const auto boxWith = [&](const std::string& cells)
    {
        prepare(
            "type phaseContrast; flipAngle 20; sliceThickness 0.005; "
            "fieldOfView 0.04; matrix 16; venc 0.3; TR 0.01; encoding all;",
            "T1 0.5; T2 0.04; T2prime 0.005; diffusivity 1e-7; chemicalShift "
            "-3.4; size (0.024 0.016 0.012);"
                + cells,
            "numerics { scheme paths; } scanner { B1 0.8; fieldStrength 0.55; "
            "isocentre (0.1 0 0.1); concomitantFields yes; eddyCurrents { a { "
            "amplitude 0.002; timeConstant 0.002; } }"
            "coils { a { type loop; centre (0.05 0 0); normal (1 0 0); radius "
            "0.04; } b { type loop; centre (0 0.04 0); normal (0 1 0); radius "
            "0.03; } } }");
        const Outcome outcome = mri.run("blochFoam");
        EXPECT_EQ(outcome.says("profiles across the slice"), cells.empty());
        return mri.signal();
    };
    EXPECT_LT(
        relativeError(boxWith(""), boxWith("cellSize (0.001 0.001 0.0005);")),
        0.025);
}

TEST_F(TissueSignal, RanksAndRestartsChangeNothing)
{
    patient = {{3e-3, -2e-3, 5e-3}, 0.5};
    const Signal whole = scan(
        asDictionary(spoiled(20, 0.006)), labelled(),
        patient.entry()
            + "scanner { coils { a { type loop; centre (0.05 0 0); normal (1 0 "
              "0); radius 0.04; } } }");
    decompose(mri, 3);
    mri.run(onRanks(3) + "blochFoam -parallel");
    EXPECT_LT(relativeError(mri.signal(), whole), 1e-5);

    // In the middle of a readout
    mri.run(
        "foamDictionary system/controlDict -entry endTime -set 0.0311; "
        "blochFoam; foamDictionary system/controlDict -entry startFrom -set "
        "latestTime; foamDictionary system/controlDict -entry endTime -set 1");
    mri.replace(properties, "T1 0.9;", "T1 0.8;");
    EXPECT_TRUE(refuses(mri.attempt("blochFoam"), "the tissue has changed"));
    mri.replace(properties, "T1 0.8;", "T1 0.9;");
    EXPECT_TRUE(mri.run("blochFoam").says("Resuming"));
    EXPECT_LT(relativeError(mri.signal(), whole), 1e-6);
}

} // namespace
