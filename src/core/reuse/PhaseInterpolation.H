// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_PhaseInterpolation_H
#define mri_PhaseInterpolation_H

#include "Repeats.H"

namespace mri
{

//- Serves pulses that do not keep step with the heart from one stored beat. A
// pulse is played at the three stored ones that are nearest to it in the flow's
// cycle, and its samples are interpolated between those.
class PhaseInterpolation
{
    const Domain& domain_;
    const Repeats& repeats_;
    const Heartbeat heart_;

    //- The time of the cycle that a pulse meets [s]
    double phaseOf(Index pulse) const;

    //- A number for each pulse from `begin` up to `end`, which is the same for
    // those that differ only in their phase encoding; -1 for one with no
    // samples
    std::vector<Index> encodingsOf(Index begin, Index end) const;

public:
    //- The part of a pulse's samples that comes from one stored pulse
    struct Share
    {
        Index pulse;

        //- See NearestNodes
        double weight;
        double bend;
        bool isNearest;
    };

    PhaseInterpolation(const Domain& domain, const Repeats& repeats)
        : domain_(domain), repeats_(repeats), heart_(domain.flow.heartbeat())
    {
    }

    //- For each pulse of the period that is stored from `firstStored` on, its
    // shares of the pulses from `begin` up to `end`
    std::vector<std::vector<Share>>
    sharesOf(Index firstStored, Index begin, Index end) const;

    //- By how much the later beats differ in length from those that left the
    // stored history, as a share of the mean
    double mismatchOfBeats(Index firstStored) const;
};

} // namespace mri

#endif
