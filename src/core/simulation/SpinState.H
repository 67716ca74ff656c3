// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_SpinState_H
#define mri_SpinState_H

#include "Domain.H"
#include "ReferenceFrame.H"
#include "SettledView.H"
#include "Step.H"

namespace mri
{

//- The most groups of carriers that a scan needs on so many points
Index maxGroupsOf(const Domain& domain, double nPoints, const Spins& spins);

//- The coherence states of some spins, whether cells or particles hold them,
//  with the terms that act on them through the gradients
class SpinState
{
    //- With the padding
    Index nPoints_;

    //- Up to where stray fields and dephasing have acted. For them a pulse acts
    //  at its centre.
    Clock termsReached_;

    void advanceTerms(const Clock& to, double lag, Precess owed);

public:
    const Domain& domain;
    const ReferenceFrame& frame;

    //- The most groups of carriers that there is room for
    const Index maxGroups;

    const SpinExtremes extremes;
    Envelopes envelopes;
    Coherences coherences;
    Dephasing dephasing;

    //- The spins as they last were, on which the terms act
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

    //- Do some precession, and let the terms that act through the gradients
    //  reach a time, at which transport is `lag` behind [s]
    void settle(const Clock& now, double lag, const Precess& owed = {});

    //- Give the envelopes the carriers for the pulse in which a step lies
    void preparePulse(
        const Block& block, const Step& step, const PointsView& spins,
        double lag);

    //- What those terms add to a checkpoint, after the envelopes
    void transferTerms(Record& record);
};

} // namespace mri

#endif
