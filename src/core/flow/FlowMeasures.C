// SPDX-License-Identifier: GPL-3.0-or-later

#include "FlowMeasures.H"

#include <algorithm>
#include <map>

namespace mri
{
namespace
{

//- Inflow and outflow of each cell [m^3/s]
std::vector<std::array<double, 2>>
cellFluxes(const Mesh& mesh, const FlowField& field)
{
    std::vector<std::array<double, 2>> fluxes(mesh.nCells());
    for (Index i = 0; i < mesh.nFaces(); ++i)
    {
        const Mesh::Face face = mesh.face(i);
        const double flux = field.flux[i];
        if (face.neighbour != Mesh::closed)
        {
            fluxes[face.owner][flux > 0] += std::abs(flux);
        }
        if (face.neighbour >= 0)
        {
            fluxes[face.neighbour][flux < 0] += std::abs(flux);
        }
    }
    return fluxes;
}

double courantRate(const std::array<double, 2>& flows, double volume)
{
    return std::max(flows[0], flows[1]) / volume;
}

std::vector<Wall>
commonWalls(const std::vector<Wall>& a, const std::vector<Wall>& b)
{
    std::vector<Wall> common(std::min(a.size(), b.size()));
    for (std::size_t face = 0; face < common.size(); ++face)
    {
        common[face] = std::min(a[face], b[face]);
    }
    return common;
}

} // namespace

std::vector<double> courantRates(const Mesh& mesh, const FlowField& field)
{
    std::vector<double> rates;
    rates.reserve(mesh.nCells());
    for (const auto& flows : cellFluxes(mesh, field))
    {
        rates.push_back(courantRate(flows, mesh.volume(sizeOf(rates))));
    }
    return rates;
}

FlowMeasures::FlowMeasures(
    const Mesh& mesh, const FlowField& field, const Communicator& ranks)
{
    const auto fluxes = cellFluxes(mesh, field);
    double volume = 0;
    double throughput = 0;
    Vec3 highest{-unlimited, -unlimited, -unlimited};
    Vec3 negatedLowest = highest;
    for (Index cell = 0; cell < sizeOf(field.velocity); ++cell)
    {
        const auto [in, out] = fluxes[cell];
        const Vec3& u = field.velocity[cell];
        const double cellVolume = mesh.volume(cell);
        const double rate = courantRate(fluxes[cell], cellVolume);
        volume += cellVolume;
        throughput += rate * cellVolume;
        worstRate = std::max(worstRate, rate);
        meanRate += rate * rate * cellVolume;
        highest = cmptMax(highest, u);
        negatedLowest = cmptMax(negatedLowest, -u);
        imbalance += std::abs(out - in);

        // The cell's length along the flow is |u|/rate. Flow through an empty
        // or wedge direction has no flux, and no length.
        if (rate * std::cbrt(cellVolume) > 1e-3 * mag(u))
        {
            diffusivity += cellVolume * dot(u, u) / (2 * rate);
        }
    }
    for (double* extreme :
         {&worstRate, &highest.x, &highest.y, &highest.z, &negatedLowest.x,
          &negatedLowest.y, &negatedLowest.z})
    {
        ranks.max(extreme, 1);
    }
    speed = cmptMax(highest, negatedLowest);
    sheared = !isZero(highest + negatedLowest);
    throughput = std::max(ranks.sumOf(throughput), 1e-300);
    meanRate = ranks.sumOf(meanRate) / throughput;
    imbalance = ranks.sumOf(imbalance) / throughput;
    diffusivity = ranks.sumOf(diffusivity) / ranks.sumOf(volume);
}

void FlowMeasures::add(double weight, const FlowMeasures& other)
{
    const double size = std::abs(weight);
    const double through = meanRate + size * other.meanRate;
    if (through > 0)
    {
        imbalance =
            (meanRate * imbalance + size * other.meanRate * other.imbalance)
            / through;
    }
    meanRate = through;
    sheared = sheared || other.sheared;
    worstRate += size * other.worstRate;
    speed += size * other.speed;
    diffusivity += size * other.diffusivity;
}

void FlowMeasures::include(const FlowMeasures& other)
{
    worstRate = std::max(worstRate, other.worstRate);
    meanRate = std::max(meanRate, other.meanRate);
    speed = cmptMax(speed, other.speed);
    sheared = sheared || other.sheared;
    diffusivity = std::max(diffusivity, other.diffusivity);
    imbalance = std::max(imbalance, other.imbalance);
}

FlowSurvey::FlowSurvey(
    const Mesh& mesh, const Flow& flow, double duration,
    const Communicator& ranks)
{
    std::map<Index, FlowMeasures> known;
    const auto visit = [&](double time)
    {
        const FlowBlend blend = flow.at(time);
        FlowMeasures measures;
        for (int term = 0; term < maxFlowFields; ++term)
        {
            const Index number = blend.fields[term];
            if (blend.weights[term] == 0)
            {
                continue;
            }
            if (!known.count(number))
            {
                const FlowField field = flow.field(number);
                walls = known.empty() ? field.walls
                                      : commonWalls(walls, field.walls);
                known[number] = FlowMeasures(mesh, field, ranks);
                fingerprint.add(known[number].meanRate);
                for (const Vec3& u : field.velocity)
                {
                    fingerprint.add(u);
                }
            }
            fingerprint.add(blend.weights[term]);
            measures.add(blend.weights[term], known[number]);
        }
        peak.include(measures);
    };

    visit(0);
    for (double time = 0; time < duration && !flow.constant() && !flow.live();
         ++nKnots)
    {
        time = std::min(
            {flow.nextKnot(time), time + flow.longestStep(), duration});
        visit(time);
    }
    if (flow.live())
    {
        fingerprint = {};
    }
}

} // namespace mri
