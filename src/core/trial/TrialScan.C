// SPDX-License-Identifier: GPL-3.0-or-later

#include "TrialScan.H"

#include "Duct.H"
#include "flash.H"
#include "flows.H"

#include <chrono>

namespace mri
{

namespace
{

//- The duct's width [m]; it is twice as long
constexpr double width = 4e-3;

bool hasEveryEffect(TrialScan::Kind kind)
{
    return kind == TrialScan::everyEffectOnPoints
           || kind == TrialScan::everyEffectOnPaths;
}

bool isReused(TrialScan::Kind kind)
{
    return kind == TrialScan::reusedOnPoints
           || kind == TrialScan::reusedOnPaths;
}

Sequence sequenceFor(TrialScan::Kind kind)
{
    FlashSettings settings;

    // Particles coast only through a weak pulse
    settings.flipAngle = (kind == TrialScan::reusedOnPaths ? 20 : 30) * degree;
    settings.sliceThickness = width;
    settings.pulseDuration = 4e-4;
    settings.timeBandwidth = 2;
    settings.readoutDuration = 4e-4;
    settings.phaseIncrement = 117 * degree;
    settings.spoilerCycles = 4;
    settings.fieldOfView[0] = settings.fieldOfView[1] = 2 * width;
    settings.matrix[0] = 4;
    settings.matrix[1] = 2;

    // A history must be seen to settle before it is reused
    settings.frames =
        isReused(kind)                                              ? 40
        : kind == TrialScan::galerkin || kind == TrialScan::coupled ? 1
                                                                    : 2;
    return flash(settings);
}

//- Properties and coils differ from cell to cell, as the kernels must see them
Spins spinsFor(TrialScan::Kind kind, const Mesh& mesh)
{
    Spins spins;
    spins.T1.uniform = isReused(kind) ? 0.01 : 1;
    spins.coils.resize(2);
    for (Index cell = 0; cell < mesh.nCells(); ++cell)
    {
        const Vec3 r = (1 / width) * mesh.centre(cell);
        spins.T2.values.push_back(0.008 + 0.002 * r.x);
        spins.offResonance.values.push_back(40 * r.y);
        spins.transmit.values.push_back(1 + 0.1 * r.x);
        spins.coils[0].emplace_back(1, r.x);
        spins.coils[1].emplace_back(r.y, 0.5);
    }
    if (kind == TrialScan::reusedOnPaths)
    {
        // Only then are a pulse's rotations looked up in a table
        spins.transmit.values.clear();
    }
    if (hasEveryEffect(kind))
    {
        spins.others["diffusivity"].uniform = 1e-7;
        spins.others["T2prime"].uniform = 0.02;
        spins.stray = {{0.05, 0, 0.1}, {0, 0, 1}, 1.5, true, {{0.002, 1e-3}}};
        spins.agent = {4, 6, [](double time) { return 300 * time; }, 5};
    }
    return spins;
}

FlowField shearedField(const Mesh& mesh, double peakSpeed)
{
    const auto velocityAt = [peakSpeed](const Vec3& r) {
        return Vec3{0, 0, peakSpeed * (1 - std::pow(2 * r.x / width, 2))};
    };
    FlowField field;
    for (Index n = 0; n < mesh.nFaces(); ++n)
    {
        field.flux.push_back(
            dot(velocityAt(mesh.face(n).centre), mesh.face(n).area));
    }
    for (Index cell = 0; cell < mesh.nCells(); ++cell)
    {
        field.velocity.push_back(velocityAt(mesh.centre(cell)));
    }
    return field;
}

//- It speeds up and is turbulent, in a mesh that moves sideways
std::unique_ptr<Flow> busyFlow(const Mesh& mesh, double duration)
{
    return std::make_unique<SnapshotFlow>(
        std::vector{0.0, duration}, 0,
        [&mesh, duration](Index snapshot)
        {
            const Vec3 sideways{0, 0.02, 0};
            const Tensor3 identity{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
            FlowField field = shearedField(mesh, 0.2 + 0.1 * snapshot);
            field.exchange.resize(field.flux.size());
            field.meshFlux = uniformField(mesh, sideways).flux;
            for (Index cell = 0; cell < mesh.nCells(); ++cell)
            {
                const Vec3 r = mesh.centre(cell);
                field.velocity[cell] += sideways;
                field.eddies.push_back({(0.01 + r.x) * identity, 2e-3});
                field.eddyViscosity.push_back(2e-3 * (0.01 + r.x));
                field.moved.push_back(
                    {r + snapshot * duration * sideways, mesh.volume(cell),
                     sideways, identity});
            }
            return field;
        });
}

Numerics numericsFor(TrialScan::Kind kind, Index refinement)
{
    Numerics numerics;
    numerics.maxStates = 5;
    numerics.pointsPerVoxel = 6.0 * refinement * refinement * refinement;
    switch (kind)
    {
    case TrialScan::secondOrderInSingle:
        numerics.scheme = Scheme::linearUpwind;
        numerics.precision = Precision::single;
        break;
    case TrialScan::galerkin:
        numerics.scheme = Scheme::dG;
        break;
    case TrialScan::coupled:
        numerics.timeScheme = TimeScheme::RK54;
        numerics.relTol = numerics.absTol = 1e-2;
        break;
    case TrialScan::reusedOnPoints:
        numerics.history = HistoryPlay::reuse;
        [[fallthrough]];
    case TrialScan::everyEffectOnPoints:
        numerics.echo = EchoOn::points;
        break;
    case TrialScan::reusedOnPaths:
        numerics.history = HistoryPlay::reuse;
        [[fallthrough]];
    case TrialScan::everyEffectOnPaths:
        numerics.echo = EchoOn::points;
        numerics.scheme = Scheme::paths;
        numerics.particlesPerVoxel = numerics.pointsPerVoxel / 6;
        numerics.gridSize = width / (6.3 * refinement);
        break;
    default:
        break;
    }
    return numerics;
}

struct SignalKeeper : SampleSink
{
    std::vector<double> numbers;

    void take(const Sample& sample) override
    {
        for (Index coil = 0; coil < sample.nCoils; ++coil)
        {
            numbers.insert(
                numbers.end(),
                {sample.values[coil].real(), sample.values[coil].imag()});
        }
    }
};

double relativeDifference(
    const std::vector<double>& values, const std::vector<double>& expected)
{
    if (values.size() != expected.size())
    {
        return unlimited;
    }
    double ofDifference = 0;
    double ofExpected = 0;
    for (std::size_t n = 0; n < values.size(); ++n)
    {
        ofDifference += std::pow(values[n] - expected[n], 2);
        ofExpected += std::pow(expected[n], 2);
    }
    const double share = std::sqrt(ofDifference / ofExpected);
    return std::isfinite(share) ? share : unlimited;
}

} // namespace

const char* TrialScan::nameOf(Kind kind)
{
    constexpr const char* names[nKinds] = {
        "upwind on cells",
        "linearUpwind, single",
        "dG",
        "RK54",
        "effects on points",
        "reuse on points",
        "effects on paths",
        "reuse on paths"};
    return names[kind];
}

TrialScan::Result TrialScan::play(Kind kind, Backend& backend, Index refinement)
{
    const Index across = 4 * refinement;
    const Duct mesh(width / across, {across, across, 2 * across});
    const Sequence sequence = sequenceFor(kind);
    const std::unique_ptr<Flow> flow =
        hasEveryEffect(kind) ? busyFlow(mesh, sequence.duration())
                             : std::make_unique<SteadyFlow>(
                                 [&mesh] { return shearedField(mesh, 0.2); });

    // Each rank tries its own device
    const Communicator alone;
    Scan scan(
        {mesh, spinsFor(kind, mesh), sequence, *flow,
         numericsFor(kind, refinement)},
        backend, alone);
    SignalKeeper signal;
    scan.sendTo(&signal);
    const auto start = std::chrono::steady_clock::now();
    while (!scan.finished())
    {
        scan.step(unlimited);
    }

    Result result{std::move(signal.numbers), {}};
    for (const Vec3& M : scan.magnetization())
    {
        result.M.insert(result.M.end(), {M.x, M.y, M.z});
    }
    result.wallTime =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start)
            .count();

    const Envelopes& envelopes = scan.history().state().envelopes;
    envelopes.readRows(
        [&](Index /*firstCell*/, Index count, const double* rows)
        {
            std::copy_n(
                rows, count * envelopes.width(), std::back_inserter(result.M));
        });
    return result;
}

double TrialScan::difference(const Result& result, const Result& expected)
{
    return std::max(
        relativeDifference(result.signal, expected.signal),
        relativeDifference(result.M, expected.M));
}

} // namespace mri
