// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_BoxSnapshots_H
#define mri_BoxSnapshots_H

#include "Boxes.H"
#include "Record.H"
#include "Region.H"

namespace mri
{

//- Fields of the flow as means over the boxes. Each is read from the mesh once,
//  and those of a whole heartbeat are held if they fit.
class BoxSnapshots
{
public:
    //- Each has a row of vectorWidth for each box, but for the last
    enum Quantity
    {
        //- [m/s]
        velocity,

        //- If the mesh moves: FlowField::drift and the mesh's own velocity
        //  [m/s], and its displacement [m] with the ratio of the volumes
        drift,
        meshVelocity,
        displacement,

        //- In a turbulent flow; see Turbulence::eddies
        eddies,
        nQuantities
    };

    struct Snapshot
    {
        //- The flow's number of the field; -1 if it came from a checkpoint
        Index number = -1;

        //- Empty for what the flow does not have
        std::array<std::vector<double>, nQuantities> rows;

        //- See FlowMeasures
        double variance = 0;
        Vec3 farthest;

        //- Differs from that of every snapshot that came before
        long serial = 0;

        //- The latest round in which it was asked for
        long round = 0;
    };

private:
    const Domain& domain_;

    //- With the cells numbered as the flow's fields have them
    CellRoutes routes_;
    const BoxMeans means_;

    std::vector<Snapshot> snapshots_;
    long nSerials_ = 0;
    long round_ = 0;

    //- So many are kept even if the present round does not need them
    Index nKept_;
    bool keepsBeat_;

    double bytesOfSnapshot() const;
    void read(Index number, Snapshot& snapshot) const;

public:
    BoxSnapshots(const Domain& domain, CellRoutes routes, BoxMeans means);

    //- Of the rows of a quantity; zero if the flow does not have it
    Index widthOf(Quantity quantity) const;

    Index nBoxes() const { return means_.nBoxes; }

    //- What has been asked for so far may now be dropped
    void beginRound() { ++round_; }

    //- Hold a blend's fields until the next round, and return the blend with
    //  their places here in place of their numbers. Collective.
    FlowBlend hold(const FlowBlend& blend);

    //- If a whole heartbeat is held, take the fields of a time [s] while others
    //  have them at hand; see RecentFields. Collective.
    void anticipate(double time);

    //- The place of a snapshot for the caller to fill, held as those are
    Index add();

    Snapshot& operator[](Index place) { return snapshots_[place]; }

    //- The rows of a blend that is held
    void blend(
        const FlowBlend& held, Quantity quantity,
        std::vector<double>& rows) const;

    //- What is yet to be taken, if a round needs at most so many [bytes]
    double bytesToCome(double nInRound) const;

    //- Write some blends that are held to a checkpoint, or read and hold them
    void transfer(Record& record, std::vector<FlowBlend>& held);
};

} // namespace mri

#endif
