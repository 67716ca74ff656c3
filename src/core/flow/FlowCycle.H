// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_FlowCycle_H
#define mri_FlowCycle_H

#include "Communicator.H"
#include "Flow.H"

#include <deque>

namespace mri
{

//- The latest period of a live flow, from which its future can be told. It
//  keeps only the fields that straight lines in time need, and only some
//  fluxes.
class FlowCycle
{
    struct Snapshot
    {
        Index number;
        double time;
        FlowField field;

        //- Root mean squares over the cells: of the velocity, and of its
        //  largest change over a period since the snapshot before [m/s]
        double size;
        double change;
    };

    const double period_;
    const Communicator& ranks_;

    //- The first is a period old or more. The last is replaced by the next as
    //  long as the flow keeps to the slope that it had at the last but one.
    std::deque<Snapshot> kept_;
    std::vector<Vec3> slope_;

    std::size_t nFaces_ = 0;

    //- The faces whose fluxes are kept
    const std::vector<Index> faces_;

    //- Root mean square over all ranks' cells. Collective.
    template<class Function>
    double sizeOver(std::size_t nCells, const Function& vectorIn) const;

    double peak() const;

    //- The snapshot that ends the interval of a time within those kept
    std::deque<Snapshot>::const_iterator after(double time) const;

    //- Of a velocity since a period before, or unlimited [m/s]
    double changeOf(const std::vector<Vec3>& velocity, double time) const;

public:
    //- The ranks must outlive this
    FlowCycle(
        double period, const Communicator& ranks, std::vector<Index> faces = {})
        : period_(period), ranks_(ranks), faces_(std::move(faces))
    {
    }

    //- Collective
    void add(Index number, double time, const FlowField& field);

    //- See Flow::departure
    double departure() const;

    //- Whether it spans a period, as at() needs
    bool complete() const
    {
        return !kept_.empty()
               && kept_.front().time
                      <= kept_.back().time - period_ + timeTolerance;
    }

    //- At any later time
    FlowBlend at(double time) const;

    //- One of a blend's fields, with zero for the fluxes that are not kept
    FlowField field(Index number) const;
};

} // namespace mri

#endif
