// SPDX-License-Identifier: GPL-3.0-or-later

#include "busyBench.H"

#include "foamCases.H"

#include <gtest/gtest.h>

using namespace oracle;

namespace support
{
namespace
{

void addEffectsAndMotion(Bench& b)
{
    b.spins.others["diffusivity"].uniform = 1e-7;
    b.spins.others["T2prime"].uniform = 0.02;
    b.spins.stray = {{0.05, 0, 0.1}, {0, 0, 1}, 1.5, true, {{0.002, 1e-3}}};
    b.spins.agent = {4, 6, [](double time) { return 300 * time; }, 5};
    b.numerics.maxStates = 7;
    b.flow = std::make_unique<mri::SnapshotFlow>(
        std::vector{0.0, 0.02}, 0,
        [&b](mri::Index snapshot)
        {
            mri::FlowField field = mri::uniformField(b.mesh, {0.1, 0, 0.3});
            field.exchange.assign(field.flux.size(), 0);
            field.meshFlux = mri::uniformField(b.mesh, {0, 0.05, 0}).flux;
            for (int i = 0; i < b.mesh.nCells(); ++i)
            {
                const mri::Vec3 r = b.mesh.centre(i);
                const mri::Tensor3 one{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
                field.eddies.push_back({(0.01 + r.x) * one, 2e-3 + 0.1 * r.z});
                field.eddyViscosity.push_back(1e-3 * (0.01 + r.x));
                field.moved.push_back(
                    {r + mri::Vec3{0, 1e-3 * snapshot, 0},
                     b.mesh.volume(i),
                     {0, 0.05, 0},
                     one});
                field.velocity[i].y = 0.05;
            }
            return field;
        });
}

} // namespace

std::unique_ptr<Bench> busyBench(int variant)
{
    auto b = std::make_unique<Bench>(
        BoxMesh({6e-3, 5e-3, 0.011}, 7, 6, 13, variant < 9), shortScan(4),
        Tissue{1, 0.1});
    b->spins.coils.resize(2);
    for (int i = 0; i < b->mesh.nCells(); ++i)
    {
        const mri::Vec3 r = b->mesh.centre(i);
        b->spins.T2.values.push_back(0.1 + 5 * r.x);
        b->spins.offResonance.values.push_back(1e4 * r.y);
        b->spins.transmit.values.push_back(1 + 20 * r.x);
        b->spins.coils[0].emplace_back(1, 100 * r.x);
        b->spins.coils[1].emplace_back(100 * r.y, 0.5);
    }
    b->spins.inflow = [](mri::Index face) {
        return mri::Vec3{face % 2 ? 0.2 : 0, 0, 0.9};
    };
    b->setFlow(
        [](const mri::Vec3& r) {
            return mri::Vec3{-20 * r.y, 20 * r.x, 0.2 - 9e3 * r.x * r.x};
        });
    b->numerics.scheme =
        variant == 1 ? mri::Scheme::linearUpwind : mri::Scheme::upwind;
    if (variant == 3 || variant == 4)
    {
        b->sequence = toSequence(
            excite(30) + excite(40, 70) + Scan{lobe({90, 0, 0}, 3e-4, 3)});
        b->numerics.scheme =
            variant == 3 ? mri::Scheme::dG : mri::Scheme::upwind;
        b->numerics.timeScheme =
            variant == 3 ? mri::TimeScheme::Lie : mri::TimeScheme::RK54;
        b->numerics.relTol = 1e-2;
        b->numerics.absTol = 1e-2;
    }
    if (variant >= 5)
    {
        b->numerics.echo = mri::EchoOn::points;
        b->numerics.pointsPerVoxel = 12;
        b->spins.inflow = [](mri::Index) { return mri::Vec3{0, 0, 0.9}; };
    }
    if (variant == 7 || variant == 9)
    {
        Scan scan;
        for (int i = 0; i < 64; ++i)
        {
            scan = scan
                   + Scan{
                       {1e-5, {}, variant == 9 ? 20.0 : 30.0},
                       lobe({400, 0, 0}, 5e-3, i < 40 ? 0 : 3),
                       lobe({0, 0, 900}, 5e-3)};
        }
        b->sequence = toSequence(scan);
        b->flow =
            variant == 7 ? std::make_unique<mri::Flow>() : std::move(b->flow);
        b->spins.T1.uniform = 0.01;
        b->numerics.maxStates = 3;
        b->numerics.history = mri::HistoryPlay::reuse;
    }
    if (variant == 2)
    {
        b->numerics.frame = mri::Frame::laboratory;
    }
    if (variant == 2 || variant == 6)
    {
        b->flow = std::make_unique<mri::UniformFlow>(
            b->mesh,
            [](double t) {
                return mri::Vec3{0.05, -t, 0.3 * std::cos(300 * t)};
            });
    }
    if (variant == 8 || variant == 10)
    {
        addEffectsAndMotion(*b);
    }
    if (variant == 10)
    {
        // Only then are a pulse's rotations looked up in a table
        b->spins.transmit.values.clear();
    }
    if (variant >= 9)
    {
        b->numerics.scheme = mri::Scheme::paths;
        b->numerics.particlesPerVoxel = 1;
        b->numerics.gridSize = 7e-4;
        b->numerics.checksHistory = variant == 10;
    }
    return b;
}

void expectSameAsCpu(const std::function<void(Bench&)>& runOtherwise)
{
    for (const int variant : {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10})
    {
        const auto cpu = busyBench(variant);
        const auto other = busyBench(variant);
        cpu->run();
        runOtherwise(*other);

        // A history is stored for reuse in single precision, as are the fluxes
        // that move particles
        EXPECT_LT(
            relativeError(other->signal, cpu->signal), variant >= 9   ? 1e-6
                                                       : variant == 7 ? 1e-8
                                                                      : 1e-11)
            << variant;
        EXPECT_LT(
            largestDifference(other->M, cpu->M), variant >= 9 ? 1e-5 : 1e-11)
            << variant;
    }
}

} // namespace support
