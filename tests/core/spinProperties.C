// SPDX-License-Identifier: GPL-3.0-or-later

// Rotations, bounds and the merging of states, on random scans.

#include "Bench.H"
#include "Folder.H"
#include "Grouping.H"
#include "property.H"

#include <gtest/gtest.h>

using namespace oracle;
using namespace property;
using namespace support;

namespace
{

const Tissue lossless{1e20, 1e20};

mri::Vec3 anyVector(double most)
{
    return {real(-most, most), real(-most, most), real(-most, most)};
}

mri::Vec3 toVector(const Triple& v)
{
    return {v[0], v[1], v[2]};
}

//- Pulses, lobes and readouts of up to 1 ms, under up to 5 mT/m on each axis
Scan anyScan(bool shapedPulses)
{
    Scan scan(whole(1, 6));
    for (Piece& piece : scan)
    {
        const mri::Vec3 G = chance(4) ? mri::Vec3{} : anyVector(5e-3);
        piece = {real(1e-5, 1e-3), {G.x, G.y, G.z}};
        piece.phase = real(0, 360);
        if (chance(3))
        {
            piece.samples = whole(1, 3);
        }
        else if (!chance(4))
        {
            piece.flipAngle = real(1, 270);
            piece.timeBandwidth = shapedPulses && chance() ? real(2, 6) : 0;
        }
    }
    return scan;
}

BoxMesh anyBox()
{
    return {
        {real(1e-3, 4e-3), real(1e-3, 4e-3), real(1e-3, 8e-3)},
        whole(1, 3),
        whole(1, 2),
        whole(2, 5)};
}

mri::Frame anyFrame()
{
    return chance() ? mri::Frame::laboratory : mri::Frame::moving;
}

//- With shear and rotation, and not free of divergence
void setAnyFlow(Bench& b)
{
    const mri::Vec3 mean = anyVector(0.5);
    const mri::Tensor3 slope{anyVector(100), anyVector(100), anyVector(100)};
    b.setFlow([=](const mri::Vec3& r) { return mean + slope * r; });
    b.numerics.maxCo = real(0.3, 1);
}

//- Of still spins that start at `initial`, against the oracle
double errorAtCentres(
    Bench& b, const Scan& scan, const Tissue& tissue, const mri::Vec3& initial)
{
    b.spins.initial.assign(b.mesh.nCells(), initial);
    std::vector<Triple> exact(b.mesh.nCells());
    for (int i = 0; i < b.mesh.nCells(); ++i)
    {
        const mri::Vec3 r = b.mesh.centre(i);
        const Triple centre{r.x, r.y, r.z};
        exact[i] = follow(
            scan, tissue, [&](double) { return centre; },
            {initial.x, initial.y, initial.z}, 1);
    }
    return largestDifference(b.run().M, exact);
}

TEST(RotationProperty, BlockPulsesAndLobesTurnSpinsAsTheOracleDoes)
{
    forAll(
        []
        {
            const Scan scan = anyScan(false);
            const Tissue tissue{1e20, 1e20, real(-500, 500)};
            Bench b(anyBox(), scan, tissue);
            b.numerics.frame = anyFrame();
            b.numerics.stateTolerance = 0;
            requireNear(
                errorAtCentres(b, scan, tissue, anyVector(0.57)), 0, 1e-5,
                "the error of M");
        });
}

TEST(RotationProperty, AnyScanKeepsLengthsAnglesAndHandedness)
{
    forAll(
        []
        {
            Bench b(anyBox(), anyScan(true), lossless);
            b.numerics.frame = anyFrame();
            b.numerics.stateTolerance = 0;
            b.spins.transmit.uniform = real(0.5, 1.5);
            const auto turned = [&](const mri::Vec3& M)
            {
                b.spins.initial.assign(b.mesh.nCells(), M);
                return toVector(b.run().M.back());
            };
            const mri::Vec3 u = anyVector(0.5);
            const mri::Vec3 v = anyVector(0.5);
            const mri::Vec3 newU = turned(u);
            const mri::Vec3 newV = turned(v);
            requireNear(mag(newU), mag(u), 1e-10, "the length");
            requireNear(dot(newU, newV), dot(u, v), 1e-10, "the dot product");
            requireNear(
                mag(turned(cross(u, v)) - cross(newU, newV)), 0, 1e-10,
                "the error of the cross product");
        });
}

TEST(RotationProperty, ACommonPhaseTurnsFlowingSpinsAboutZAndLeavesTheSignal)
{
    forAll(
        []
        {
            Scan scan = anyScan(true) + Scan{lobe({}, 1e-4, 1)};
            Bench b(anyBox(), scan, {real(0.1, 2), real(0.01, 0.1), 30});
            b.numerics.frame = anyFrame();
            setAnyFlow(b);
            std::vector<Triple> expected = b.run().M;
            const Signal signal = b.signal;

            const double angle = real(0, 360);
            for (Piece& piece : scan)
            {
                piece.phase += angle;
            }
            for (Triple& M : expected)
            {
                const std::complex<double> m = std::polar(1.0, angle * pi / 180)
                                               * std::complex(M[0], M[1]);
                M = {m.real(), m.imag(), M[2]};
            }
            b.sequence = toSequence(scan);
            requireNear(
                largestDifference(b.run().M, expected), 0, 1e-9,
                "the error of M");
            requireNear(
                std::abs(b.signal.back() - signal.back())
                    / (b.mesh.nCells() * b.mesh.volume(0)),
                0, 1e-9, "the change of the signal");
        });
}

// With more carriers the solver shortens M itself, which would prove nothing
TEST(BoundProperty, UpwindOnOneCarrierKeepsMWithinM0)
{
    forAll(
        []
        {
            const double T1 = real(5e-3, 2);
            Bench b(anyBox(), anyScan(true), {T1, T1 * real(0.1, 1)});
            const double M0 = b.spins.M0.uniform = real(0.5, 3);
            b.numerics.frame = anyFrame();
            b.numerics.maxStates = 1;
            setAnyFlow(b);
            const auto simulation = b.start();
            while (!simulation->finished())
            {
                b.finish(*simulation, simulation->time() + 7e-4);
                for (const Triple& M : b.M)
                {
                    require(mag(toVector(M)) <= M0 + 1e-12, "|M| <= M0");
                }
            }
        });
}

TEST(BoundProperty, UpwindMakesNoNewExtremes)
{
    forAll(
        []
        {
            Bench b(anyBox(), {{real(1e-4, 0.01)}}, lossless);
            const double least = real(-1, 0.5);
            const double most = real(least, 1);
            for (int i = 0; i < b.mesh.nCells(); ++i)
            {
                b.spins.initial.push_back({0, 0, chance() ? least : most});
            }
            const mri::Vec3 entering{0, 0, real(least, most)};
            b.spins.inflow = [&](mri::Index) { return entering; };
            setAnyFlow(b);
            for (const Triple& M : b.run().M)
            {
                requireNear(
                    M[2], (least + most) / 2, (most - least) / 2 + 1e-12, "Mz");
            }
        });
}

TEST(MergeProperty, NoLimitOnStatesChangesStillSpinsAtCellCentres)
{
    forAll(
        []
        {
            const Scan scan = anyScan(false) + anyScan(false);
            Bench b(anyBox(), scan, lossless);
            b.numerics.maxStates = whole(1, 15);
            b.numerics.mergePhase = real(0, 3);
            b.numerics.stateTolerance = 0;
            requireNear(
                errorAtCentres(b, scan, lossless, anyVector(0.57)), 0, 1e-5,
                "the error of M");
        });
}

//- Random carriers and powers on cubes of 1 mm, and the plan for them
struct MergePlan
{
    mri::MeshMeasures cubes{column(2e-3, 2), mri::Communicator()};
    int maxGroups = whole(1, 12);
    double mergePhase = real(0, 1);
    double negligible = chance() ? 0 : real(0, 0.2);
    mri::Grouping grouping{cubes, maxGroups, mergePhase};

    //- Of each envelope: Z(0), F(0), then Z(q), F(q) and F(-q) for each group
    std::vector<mri::Vec3> carriers;
    std::vector<double> powers;

    static std::vector<mri::Vec3>
    carriersOf(const std::vector<mri::Vec3>& q, const mri::Vec3& kappa)
    {
        std::vector<mri::Vec3> all{{}, kappa};
        for (std::size_t group = 1; group < q.size(); ++group)
        {
            all.insert(
                all.end(), {q[group], kappa + q[group], kappa - q[group]});
        }
        return all;
    }

    //- Multiples of one lobe, some of them a little off, so that many coincide
    static mri::Vec3 anyCarrier()
    {
        return whole(-4, 4) * mri::Vec3{300, 0, 900}
               + (chance() ? anyVector(300) : mri::Vec3{});
    }

    MergePlan()
    {
        std::vector<mri::Vec3> q(whole(1, std::min(maxGroups, 5)));
        std::generate(q.begin() + 1, q.end(), anyCarrier);
        const mri::Vec3 kappa = anyCarrier();
        carriers = carriersOf(q, kappa);
        powers.resize(carriers.size());
        std::generate(
            powers.begin(), powers.end(),
            [] { return std::pow(10, real(-3, 0)); });
        grouping.plan(
            {q.data(), mri::sizeOf(q), kappa}, powers.data(), negligible);
    }

    static bool longitudinal(int envelope)
    {
        return envelope == 0 || envelope % 3 == 2;
    }

    //- Z(q) counts for Z(-q) too, and Z(0) not at all
    double weight(int envelope) const
    {
        return envelope == 0
                   ? 0
                   : (longitudinal(envelope) ? 2 : 1) * powers[envelope];
    }
};

TEST(MergeProperty, EachEnvelopeKeepsItsWaveAndTakesTheNearestCarrier)
{
    forAll(
        []
        {
            const MergePlan plan;
            const std::vector<mri::Vec3>& q = plan.grouping.q;
            require(mri::sizeOf(q) <= plan.maxGroups, "the limit is kept");
            require(isZero(q.at(0)), "the first carrier is zero");
            const std::vector<mri::Vec3> after = MergePlan::carriersOf(q, {});
            for (const auto& move : plan.grouping.transfers)
            {
                const mri::Vec3& before = plan.carriers.at(move.from);
                require(
                    MergePlan::longitudinal(move.from)
                        == MergePlan::longitudinal(move.to),
                    "Z stays Z, and F stays F");
                require(
                    !move.conjugate || MergePlan::longitudinal(move.from),
                    "only Z is conjugated");
                requireNear(
                    mag((move.conjugate ? -1 : 1) * after.at(move.to)
                        + move.shift - before),
                    0, 1e-7, "the change of the wave vector");
                for (const mri::Vec3& other : after)
                {
                    require(
                        mag(move.shift) <= mag(before - other) + 1e-4,
                        "no carrier is nearer");
                }
            }
        });
}

TEST(MergeProperty, TheReportAccountsForAllPowerThatIsDroppedOrFolded)
{
    forAll(
        []
        {
            const MergePlan plan;
            std::vector<int> nMoves(plan.powers.size());
            double folded = 0;
            for (const auto& move : plan.grouping.transfers)
            {
                require(++nMoves.at(move.from) == 1, "nothing is doubled");
                folded += 1e-3 * mag(move.shift) > plan.mergePhase + 1e-9
                              ? plan.weight(move.from)
                              : 0;
            }
            double total = 0;
            double dropped = 0;
            for (int envelope = 0; envelope < mri::sizeOf(nMoves); ++envelope)
            {
                total += plan.weight(envelope);
                dropped += nMoves[envelope] ? 0 : plan.weight(envelope);

                // Powers are ranked in steps of 4.4 %
                require(
                    nMoves[envelope]
                        || (envelope > 0
                            && plan.weight(envelope) < 1.05 * plan.negligible),
                    "only weak envelopes are dropped");
            }
            requireNear(plan.grouping.totalPower, total, 1e-12, "total");
            requireNear(plan.grouping.droppedPower, dropped, 1e-12, "dropped");
            requireNear(plan.grouping.foldedPower, folded, 1e-12, "folded");
            require(
                folded == 0 || mri::sizeOf(plan.grouping.q) == plan.maxGroups,
                "nothing is folded while there is room");
        });
}

} // namespace
