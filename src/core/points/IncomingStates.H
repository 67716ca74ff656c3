// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_IncomingStates_H
#define mri_IncomingStates_H

#include "Dephasing.H"
#include "Points.H"

namespace mri
{

//- What the points must know beforehand of the history that they will be given
struct HistoryLimits
{
    SpinExtremes extremes;
    DephasingScales dephasing;

    //- The most groups of carriers
    Index maxGroups = 1;

    //- Whether it scatters by a percent or so, as that of particles does. The
    //  points then take cheaper steps, which add a tenth of that.
    bool isCoarse = false;
};

//- What the spins remember as a pulse begins. This is all that the points know
//  of the history, so any kind of history may supply it.
class IncomingStates
{
public:
    //- The spins at the places for which the states are wanted
    struct Places
    {
        WalkersView walkers;

        //- Their own velocity [m/s], and that of the boxes
        VectorsView velocity;
        Mix flow;
        const CellFrame* boxFrames = nullptr;

        //- The first one's seed, and their number with the padding
        Index first = 0;
        Index count = 0;
    };

    enum class Reading
    {
        usual,

        //- With all that the history leaves in doubt done another way
        rough
    };

    //- The groups that the samples can see, of which the first is group 0; and
    //  if states dephase, the pathway of each
    std::vector<PickedGroup> groups;
    std::vector<Pathway> pathways;

    //- The common carrier [rad/m]
    Vec3 kappa;

    //- The states are those of the spins that were at each place so long
    //  before, and that time is uncertain by `doubt` [s]
    double lag = 0;
    double doubt = 0;

    //- If set, other states for a sample of the seeds, with which the probes of
    //  the error compare these
    IncomingStates* check = nullptr;

    //- Of such a sample: how many times its own volume each seed stands for,
    //  and the same times Seeds::halves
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
