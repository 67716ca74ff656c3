// SPDX-License-Identifier: GPL-3.0-or-later

// The Bloch step during a pulse, against the loop that most simulators have.

#include "Bench.H"
#include "Folder.H"
#include "benchmarks.H"

#include <benchmark/benchmark.h>
#include <omp.h>

#include <map>

using namespace oracle;
using namespace support;

namespace
{

constexpr int nSpins = 8192;
const Tissue tissue{1, 0.2, 30};
const Scan pulse{selective(20, 0, 5e-3, 1e-3)};

//- For each spin and sample: build the rotation matrix, apply it, and relax
void scalarLoop(
    const std::vector<double>& b1, const BoxMesh& mesh,
    std::vector<Triple>& spins)
{
    const double dt = pulse[0].duration / static_cast<double>(b1.size());
    const double E1 = std::exp(-dt / tissue.T1);
    const double E2 = std::exp(-dt / tissue.T2);
    for (int i = 0; i < nSpins; ++i)
    {
        const double turnZ =
            -dt
            * (gyromagnetic * pulse[0].gradient[2] * mesh.centre(i).z
               + 2 * pi * tissue.offResonance);
        Triple M{0, 0, 1};
        for (const double field : b1)
        {
            const double turnX = -dt * gyromagnetic * field;
            const double angle = std::sqrt(turnX * turnX + turnZ * turnZ);
            const double x = turnX / angle;
            const double z = turnZ / angle;
            const double c = std::cos(angle);
            const double s = std::sin(angle);
            const double R[3][3] = {
                {c + x * x * (1 - c), -z * s, x * z * (1 - c)},
                {z * s, c, -x * s},
                {x * z * (1 - c), x * s, c + z * z * (1 - c)}};
            const auto row = [&](int n)
            { return R[n][0] * M[0] + R[n][1] * M[1] + R[n][2] * M[2]; };
            M = {E2 * row(0), E2 * row(1), 1 + E1 * (row(2) - 1)};
        }
        spins[i] = M;
    }
}

//- Keeps the best time of each benchmark, since noise only ever adds
struct BestTimes : benchmark::BenchmarkReporter
{
    std::map<std::string, double> seconds;

    bool ReportContext(const Context& /*context*/) override { return true; }

    void ReportRuns(const std::vector<Run>& runs) override
    {
        for (const Run& run : runs)
        {
            if (run.run_type == Run::RT_Iteration)
            {
                double& best =
                    seconds.try_emplace(run.run_name.function_name, INFINITY)
                        .first->second;
                best = std::min(
                    best, run.real_accumulated_time
                              / static_cast<double>(run.iterations));
            }
        }
    }
};

} // namespace

double benchmarks::blochKernel()
{
    omp_set_num_threads(1);
    Bench bench(column(0.02, nSpins), pulse, tissue);

    // The samples that the solver takes of this pulse
    const mri::Pulse& rf = *bench.sequence[0].pulse;
    std::vector<double> b1(static_cast<std::size_t>(
        std::ceil(rf.shape->duration() / rf.shape->resolution())));
    for (std::size_t i = 0; i < b1.size(); ++i)
    {
        const double time = rf.shape->duration()
                            * (static_cast<double>(i) + 0.5)
                            / static_cast<double>(b1.size());
        b1[i] = rf.amplitude * rf.shape->envelope().at(time).value.real();
    }

    std::vector<Triple> scalarM(nSpins);
    const auto scalar = [&](benchmark::State& state)
    {
        while (state.KeepRunning())
        {
            scalarLoop(b1, bench.mesh, scalarM);
        }
    };
    const auto solver = [&](benchmark::State& state)
    {
        while (state.KeepRunning())
        {
            state.PauseTiming();
            const auto simulation = bench.start();
            state.ResumeTiming();
            simulation->advanceTo(mri::unlimited, bench);
        }
    };
    benchmark::RegisterBenchmark("scalar", scalar)
        ->Iterations(4)
        ->Repetitions(9);
    benchmark::RegisterBenchmark("solver", solver)
        ->Iterations(20)
        ->Repetitions(9);
    BestTimes best;
    benchmark::RunSpecifiedBenchmarks(&best);

    std::vector<Triple> exact;
    exact.reserve(nSpins);
    for (int i = 0; i < nSpins; ++i)
    {
        exact.push_back(follow(
            pulse, tissue,
            [&](double) {
                return Triple{0, 0, bench.mesh.centre(i).z};
            },
            {0, 0, 1}, 1000));
    }
    const double nSpinSteps = nSpins * static_cast<double>(b1.size());
    report(
        "Bloch step with RF on", "scalar rotation-matrix loop",
        best.seconds["scalar"] / best.seconds["solver"],
        cat(std::setprecision(2), nSpinSteps / best.seconds["solver"],
            " spin-steps/s on ", bench.backend->description(), "; error in M ",
            largestDifference(bench.run().M, exact), ", baseline's ",
            largestDifference(scalarM, exact)));
    return best.seconds["scalar"] / nSpinSteps;
}
