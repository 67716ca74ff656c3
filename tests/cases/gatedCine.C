// SPDX-License-Identifier: GPL-3.0-or-later

// A cine of a patient whose beats differ and who breathes, against spins on
// exact paths; and how its lines are gated.

#include "Patient.H"
#include "imageReaders.H"
#include "phaseContrast.H"
#include "smallScan.H"
#include "spinCloud.H"

#include <map>
#include <set>

using namespace oracle;
using namespace support;

namespace
{

//- A plug of blood that pulsates through a column 40 mm long, and a slice
//  across it
class GatedCine : public SmallScan
{
protected:
    static constexpr double period = 0.3;
    static constexpr double side = 4e-3;
    static constexpr double length = 0.04;
    static constexpr double venc = 0.6;
    static constexpr int nFrames = 8;
    static constexpr int matrix = 8;

    //- In a plug, nothing averages the echoes of earlier pulses away
    Tissue blood{1.2, 0.03, 0};

    Patient patient{{}, 2.1, {0.3, 0.33, 0.28, 0.315, 0.27, 0.305}, 0.08};
    bool isRetrospective = false;
    double window = 0;
    Outcome outcome;

    //- At a time of the cycle [m/s]
    static double speed(double time)
    {
        return 0.25 - 0.15 * std::cos(2 * pi * time / period)
               + 0.05 * std::sin(4 * pi * time / period);
    }

    void SetUp() override { makeMesh(mri, {{side, side, length}, {2, 2, 80}}); }

    void prepare(const std::string& numerics) const
    {
        std::string table;
        for (int n = 0; n <= 120; ++n)
        {
            table += cat(
                '(', n * period / 120, " (0 0 ", speed(n * period / 120), "))");
        }
        writeMri(
            mri,
            cat("type phaseContrast; flipAngle 20; sliceThickness 0.005; "
                "fieldOfView 0.016; matrix ",
                matrix, "; TR 0.005; spoilerCycles 8; venc ", venc,
                "; cardiacPhases ", nFrames,
                "; linesPerBeat 1; dummyBeats 2; gating ",
                isRetrospective ? "retrospective;" : "prospective;",
                window > 0 ? cat("navigator { window ", window, "; }") : ""),
            blood,
            cat("type uniform; period ", period, "; U table (", table, ");"),
            numerics);
        mri.replace(properties, "spins", patient.entry() + "spins");
    }

    Signal scan(const std::string& numerics)
    {
        prepare(numerics);
        outcome = mri.run("blochFoam");
        return mri.signal();
    }

    double statedError() const
    {
        return figureAfter(outcome, "error of the signal   about ") / 100;
    }

    //- The generator's blocks as pieces. Only the sequence is taken from the
    //  product.
    Scan pieces() const
    {
        mri::PhaseContrastSettings settings;
        settings.flipAngle = 20 * pi / 180;
        settings.sliceThickness = 0.005;
        settings.fieldOfView[0] = settings.fieldOfView[1] = 0.016;
        settings.matrix[0] = settings.matrix[1] = matrix;
        settings.TR = 0.005;
        settings.phaseIncrement = 117 * pi / 180;
        settings.spoilerCycles = 8;
        settings.venc = venc;
        settings.directions = {{0, 0, 1}};
        settings.cardiacPhases = nFrames;
        settings.linesPerBeat = 1;
        settings.dummyBeats = 2;
        settings.beats = mri::Heartbeat(
            period, patient.beats.empty() ? std::vector{period} : patient.beats,
            patient.systole);
        settings.period = settings.beats->period();
        settings.isRetrospective = isRetrospective;
        const Triple& a = patient.amplitude;
        settings.navigator = {
            {{a[0], a[1], a[2]}, patient.breath}, window > 0 ? window : 1};
        const mri::Sequence sequence = mri::phaseContrast(settings);

        Scan all;
        for (mri::Index n = 0; n < sequence.size(); ++n)
        {
            const mri::Block& block = sequence[n];
            double begin = 0;
            for (const double end : block.corners)
            {
                const mri::Vec3 G = block.gradient.at((begin + end) / 2).value;
                const bool isFlat =
                    block.hasConstantGradient(begin + 1e-9, end - 1e-9)
                    && end - begin > 9e-4;
                Piece piece{end - begin, {G.x, G.y, G.z}};
                if (isFlat && block.pulse)
                {
                    piece = {
                        piece.duration, piece.gradient, 20, 4,
                        block.pulse->phase * 180 / pi};
                }
                if (isFlat && block.readout)
                {
                    piece = {piece.duration,
                             piece.gradient,
                             0,
                             0,
                             block.readout->phase * 180 / pi,
                             matrix};
                }
                all.push_back(piece);
                begin = end;
            }
        }
        return all;
    }

    Signal exact() const
    {
        const Scan scan = pieces();
        double travel = 0;
        double reached = 0;
        const Path path = [&](double time)
        {
            travel += (time - reached)
                      * speed(patient.inCycle((time + reached) / 2, period));
            reached = time;
            const Triple shift = patient.shift(time);
            return Triple{shift[0], shift[1], shift[2] + travel};
        };
        return RigidBox{
            {-side / 2, -side / 2, -durationOf(scan) - length},
            {side / 2, side / 2, length},
            blood}
            .signal(scan, path, 4e-5, 0.3 * length);
    }

    //- With the history reused, and then in full. Returns the error of the
    //  first.
    double expectExact()
    {
        const Signal right = exact();
        const double reused =
            relativeError(scan("scheme paths; history reuse;"), right);
        EXPECT_TRUE(outcome.says("history               played for"))
            << outcome.log;
        const double stated = statedError();
        EXPECT_LT(reused, 1.3 * stated + 0.005);
        EXPECT_LT(stated, 3 * reused + 0.005);
        const double inFull = relativeError(scan("scheme paths;"), right);
        EXPECT_LT(inFull, 0.01);
        std::printf(
            "in full %.2f %%; reused %.2f %%, stated %.1f %%\n", 100 * inFull,
            100 * reused, 100 * stated);
        return reused;
    }

    //- Of each readout's middle [s]
    std::vector<double> readoutTimes() const
    {
        std::vector<double> times;
        for (const std::vector<double>& row :
             mri.table("postProcessing/mri/signal.csv"))
        {
            if (row[2] == matrix / 2.0)
            {
                times.push_back(row[0]);
            }
        }
        return times;
    }

    //- In the column's middle [m/s]
    double measuredSpeed(int frame) const
    {
        return readNifti(
                   mri, "postProcessing/mri/images/velocity_slice.nii", frame)
            .at(matrix / 2, matrix / 2);
    }
};

TEST_F(GatedCine, ProspectiveGatingMissesTheEndOfLongBeats)
{
    expectExact();
    std::set<long> sinceTrigger;
    for (const double time : readoutTimes())
    {
        sinceTrigger.insert(
            std::lround(1e5 * (time - patient.beatAt(time, period).first)));
    }
    EXPECT_EQ(sinceTrigger.size(), 2 * nFrames);
    EXPECT_LT(*sinceTrigger.rbegin(), 27000);

    // Each frame is as long after the trigger as its lines
    blood.T2 = 0.005;
    scan("scheme paths; history reuse;");
    EXPECT_TRUE(mri.run("blochRecon").says("mean beat of 0.3 s"));
    const auto rows = mri.table("postProcessing/mri/images/flow.csv");
    ASSERT_EQ(rows.size(), nFrames);
    EXPECT_NEAR(measuredSpeed(1), speed(0.03 + 0.0075), 0.003);
}

TEST_F(GatedCine, RetrospectiveGatingInterpolatesByThePhaseInEachBeat)
{
    isRetrospective = true;
    patient.systole = 0;
    expectExact();
    blood.T2 = 0.005;
    scan("scheme paths; history reuse;");
    mri.run("blochRecon");
    for (int frame = 0; frame < nFrames; ++frame)
    {
        EXPECT_NEAR(
            measuredSpeed(frame), speed(frame * period / nFrames), 0.003)
            << frame;
    }

    // The stamps are in ticks of 2.5 ms
    const std::vector<double> times = readoutTimes();
    const std::vector<unsigned> stamps = readIsmrmrdHeads(mri).physiologyTicks;
    ASSERT_EQ(stamps.size(), times.size());
    for (std::size_t n = 0; n < times.size(); ++n)
    {
        EXPECT_NEAR(
            2.5e-3 * (stamps[n] + 0.5),
            times[n] - patient.beatAt(times[n], period).first, 1.26e-3)
            << n;
    }
}

TEST_F(GatedCine, InterpolationLowersAddedNoiseAsItDoesTheScanners)
{
    isRetrospective = true;
    const auto noiseIn = [&](const std::string& command)
    {
        mri.run(command);
        double sum = 0;
        for (int frame = 0; frame < nFrames; ++frame)
        {
            for (const double value :
                 readNifti(
                     mri, "postProcessing/mri/images/magnitude.nii", frame)
                     .values)
            {
                sum += value * value;
            }
        }
        return std::sqrt(sum);
    };
    scan("scheme paths; history reuse;");
    const double added = noiseIn("blochRecon -snr 0.01");
    mri.replace(properties, "spins", "scanner { noise { snr 0.01; } } spins");
    EXPECT_NEAR(noiseIn("blochFoam; blochRecon") / added, 1, 0.07);
}

TEST_F(GatedCine, BreathingWithBothGatings)
{
    blood.T2 = 0.005;
    patient.amplitude = {2e-3, 3e-3, 2e-3};
    EXPECT_LT(expectExact(), 0.02);
    isRetrospective = true;
    EXPECT_LT(expectExact(), 0.02);
}

TEST_F(GatedCine, ANavigatorRepeatsTheBeatsOutsideItsWindow)
{
    patient = {{0, 4e-3, 1e-3}, 1.7};
    window = 1e-3;
    EXPECT_LT(expectExact(), 0.02);

    std::set<double> acquired;
    for (const double time : readoutTimes())
    {
        acquired.insert(patient.beatAt(time, period).first);
    }
    ASSERT_EQ(acquired.size(), matrix);
    int nAttempts = 0;
    for (double trigger = 2 * period; trigger < *acquired.rbegin() + 0.1;
         trigger = patient.beatAt(trigger + 1.5 * period, period).first,
                ++nAttempts)
    {
        const Triple shift = patient.shift(trigger);
        EXPECT_EQ(
            acquired.count(trigger),
            std::hypot(shift[1], shift[2]) < window ? 1 : 0)
            << trigger;
    }
    EXPECT_NEAR(
        figureAfter(outcome, "efficiency of "), 100.0 * matrix / nAttempts,
        0.1);
    EXPECT_NEAR(
        figureAfter(outcome, "the scan takes "), *acquired.rbegin() + period,
        0.04);
    mri.run("blochRecon; grep -q 'efficiency of' "
            "postProcessing/mri/images/report.html");
}

TEST_F(GatedCine, TheMeshCarriesAPatientInFull)
{
    patient.amplitude = {2e-3, 0, 3e-3};
    EXPECT_LT(
        relativeError(scan("scheme linearUpwind; history reuse;"), exact()),
        0.02);
    EXPECT_TRUE(outcome.says(
        "played in full, since the pulses do not keep step with the heart"))
        << outcome.log;
}

TEST_F(GatedCine, RanksAndRestartsChangeNothing)
{
    patient.amplitude = {2e-3, 3e-3, 2e-3};
    isRetrospective = true;
    const Signal whole = scan("scheme paths; history reuse;");
    const double stated = statedError();
    for (const char* stop : {"0.41", "2.3"})
    {
        mri.run(cat(
            "foamDictionary system/controlDict -entry startFrom -set "
            "startTime; foamDictionary system/controlDict -entry endTime -set ",
            stop, "; blochFoam"));
        outcome = mri.run("foamDictionary system/controlDict -entry startFrom "
                          "-set latestTime; foamDictionary system/controlDict "
                          "-entry endTime -set 100; blochFoam");
        EXPECT_TRUE(outcome.says("Resuming"));
        EXPECT_LT(relativeError(mri.signal(), whole), 5e-3) << stop;
        EXPECT_NEAR(statedError(), stated, 0.002) << stop;
    }
    mri.replace(properties, "period 2.1", "period 2.2");
    EXPECT_TRUE(refuses(
        mri.attempt("blochRecon"), "the patient or the noise has changed"));
    EXPECT_TRUE(refuses(mri.attempt("blochFoam"), "breathing"));

    prepare("scheme paths; history reuse;");
    decompose(mri, 2);
    mri.run(
        "foamDictionary system/controlDict -entry startFrom -set startTime;"
        + onRanks(2) + "blochFoam -parallel");
    EXPECT_LT(relativeError(mri.signal(), whole), 2e-3);
}

TEST_F(GatedCine, BeatsFromATableOrAVariation)
{
    const auto withPatient = [&](const std::string& entries)
    {
        prepare("");
        mri.replace(properties, patient.entry(), "patient { " + entries + " }");
        return mri.attempt("foamDictionary system/controlDict -entry endTime "
                           "-set 1e-3; blochFoam");
    };
    mri.write(
        "constant/rr.csv", "\xEF\xBB\xBF"
                           "beat;RR\r\n1;0,28\r\n2;0,35\r\n3;0,3\r\n");
    EXPECT_TRUE(withPatient("beats \"rr.csv\";")
                    .says("from 0.28 to 0.35 s, and 0.31 s on average"));
    mri.write("constant/one.txt", "RR\n0,35\n0,28\n0,3\n");
    EXPECT_TRUE(withPatient("beats \"one.txt\";")
                    .says("from 0.28 to 0.35 s, and 0.31 s on average"))
        << withPatient("beats \"one.txt\";").log;
    const Outcome varied = withPatient("variation 0.05; seed 7;");
    EXPECT_TRUE(varied.says("and 0.3 s on average"));
    EXPECT_NEAR(
        figureAfter(varied, "beats                 from "),
        period * (1 - 2.5 * 0.05), 0.002);
    EXPECT_NE(
        figureAfter(varied, "sequence   "),
        figureAfter(withPatient("variation 0.05; seed 8;"), "sequence   "));

    mri.write("constant/ms.csv", "280\n350\n");
    for (const auto& [entries, words] : std::map<std::string, std::string>{
             {"beats \"ms.csv\";", "in seconds"},
             {"beats (0.3 -1);", "/beats'"},
             {"beats ();", "/beats'"},
             {"beats (0.3); variation 0.1;", "give one of them"},
             {"variation 5;", "/variation'"},
             {"beats (0.3 0.2); systole 0.25;", "below 0.2 s"},
             {"systole 0.1;", "needs the entry beats"},
             {"beats (0.3 0.02);", "a beat of 0.02 s holds 4 repetitions"},
             {"breathing { amplitude (0 0 8); period 4; }", "metres"},
             {"breathing { amplitude (0 0 0.008); }", "/period'"},
             {"breething { }", "breathing"}})
    {
        EXPECT_TRUE(refuses(withPatient(entries), words)) << entries;
    }
}

TEST_F(GatedCine, CoilsStayWhileTheVesselMoves)
{
    // On its axis, a loop's field falls as (1 + x^2/R^2)^-1.5
    patient = {{8e-3, 0, 0}, 0.9};
    for (const char* history : {"history full;", "history reuse;"})
    {
        const Signal uniform = scan(history);
        mri.replace(
            properties, "spins",
            "scanner { coils { a { type loop; centre (-0.06 0 0); normal (1 0 "
            "0); radius 0.06; } } } spins");
        mri.run("blochFoam");
        const auto rows = mri.table("postProcessing/mri/signal.csv");
        Signal got;
        Signal expected;
        for (std::size_t n = 0; n < rows.size(); ++n)
        {
            if (std::abs(rows[n][4]) + std::abs(rows[n][5]) < 1)
            {
                got.emplace_back(std::hypot(rows[n][7], rows[n][8]));
                expected.emplace_back(
                    std::abs(uniform[n])
                    * std::pow(
                        1
                            + std::pow(
                                1 + patient.shift(rows[n][0])[0] / 0.06, 2),
                        -1.5));
            }
        }
        EXPECT_LT(relativeError(got, expected), 0.008) << history;
    }
}

} // namespace
