// SPDX-License-Identifier: GPL-3.0-or-later
// Error against run time for every scheme, on one scan of a sheared flow.

#include "Bench.H"
#include "Folder.H"
#include "benchmarks.H"
#include "processes.H"

#include <omp.h>

#include <chrono>
#include <iostream>

using namespace oracle;
using namespace support;
using mri::Scheme;
using mri::TimeScheme;

namespace
{

const Triple size{6e-3, 6e-3, 0.024};

double speedAt(double x)
{
    return 0.5 * (1 - std::pow(2 * x / size[0], 2));
}

//- With no spoiler, so that the laboratory frame can resolve it
Scan twoEchoes()
{
    Scan scan;
    for (const double phase : {0, 180})
    {
        scan = scan + excite(30, phase) + bipolar(1)
               + Scan{
                   lobe({-100, 0, 0}, 2e-4), lobe({200, 0, 0}, 8e-4, 8, phase),
                   lobe({-100, 0, 0}, 2e-4)};
    }
    return scan;
}

//- "error, best time of several runs"
std::string
tryOut(const mri::Numerics& numerics, int cellsAcross, const Signal& exact)
{
    Bench bench(
        BoxMesh(
            {size[0], size[1], size[2]}, cellsAcross, cellsAcross,
            4 * cellsAcross),
        twoEchoes(), benchmarks::blood);
    // Cell means, as a finite-volume solver stores them
    const double gauss = size[0] / cellsAcross / std::sqrt(12);
    bench.setFlow(
        [gauss](const mri::Vec3& r) {
            return mri::Vec3{
                0, 0, (speedAt(r.x - gauss) + speedAt(r.x + gauss)) / 2};
        });
    bench.numerics = numerics;

    double best = INFINITY;
    double total = 0;
    for (int run = 0; run < 5 && total < 2; ++run)
    {
        const auto start = std::chrono::steady_clock::now();
        bench.run();
        const std::chrono::duration<double> taken =
            std::chrono::steady_clock::now() - start;
        best = std::min(best, taken.count());
        total += taken.count();
    }
    return benchmarks::brief(
        100 * relativeError(bench.signal, exact), " %, ", best, " s");
}

} // namespace

void benchmarks::schemes()
{
    omp_set_num_threads(1);
    const Channel channel{
        size,
        [](double x) {
            return Triple{0, 0, speedAt(x)};
        },
        blood, 384};
    const Signal exact = channel.signal(twoEchoes(), 4e-5, 1e-5);

    std::cout << "| `scheme` | `timeScheme` | 2 mm | 1 mm | 0.5 mm "
                 "|\n|---|---|---|---|---|\n";
    const auto row = [&](const mri::Numerics& numerics)
    {
        std::cout << "| `" << nameOf(numerics.scheme) << '`'
                  << (numerics.scheme == Scheme::dG ? cat(' ', numerics.degree)
                                                    : "")
                  << " | `" << nameOf(numerics.timeScheme) << '`'
                  << (numerics.frame == mri::Frame::moving
                          ? ""
                          : ", laboratory frame");
        for (const int cellsAcross : {3, 6, 12})
        {
            // Those would take many minutes
            const bool slow = cellsAcross > 6 && numerics.coupled()
                              && numerics.scheme == Scheme::dG;
            std::cout << " | "
                      << (slow ? "" : tryOut(numerics, cellsAcross, exact));
        }
        std::cout << " |\n" << std::flush;
    };

    mri::Numerics numerics;
    for (const auto& [scheme, degree] :
         {std::pair{Scheme::upwind, 1},
          {Scheme::linearUpwind, 1},
          {Scheme::dG, 1},
          {Scheme::dG, 2}})
    {
        numerics.scheme = scheme;
        numerics.degree = degree;
        for (const TimeScheme timeScheme :
             {TimeScheme::Strang, TimeScheme::Lie, TimeScheme::RK2,
              TimeScheme::RK32, TimeScheme::RK54})
        {
            numerics.timeScheme = timeScheme;
            row(numerics);
        }
    }
    numerics.frame = mri::Frame::laboratory;
    row(numerics);
}
