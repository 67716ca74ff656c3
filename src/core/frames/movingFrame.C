// SPDX-License-Identifier: GPL-3.0-or-later

#include "ReferenceFrame.H"

namespace mri
{

namespace
{

//- Carriers follow the gradients, so the mesh holds only smooth envelopes
class MovingFrame : public ReferenceFrame
{
public:
    Vec3 carried(const Vec3& winding) const override { return winding; }

    Index usableGroups(Index wanted) const override { return wanted; }

    void preparePulse(
        Coherences& coherences, Envelopes& envelopes, const PointsView& points,
        Index nPoints, const Vec3& kappa, double lag) const override
    {
        coherences.regroup(envelopes, points, nPoints, kappa, lag);
    }

    bool dampsShear() const override { return true; }

    bool mayPassCorners() const override { return true; }

    std::vector<std::array<Vec3, 3>>
    passBandEdges(const Mesh& mesh, const Communicator& ranks) const override
    {
        return resolutionEdges(mesh, ranks);
    }

    const char* obstacleToPoints() const override { return nullptr; }

    std::string description(Index maxStates) const override
    {
        return text("moving frame, at most ", maxStates, " coherence states");
    }

    const char* fateOfOuterKSpace() const override { return "lost"; }

    void judge(const FrameFacts& facts, Findings& findings) const override;
};

void MovingFrame::judge(const FrameFacts& facts, Findings& findings) const
{
    const StateRecord& record = facts.states;
    findings.add(
        "coherence states",
        text(record.mostStates, " used of ", facts.maxStates));
    findings.add(
        "folded", percent(record.share(record.foldedPower))
                      + " of the coherent magnetization at a pulse (rms)");
    findings.add("dropped", percent(record.share(record.droppedPower)));
    if (facts.overshoot > 1e-9)
    {
        findings.add(
            "M cut back to M0",
            "by up to " + figure(facts.overshoot) + " as it was written");
    }
    if (!facts.foldingIsEstimated
        && record.share(record.foldedPower) > facts.numerics.foldWarning)
    {
        findings.warn(
            "much was folded into other carriers. ",
            facts.numerics.remedyForStates(facts.maxStates));
    }
    if (record.share(record.droppedPower) > 0.01)
    {
        findings.warn("much was dropped. Lower numerics/stateTolerance.");
    }
}

} // namespace

const ReferenceFrame& movingFrame()
{
    static const MovingFrame frame;
    return frame;
}

} // namespace mri
