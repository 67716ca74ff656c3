// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_IncomingStates_H
#define mri_IncomingStates_H

#include "Dephasing.H"
#include "Points.H"

namespace mri
{

//- The points must know these limits of a history before they are given its
//  states.
struct HistoryLimits
{
    SpinExtremes extremes;
    DephasingScales dephasing;

    //- The history has at most this many groups of states.
    Index maxGroups = 1;

    //- This tells whether the history scatters by a percent or so, as one on
    //  particles does. The points then take cheaper steps, which add a tenth of
    //  that error.
    bool isCoarse = false;
};

//- IncomingStates gives the coherence states as a pulse begins. This is all
//  that the points know of the history, so any kind of history may supply it.
class IncomingStates
{
public:
    //- The spins at the places for which the states are wanted
    struct Places
    {
        WalkersView walkers;

        //- These are the spins' own velocity [m/s], and the flow in the boxes.
        VectorsView velocity;
        Mix flow;
        const CellFrame* boxFrames = nullptr;

        //- These are the first spin's seed, and the number of spins with the
        //  padding.
        Index first = 0;
        Index count = 0;
    };

    enum class Reading
    {
        usual,

        //- This reading makes every doubtful choice another way, to estimate
        //  the error.
        rough
    };

    //- These groups can contribute to the samples, and the first is group 0. If
    //  states dephase, each group has a pathway.
    std::vector<PickedGroup> groups;
    std::vector<Pathway> pathways;

    //- All transverse states share this wave vector, the gradient moment since
    //  the last pulse [rad/m].
    Vec3 kappa;

    //- The states belong to the spins that were at each place `lag` earlier.
    //  That time is uncertain by `doubt` [s].
    double lag = 0;
    double doubt = 0;

    //- If this is set, it gives other states for a sample of the seeds, which
    //  ErrorProbes compares with these.
    IncomingStates* check = nullptr;

    //- In such a sample, each seed stands for factors[0] times its own volume.
    //  factors[1] is the same times Seeds::halves.
    std::array<std::vector<double>, 2> factors;

    virtual ~IncomingStates() = default;

    //- The next readings are for a block's pulse. States that serve several
    //  pulses must then follow its RF phase.
    virtual void meet(Index /*pulseBlock*/) {}

    //- Set a row of groupWidth for each place to the n-th of `groups`; zero for
    //  a walker that has left. The groups are read in their order.
    virtual void read(
        Index n, const Places& places, Reading reading,
        const FieldView& values) = 0;
};

} // namespace mri

#endif
