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
cellFluxes(const Mesh& mesh, const std::vector<double>& faceFluxes)
{
    std::vector<std::array<double, 2>> fluxes(mesh.nCells());
    for (Index i = 0; i < mesh.nFaces(); ++i)
    {
        const Mesh::Face face = mesh.face(i);
        const double flux = faceFluxes[i];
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

double volumeOf(const Mesh& mesh, const FlowField& field, Index cell)
{
    return field.moved.empty() ? mesh.volume(cell) : field.moved[cell].volume;
}

Vec3 largestOf(const Vec3& v, const Communicator& ranks)
{
    return {ranks.maxOf(v.x), ranks.maxOf(v.y), ranks.maxOf(v.z)};
}

double courantRate(const std::array<double, 2>& flows, double volume)
{
    return std::max(flows[0], flows[1]) / volume;
}

} // namespace

std::vector<double> courantRates(const Mesh& mesh, const FlowField& field)
{
    std::vector<double> rates;
    rates.reserve(mesh.nCells());
    for (const auto& flows : cellFluxes(mesh, field.flux))
    {
        rates.push_back(
            courantRate(flows, volumeOf(mesh, field, sizeOf(rates))));
    }
    if (!field.exchange.empty())
    {
        const auto exchanges = cellFluxes(mesh, field.exchange);
        for (Index cell = 0; cell < mesh.nCells(); ++cell)
        {
            rates[cell] += (exchanges[cell][0] + exchanges[cell][1])
                           / volumeOf(mesh, field, cell);
        }
    }
    return rates;
}

FlowMeasures::FlowMeasures(
    const Mesh& mesh, const FlowField& field, const Communicator& ranks)
{
    const auto fluxes = cellFluxes(mesh, field.flux);
    const auto swept = field.moved.empty() ? decltype(fluxes)()
                                           : cellFluxes(mesh, field.meshFlux);
    double volume = 0;
    double throughput = 0;
    double throughWalls = 0;
    Vec3 highest{-unlimited, -unlimited, -unlimited};
    Vec3 negatedLowest = highest;
    for (Index cell = 0; cell < sizeOf(field.velocity); ++cell)
    {
        const auto [in, out] = fluxes[cell];
        const Vec3& u = field.velocity[cell];
        const double cellVolume = volumeOf(mesh, field, cell);
        const double rate = courantRate(fluxes[cell], cellVolume);
        volume += cellVolume;
        meanVelocity += cellVolume * u;
        throughput += rate * cellVolume;
        worstRate = std::max(worstRate, rate);
        meanRate += rate * rate * cellVolume;
        highest = cmptMax(highest, u);
        negatedLowest = cmptMax(negatedLowest, -u);
        imbalance += std::abs(
            out - in + (swept.empty() ? 0 : swept[cell][1] - swept[cell][0]));
        throughWalls +=
            swept.empty() ? 0 : std::max(swept[cell][0], swept[cell][1]);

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
    imbalance =
        ranks.sumOf(imbalance) / (throughput + ranks.sumOf(throughWalls));
    volume = ranks.sumOf(volume);
    bulkRate = throughput / volume;
    for (double* sum :
         {&diffusivity, &meanVelocity.x, &meanVelocity.y, &meanVelocity.z})
    {
        *sum = ranks.sumOf(*sum) / volume;
    }
    if (!field.exchange.empty())
    {
        const std::vector<double> rates = courantRates(mesh, field);
        worstRate = ranks.maxOf(*std::max_element(rates.begin(), rates.end()));
    }
    measureEddies(field, ranks);
    measureMotion(mesh, field, ranks);
}

void FlowMeasures::measureEddies(
    const FlowField& field, const Communicator& ranks)
{
    turbulent = !field.eddies.empty();
    if (!turbulent)
    {
        return;
    }
    for (const auto& [R, lifetime] : field.eddies)
    {
        const Vec3 across{R.x.y, R.y.z, R.z.x};
        anisotropic =
            anisotropic || !isZero(across) || R.x.x != R.y.y || R.x.x != R.z.z;
        variance = std::max(
            variance, maxMag({R.x.x, R.y.y, R.z.z}) + 2 * maxMag(across));
        lifetimes.include(lifetime);
    }
    anisotropic = ranks.maxOf(anisotropic) > 0;
    variance = ranks.maxOf(variance);
    lifetimes = {-ranks.maxOf(-lifetimes.low), ranks.maxOf(lifetimes.high)};
}

void FlowMeasures::measureMotion(
    const Mesh& mesh, const FlowField& field, const Communicator& ranks)
{
    moves = !field.moved.empty();
    driftSpeed = moves ? Vec3{} : speed;
    for (Index cell = 0; cell < sizeOf(field.moved); ++cell)
    {
        displacement = cmptMax(
            displacement,
            cmptMag(field.moved[cell].centre - mesh.centre(cell)));
        driftSpeed = cmptMax(driftSpeed, cmptMag(field.drift(cell)));
    }
    if (moves)
    {
        displacement = largestOf(displacement, ranks);
        driftSpeed = largestOf(driftSpeed, ranks);
    }
}

void FlowMeasures::includeKinds(const FlowMeasures& other)
{
    sheared = sheared || other.sheared;
    turbulent = turbulent || other.turbulent;
    anisotropic = anisotropic || other.anisotropic;
    moves = moves || other.moves;
    lifetimes.include(other.lifetimes);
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
    includeKinds(other);
    variance += size * other.variance;
    displacement += size * other.displacement;
    driftSpeed += size * other.driftSpeed;
    worstRate += size * other.worstRate;
    bulkRate += size * other.bulkRate;
    speed += size * other.speed;
    meanVelocity += weight * other.meanVelocity;
    diffusivity += size * other.diffusivity;
}

void FlowMeasures::include(const FlowMeasures& other)
{
    worstRate = std::max(worstRate, other.worstRate);
    meanRate = std::max(meanRate, other.meanRate);
    bulkRate = std::max(bulkRate, other.bulkRate);
    speed = cmptMax(speed, other.speed);
    includeKinds(other);
    variance = std::max(variance, other.variance);
    displacement = cmptMax(displacement, other.displacement);
    driftSpeed = cmptMax(driftSpeed, other.driftSpeed);
    diffusivity = std::max(diffusivity, other.diffusivity);
    imbalance = std::max(imbalance, other.imbalance);
}

} // namespace mri
