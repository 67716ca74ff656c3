// SPDX-License-Identifier: GPL-3.0-or-later

// Discontinuous Galerkin transport, on boxes.

#include "Bench.H"
#include "Folder.H"
#include "foamCases.H"

#include <Eigen/QR>
#include <gtest/gtest.h>

#include <random>

using namespace oracle;
using namespace support;

namespace
{

class Degree : public testing::TestWithParam<int>
{
protected:
    void choose(Bench& b) const
    {
        b.numerics.scheme = mri::Scheme::dG;
        b.numerics.degree = GetParam();
    }
};

INSTANTIATE_TEST_SUITE_P(Galerkin, Degree, testing::Values(1, 2));

//- The polynomials through the solver's values, on n^3 cubes of side h, and the
//  paper's norms of them by Gauss's rule
class Polynomials
{
    using Row = Eigen::RowVectorXd;

    const BoxMesh& mesh_;
    double h_;
    int degree_;
    std::vector<Eigen::MatrixXd> coefficients_;

    Row terms(const mri::Vec3& offset) const
    {
        const auto [x, y, z] = (1 / h_) * offset;
        Row all(10);
        all << 1, x, y, z, x * x, y * y, z * z, x * y, y * z, z * x;
        return all.head(degree_ == 1 ? 4 : 10);
    }

    Row at(int cell, const mri::Vec3& r) const
    {
        return terms(r - mesh_.centre(cell)) * coefficients_[cell];
    }

    static constexpr std::pair<double, double> gauss[] = {
        {-0.3872983346207417, 5.0 / 18},
        {0, 8.0 / 18},
        {0.3872983346207417, 5.0 / 18}};

public:
    Polynomials(const Bench& b, double h, const mri::Simulation& simulation)
        : mesh_(b.mesh), h_(h), degree_(b.numerics.degree)
    {
        const mri::QuadratureMesh points(mesh_, degree_);
        std::vector<double> rows;
        simulation.envelopes().readRows(
            [&](int /*first*/, int count, double* values)
            { rows.insert(rows.end(), values, values + 4 * count); });

        for (int cell = 0; cell < mesh_.nCells(); ++cell)
        {
            Eigen::MatrixXd system(points.pointsPerCell(), terms({}).size());
            Eigen::MatrixXd values(system.rows(), 4);
            for (int n = 0; n < system.rows(); ++n)
            {
                const int point = points.pointOf(cell, n);
                system.row(n) =
                    terms(points.centre(point) - mesh_.centre(cell));
                values.row(n) = Row::Map(&rows[4 * point], 4);
            }
            coefficients_.emplace_back(system.householderQr().solve(values));
        }
    }

    //- Of a function of (Mz, 0, Mx, My)
    double integral(const std::function<double(const Row&)>& f) const
    {
        double sum = 0;
        for (int i = 0; i < 27 * mesh_.nCells(); ++i)
        {
            const auto [x, wx] = gauss[i % 3];
            const auto [y, wy] = gauss[i / 3 % 3];
            const auto [z, wz] = gauss[i / 9 % 3];
            const mri::Vec3 r = mesh_.centre(i / 27) + h_ * mri::Vec3{x, y, z};
            sum += wx * wy * wz * h_ * h_ * h_ * f(at(i / 27, r));
        }
        return sum;
    }

    //- The square of the norm with three bars
    double dissipation(mri::Vec3 (*u)(const mri::Vec3&), double penalty) const
    {
        const mri::Vec3 axes[] = {{h_, 0, 0}, {0, h_, 0}, {0, 0, h_}};
        double sum = 0;
        for (int i = 0; i < 9 * mesh_.nFaces(); ++i)
        {
            const mri::Mesh::Face face = mesh_.face(i / 9);
            const mri::Vec3 n = (1 / h_) * face.area;
            const auto [s, ws] = gauss[i % 3];
            const auto [t, wt] = gauss[i / 3 % 3];
            const mri::Vec3 r = face.centre + s * mri::Vec3{n.y, n.z, n.x}
                                + t * mri::Vec3{n.z, n.x, n.y};
            const auto jump = [&](const mri::Vec3& p) -> Row
            {
                return face.neighbour < 0
                           ? at(face.owner, p)
                           : at(face.owner, p) - at(face.neighbour, p);
            };
            double density = jump(r).squaredNorm() / 2;
            for (int axis = 0; axis < 3 && face.neighbour >= 0; ++axis)
            {
                density += penalty / 4
                           * (jump(r + axes[axis]) - jump(r - axes[axis]))
                                 .squaredNorm();
            }
            sum += ws * wt * std::abs(dot(u(r), face.area)) * density;
        }
        return sum;
    }
};

// The paper's a-priori estimate, and the balance of energy that it follows from
TEST_P(Degree, EnergyEstimate)
{
    const double T1 = 4e-3;
    const double T2 = 3e-3;
    const double volume = 27e-9;
    const auto velocity = [](const mri::Vec3& r) {
        return mri::Vec3{0.3 + 40 * r.y, -0.2, 0.5 + 60 * r.x};
    };
    Bench b(
        BoxMesh({3e-3, 3e-3, 3e-3}, 3, 3, 3), {{2e-3, {2e-3, 0, 3e-3}, 120}},
        {T1, T2});
    std::mt19937 random(5);
    std::normal_distribution<double> normal;
    for (int i = 0; i < 27; ++i)
    {
        b.spins.initial.push_back(
            {normal(random), normal(random), normal(random)});
    }
    b.spins.inflow = [](mri::Index) { return mri::Vec3{}; };
    b.setFlow(velocity);
    choose(b);
    b.numerics.frame = mri::Frame::laboratory;
    b.numerics.timeScheme = mri::TimeScheme::RK54;
    b.numerics.penalty = 0.02;
    const auto simulation = b.start();

    const double sigma = 1 / T1;
    const int nIntervals = 100;
    const double dt = 2e-3 / nIntervals;
    double first = 0;
    double energy = 0;
    double lost = 0;
    double fadingDissipation = 0;
    for (int i = 0; i <= nIntervals; ++i)
    {
        simulation->advanceTo(i * dt, b);
        const Polynomials M(b, 1e-3, *simulation);
        energy = M.integral([](const auto& m) { return m.squaredNorm() / 2; });
        first = i == 0 ? energy : first;
        const double dissipation = M.dissipation(velocity, 0.02);
        const double relaxation = M.integral(
            [&](const auto& m)
            { return m[0] * (m[0] - 1) / T1 + m.tail(2).squaredNorm() / T2; });
        const double simpson =
            dt / 3 * (i % nIntervals == 0 ? 1 : 2 + i % 2 * 2);
        lost += simpson * (dissipation + relaxation);
        fadingDissipation +=
            simpson * dissipation * std::exp(sigma * (i * dt - 2e-3));
    }

    const double decay = std::exp(-sigma * 2e-3);
    EXPECT_LE(
        energy + fadingDissipation, first * decay + volume / 2 * (1 - decay));
    EXPECT_NEAR((first - energy) / lost, 1, 1e-4);
}

TEST_P(Degree, UniformMStaysUniformInAFluxThatIsNotDivergenceFree)
{
    for (const auto scheme : {mri::TimeScheme::Strang, mri::TimeScheme::RK32})
    {
        Bench b(BoxMesh({4e-3, 4e-3, 6e-3}, 3, 4, 5), {{0.01}}, {1e20, 1e20});
        b.spins.initial.assign(60, {0.3, -0.4, 0.5});
        b.spins.inflow = [](mri::Index) { return mri::Vec3{0.3, -0.4, 0.5}; };
        b.setFlow(
            [](const mri::Vec3& r) {
                return mri::Vec3{
                    90 * r.x, 0.1 * std::sin(900 * r.z), 0.2 + 30 * r.z};
            });
        choose(b);
        b.numerics.timeScheme = scheme;
        EXPECT_LT(
            largestDifference(
                b.run().M, std::vector<Triple>(60, {0.3, -0.4, 0.5})),
            1e-12);
    }
}

// The plain sum over cell centres would give the whole volume
TEST_P(Degree, SignalIsIntegratedWithinTheCell)
{
    Bench b(column(1e-3, 1), {lobe({0, 0, 500}, 1e-3, 1)}, {1e20, 1e20});
    b.spins.initial = {{1, 0, 0}};
    choose(b);
    const double halfPhase = pi * 250 * 1e-3;
    EXPECT_NEAR(
        b.run().signal[0].real() / 1e-9, std::sin(halfPhase) / halfPhase,
        GetParam() == 1 ? 2e-3 : 1e-5);
}

TEST_P(Degree, FollowsAFlowThatReversesAcrossACyclic)
{
    const int n = 60;
    Bench b(
        BoxMesh({1e-3, 1e-3, 0.02}, 1, 1, n, true),
        {{1e-8, {}, 90}, lobe({0, 0, 100}, 1e-8), {1e-8, {}, 90}, {6e-3}},
        {1e20, 1e20});
    b.flow = std::make_unique<mri::UniformFlow>(
        b.mesh,
        [](double t) {
            return mri::Vec3{0, 0, 2 - 500 * t};
        });
    choose(b);

    // Mz is a wave that fits the length, and it ends 3 mm further on
    for (const mri::Frame frame : {mri::Frame::moving, mri::Frame::laboratory})
    {
        b.numerics.frame = frame;
        b.run();
        for (int i = 0; i < n; ++i)
        {
            EXPECT_NEAR(
                b.M[i][2],
                -std::cos(2 * pi * 100 * (b.mesh.centre(i).z - 3e-3)), 3e-3);
        }
    }
}

TEST_P(Degree, SpoiledEchoesInShear)
{
    const Tissue blood{1.5, 0.2};
    const Scan scan = shortScan(4);
    const auto speed = [](double x) { return 0.06 + 10 * x; };
    const Channel channel{
        {4e-3, 1e-3, 0.016},
        [&](double x) {
            return Triple{0, 0, speed(x)};
        },
        blood};
    Bench b(BoxMesh({4e-3, 1e-3, 0.016}, 6, 1, 20), scan, blood);
    b.setFlow([&](const mri::Vec3& r) { return mri::Vec3{0, 0, speed(r.x)}; });
    choose(b);
    EXPECT_LT(
        relativeError(b.run().signal, channel.signal(scan, 1e-4, 2e-5)), 5e-3);
}

} // namespace
