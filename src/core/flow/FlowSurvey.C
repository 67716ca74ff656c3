// SPDX-License-Identifier: GPL-3.0-or-later

#include "FlowMeasures.H"
#include "ProgressLog.H"

#include <algorithm>
#include <map>

namespace mri
{
namespace
{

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

void markCrossed(
    const Mesh& mesh, const FlowField& field, double speed,
    std::vector<bool>& crossed)
{
    for (Index face = 0; face < sizeOf(field.flux); ++face)
    {
        crossed[face] = crossed[face]
                        || std::abs(field.flux[face])
                               > 1e-6 * speed * mag(mesh.face(face).area);
    }
}

FlowSurvey::FlowSurvey(
    const Mesh& mesh, const Flow& flow, double duration,
    const Communicator& ranks)
    : crossed(mesh.nFaces(), flow.live())
{
    const Phase phase("Surveying the flow");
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
                holdsMeans = holdsMeans || field.holdsMeans;
                known[number] = FlowMeasures(mesh, field, ranks);
                markCrossed(mesh, field, maxMag(known[number].speed), crossed);
                print.add(known[number].meanRate);
                for (const Vec3& u : field.velocity)
                {
                    print.add(u);
                }
                for (const auto& [stress, lifetime] : field.eddies)
                {
                    print.add(
                        {trace(stress), stress.x.y, std::log1p(lifetime)});
                }
                for (const MovedCell& cell : field.moved)
                {
                    print.add(1e3 * cell.centre);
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
    const double timeRead =
        flow.period() > 0 ? std::min(flow.period(), duration) : duration;
    for (double time = 0; changes && time < duration; ++nKnots)
    {
        phase.reach(time / timeRead);
        time = std::min(
            {flow.nextKnot(time), time + flow.longestStep(), duration});
        kinks.add(time, visit(time, fingerprint));
    }
    sharpestKink = kinks.sharpest;
    holdsMeans = ranks.maxOf(holdsMeans) > 0;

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
