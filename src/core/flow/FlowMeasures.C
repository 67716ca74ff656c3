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

//- Follows a flow's peak and mean velocity from knot to knot
class KinkFinder
{
    double time_ = 0;
    int nSeen_ = 0;
    std::array<Vec3, 2> values_;
    std::array<Vec3, 2> slopes_;

public:
    //- The largest jump of their acceleration [m/s^2]
    double sharpest = 0;

    void add(double time, const FlowMeasures& flow)
    {
        const std::array values{flow.speed, flow.meanVelocity};
        for (int n = 0; n < 2 && nSeen_ > 0; ++n)
        {
            const Vec3 slope = (1 / (time - time_)) * (values[n] - values_[n]);
            sharpest =
                std::max(sharpest, nSeen_ > 1 ? mag(slope - slopes_[n]) : 0);
            slopes_[n] = slope;
        }
        values_ = values;
        time_ = time;
        ++nSeen_;
    }
};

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
        meanVelocity += cellVolume * u;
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
    volume = ranks.sumOf(volume);
    for (double* sum :
         {&diffusivity, &meanVelocity.x, &meanVelocity.y, &meanVelocity.z})
    {
        *sum = ranks.sumOf(*sum) / volume;
    }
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
    meanVelocity += weight * other.meanVelocity;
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
    KinkFinder kinks;
    const auto visit = [&](double time, Fingerprint& print)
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
                print.add(known[number].meanRate);
                for (const Vec3& u : field.velocity)
                {
                    print.add(u);
                }
            }
            print.add(blend.weights[term]);
            measures.add(blend.weights[term], known[number]);
        }
        peak.include(measures);
        return measures;
    };

    kinks.add(0, visit(0, fingerprint));
    const bool changes = !flow.constant() && !flow.live();
    for (double time = 0; changes && time < duration; ++nKnots)
    {
        time = std::min(
            {flow.nextKnot(time), time + flow.longestStep(), duration});
        kinks.add(time, visit(time, fingerprint));
    }
    sharpestKink = kinks.sharpest;

    // Other corners have no part in the fingerprint, which checkpoints hold
    Fingerprint unused;
    for (double time = 0;
         changes
         && flow.nextCorner(time) < std::min(flow.nextKnot(time), duration);
         ++nKnots)
    {
        const double corner = flow.nextCorner(time);
        visit((time + corner) / 2, unused);
        visit(corner, unused);
        time = corner;
    }
    if (flow.live())
    {
        fingerprint = {};
    }
}

} // namespace mri
