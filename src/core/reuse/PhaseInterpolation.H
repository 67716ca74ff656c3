// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_PhaseInterpolation_H
#define mri_PhaseInterpolation_H

#include "Repeats.H"

namespace mri
{

//- Serves pulses that do not keep step with the heart from one stored beat. A
//  pulse is played at the three stored ones that are nearest to it in the
//  flow's cycle, and its samples are interpolated between those.
class PhaseInterpolation
{
    const Domain& domain_;
    const Repeats& repeats_;
    const Heartbeat heart_;

    //- The time of the cycle that a pulse meets [s]
    double phaseOf(Index pulse) const;

    //- The stored pulses that serve one encoding: their times in the cycle over
    //  three laps [s], and their places in the period
    struct Nodes
    {
        std::vector<double> phases;
        std::vector<Index> places;
    };

    //- For each encoding
    std::vector<Nodes> nodes_;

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

    //- A period of pulses is stored from this one on
    PhaseInterpolation(
        const Domain& domain, const Repeats& repeats, Index firstStored);

    //- For each stored pulse, its shares of the pulses from `begin` up to `end`
    std::vector<std::vector<Share>> sharesOf(Index begin, Index end) const;
};

//- By how much the later beats differ in length from those that leave their
//  history in a period from this pulse on, as a share of the mean
double mismatchOfBeats(
    const Domain& domain, const Repeats& repeats, Index firstStored);

} // namespace mri

#endif
