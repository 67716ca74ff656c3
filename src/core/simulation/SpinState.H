// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_SpinState_H
#define mri_SpinState_H

#include "Domain.H"
#include "ReferenceFrame.H"
#include "SettledView.H"
#include "Step.H"

namespace mri
{

//- Return the most groups of coherence states that a scan needs on `nPoints`
//  points. A group holds F(q), F(-q) and Z(q), which a pulse mixes.
Index maxGroupsOf(const Domain& domain, double nPoints, const Spins& spins);

//- A SpinState holds the coherence (EPG) states of cells or of particles, with
//  the terms that act on them through the gradients. Each state has a wave
//  vector, called its carrier, and an amplitude at each point, called its
//  envelope.
class SpinState
{
    //- The number of points includes the padding.
    Index nPoints_;

    //- Field errors and dephasing have been applied up to this time. They treat
    //  a pulse as acting at its centre.
    Clock termsReached_;

    void advanceTerms(const Clock& to, double lag, Precess owed);

public:
    const Domain& domain;
    const ReferenceFrame& frame;

    //- There is room for this many groups of states.
    const Index maxGroups;

    const SpinExtremes extremes;
    Envelopes envelopes;
    Coherences coherences;
    Dephasing dephasing;

    //- The terms act on this latest view of the spins.
    PointsView latestPoints;

    //- See Envelopes for the rows. Carriers merge by their phase across the
    //  cells of `measures`, which must outlive this.
    SpinState(
        const Domain& ofScan, const SpinExtremes& ofSpins,
        const MeshMeasures& measures, const std::vector<Index>& rowOfPoint,
        Index nRows, Index groups);

    //- Whether some term acts through the gradients, in settle()
    bool hasGradientTerms() const
    {
        return dephasing.acts() || domain.stray.acts();
    }

    //- Apply the precession that is owed, and bring the terms that act through
    //  the gradients up to `now`. Transport is `lag` behind that time [s].
    void settle(const Clock& now, double lag, const Precess& owed = {});

    //- Give the envelopes the carriers for the pulse in which a step lies
    void preparePulse(
        const Block& block, const Step& step, const PointsView& spins,
        double lag);

    //- Write or read the gradient terms' part of a checkpoint, which follows
    //  the envelopes.
    void transferTerms(Record& record);
};

} // namespace mri

#endif
