// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_ReferenceFrame_H
#define mri_ReferenceFrame_H

#include "Coherences.H"
#include "Findings.H"
#include "Sequence.H"

namespace mri
{

//- What a finished run knows of its coherence states and its mesh
struct FrameFacts
{
    const Numerics& numerics;
    const Sequence& sequence;
    const MeshMeasures& mesh;
    const StateRecord& states;
    Index maxStates;
    bool flowing;

    //- The most by which M was shortened as it was written [M0]
    double overshoot;

    //- Whether the report estimates what folding has cost, and needs no warning
    bool foldingIsEstimated;
};

//- Decides whether the winding of the gradients is held by the carriers or by
//  the envelopes, and all that follows from that
class ReferenceFrame
{
public:
    virtual ~ReferenceFrame() = default;

    //- The part of a gradient, or of any integral of it, that carriers take up
    virtual Vec3 carried(const Vec3& winding) const = 0;

    //- The rest, which winds the envelopes themselves
    Vec3 uncarried(const Vec3& winding) const
    {
        return winding - carried(winding);
    }

    //- How many of the groups of carriers that are wanted can be used
    virtual Index usableGroups(Index wanted) const = 0;

    //- Give the envelopes the carriers for a pulse; see Coherences::regroup
    virtual void preparePulse(
        Coherences& coherences, Envelopes& envelopes, const PointsView& points,
        Index nPoints, const Vec3& kappa, double lag) const = 0;

    //- Whether shear winds up the envelopes, which must then be damped
    virtual bool dampsShear() const = 0;

    //- Whether one step of transport may span changes of the gradient
    virtual bool mayPassCorners() const = 0;

    //- The edges of each cell that limit the carriers which it adds to the
    //  signal; none if it adds all. Collective.
    virtual std::vector<std::array<Vec3, 3>>
    passBandEdges(const Mesh& mesh, const Communicator& ranks) const = 0;

    //- Why the echo cannot be formed on points, or null if it can
    virtual const char* obstacleToPoints() const = 0;

    //- The frame, as the plan names it
    virtual std::string description(Index maxStates) const = 0;

    //- What becomes of k-space beyond the cells' resolution
    virtual const char* fateOfOuterKSpace() const = 0;

    //- Add what the frame has cost in accuracy to the report
    virtual void judge(const FrameFacts& facts, Findings& findings) const = 0;
};

const ReferenceFrame& movingFrame();
const ReferenceFrame& laboratoryFrame();

inline const ReferenceFrame& frameOf(Frame frame)
{
    return frame == Frame::moving ? movingFrame() : laboratoryFrame();
}

} // namespace mri

#endif
