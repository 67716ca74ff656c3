// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Grouping_H
#define mri_Grouping_H

#include "Numerics.H"
#include "cellShape.H"
#include "kernels.H"

namespace mri
{

//- Powers that differ by rounding, as they do between decompositions, must
//  rank alike; so they are compared in grades of a few per cent
inline double grade(double power)
{
    // An offset that is no simple fraction keeps powers of two off the borders
    // between grades, where rounding would decide
    constexpr double offset = 0.318;
    return power > 0 ? std::floor(16 * std::log2(power) + offset) : -unlimited;
}

//- A Grouping chooses the carriers for a pulse, in triples F(q), F(-q) and Z(q)
//  on which one rotation acts. A state within mergePhase of a stronger one is
//  merged into it. Its envelope is multiplied by the wave of their difference,
//  which keeps the values at the cell centres. Beyond maxStates, the weakest
//  are merged into their nearest neighbours. States below stateTolerance are
//  dropped.
//
//  The class holds no field, and allocates only when it is constructed.
class Grouping
{
    //- An envelope, and the group that it would join
    struct Member
    {
        Index envelope;
        Vec3 q;
        double power;
        Index cluster;
    };

    struct Cluster
    {
        Vec3 q;
        double power;
        Index id;
    };

    const MeshMeasures& mesh_;
    Index maxGroups_;
    double mergePhase_;

    std::vector<Member> members_;
    std::vector<Cluster> clusters_;

    //- The nearest of the first clusters, taking either sign of its carrier
    struct Match
    {
        Index group;
        bool mirrored;
        double phase;
    };

    Match nearest(const Vec3& q, Index nClusters) const;
    void formClusters();
    void assign(const Member& member, const Match& match);

public:
    //- The new carriers, and how to fill their envelopes
    std::vector<Vec3> q;
    std::vector<Transfer> transfers;

    //- Of all but Z(0)
    double totalPower = 0;

    //- Power of the envelopes that found no carrier of their own
    double foldedPower = 0;
    double droppedPower = 0;

    //- If not, those are cut off, and not folded into the nearest
    bool folds = true;

    Grouping(const MeshMeasures& mesh, Index maxGroups, double mergePhase);

    //- `old.kappa` is what transverse carriers gain on the way to the pulse.
    //  Power is the volume integral of an envelope's squared magnitude.
    void
    plan(const CarriersView& old, const double* power, double negligiblePower);

    //- Into the order that Regroup needs
    void sortTransfers();
};

} // namespace mri

#endif
