// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_PointDomain_H
#define mri_PointDomain_H

#include "BoxSnapshots.H"
#include "CellFit.H"

namespace mri
{

//- A PointDomain tells the points where the fluid is, what its spins are, and
//  how fast it flows at any place and time. It holds all that on Boxes, so its
//  size follows the voxels and not the mesh. A time is given as a blend of the
//  snapshots that it holds.
//
//  On a moving mesh, points are traced through the mesh at rest by the velocity
//  relative to it, and gain the phase of their true paths.
class PointDomain
{
    //- The fits of one snapshot's velocity and drift
    struct Fitted
    {
        long serial = 0;
        long lastUse = 0;
        Buffer<StateNumber> velocity;
        Buffer<StateNumber> drift;
    };

    const bool meshMoves_;
    const PolyhedraBuffers boxes_;

    //- These fit the velocity, the velocity again for the error estimate, and
    //  the mesh's displacement.
    const CellFit fit_;
    const CellFit roughFit_;
    const CellFit freeFit_;

    //- The latest few fits are kept, since many segments of paths lie between
    //  the same two snapshots.
    std::vector<Fitted> fitted_;
    long nUses_ = 0;

    //- Rows on their way to a fit, and those of the walls' velocity
    std::vector<double> blended_;
    Buffer<StateNumber> rows_;
    Buffer<StateNumber> wallRows_;

    //- The results of roughFlow() or displacement(), and of putEddies()
    Buffer<StateNumber> otherFit_;
    Buffer<StateNumber> eddies_;

    const Fitted& fitOf(Index place);

public:
    //- The properties and coils of each box
    const Spins spins;

    BoxSnapshots snapshots;

    //- `routes` must be those of the boxes' cells. Collective.
    PointDomain(
        const Domain& domain, const Boxes& boxes, const CellRoutes& routes);

    Index nBoxes() const { return boxes_.size(); }

    //- The walls, openings and neighbours of each box
    CellsView view() const { return boxes_.view(); }

    //- Return the fitted velocity, which is valid until the next call.
    FittedFlow flow(const FlowBlend& held);

    //- Return the velocity from a fit that gives far neighbours more weight. It
    //  is valid until the next call of this or of displacement().
    FittedFlow roughFlow(const FlowBlend& held);

    //- See PlaceSeeds
    const StateNumber* displacement(const FlowBlend& held);

    //- Give a term the Reynolds stresses of each box, which are valid until the
    //  next call.
    void putEddies(const FlowBlend& held, Turbulence& term);

    //- Bounds on the variance of the velocity [m^2/s^2], and on the mesh's
    //  displacement along each axis [m]
    double largestVariance(const FlowBlend& held);
    Vec3 largestDisplacement(const FlowBlend& held);
};

} // namespace mri

#endif
