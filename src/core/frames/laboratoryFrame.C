// SPDX-License-Identifier: GPL-3.0-or-later

#include "ReferenceFrame.H"

namespace mri
{

namespace
{

//- There are no carriers: the mesh holds M itself, and must resolve its winding
class LaboratoryFrame : public ReferenceFrame
{
public:
    Vec3 carried(const Vec3& /*winding*/) const override { return {}; }

    Index usableGroups(Index /*wanted*/) const override { return 1; }

    void preparePulse(
        Coherences& /*coherences*/, Envelopes& /*envelopes*/,
        const PointsView& /*points*/, Index /*nPoints*/, const Vec3& /*kappa*/,
        double /*lag*/) const override
    {
    }

    bool dampsShear() const override { return false; }

    bool mayPassCorners() const override { return false; }

    std::vector<std::array<Vec3, 3>> passBandEdges(
        const Mesh& /*mesh*/, const Communicator& /*ranks*/) const override
    {
        return {};
    }

    const char* obstacleToPoints() const override
    {
        return "the laboratory frame takes each cell as one spin";
    }

    std::string description(Index /*maxStates*/) const override
    {
        return "laboratory frame";
    }

    const char* fateOfOuterKSpace() const override { return "aliased"; }

    void judge(const FrameFacts& facts, Findings& findings) const override;
};

void LaboratoryFrame::judge(const FrameFacts& facts, Findings& findings) const
{
    const Sequence& sequence = facts.sequence;
    double phase = 0;
    Vec3 k;
    for (Index i = 0; i < sequence.size(); ++i)
    {
        k = sequence[i].k(k, sequence[i].duration);
        phase = std::max(phase, facts.mesh.phaseAcrossCell(twoPi * k));
    }
    findings.add(
        "phase across a cell",
        text("up to ", figure(phase), " rad after one excitation"));
    if (phase > (facts.flowing ? 0.5 : pi))
    {
        findings.warn(
            "the gradients wind the phase faster than the mesh resolves. Use "
            "frame moving, unless each cell is meant to be one point spin.");
    }
}

} // namespace

const ReferenceFrame& laboratoryFrame()
{
    static const LaboratoryFrame frame;
    return frame;
}

} // namespace mri
