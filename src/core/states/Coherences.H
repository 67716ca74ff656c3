// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Coherences_H
#define mri_Coherences_H

#include "Envelopes.H"
#include "PathwayGrouping.H"
#include "Points.H"

namespace mri
{

//- What the limits on coherence states have cost so far
struct StateRecord
{
    //- Powers are volume integrals of squared magnitudes. This is the largest
    //  that the transverse magnetization has had before a pulse.
    double referencePower = 0;

    //- Sums over the pulses
    double totalPower = 0;
    double foldedPower = 0;
    double droppedPower = 0;

    double mostStates = 1;

    //- The amplitude that a sum of powers stands for, as a share of the total
    double share(double power) const
    {
        return totalPower > 0 ? std::sqrt(power / totalPower) : 0;
    }
};

//- Gives the envelopes the carriers that the next pulse needs
class Coherences
{
    Backend& backend_;
    const Communicator& ranks_;
    double tolerance_;

    //- A larger power than this means that transport has gone unstable
    double impossiblePower_;

    Grouping grouping_;
    std::vector<double> power_;
    Buffer<Transfer> transfers_;

public:
    StateRecord record;

    //- Set if states dephase
    std::optional<PathwayGrouping> pathways;

    Coherences(
        const MeshMeasures& mesh, const SpinExtremes& points,
        const Numerics& numerics, Index maxGroups, Backend& backend,
        const Communicator& ranks);

    //- See Grouping::folds
    void cutOffInPlaceOfFolding() { grouping_.folds = false; }

    //- Measure the envelopes, and throw if they have blown up. Collective.
    void measure(
        const Envelopes& envelopes, const PointsView& points, Index nPoints);

    //- Make `kappa` the common carrier. Spins are `lag` ahead of their points.
    void regroup(
        Envelopes& envelopes, const PointsView& points, Index nPoints,
        const Vec3& kappa, double lag);
};

} // namespace mri

#endif
