// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_RecentFields_H
#define mri_RecentFields_H

#include "FlowMeasures.H"

#include <deque>

namespace mri
{

//- The cells' values in the fields of a flow that were read last. The history,
//  its check and the echo ask for each field at about the same time, so one
//  reading serves them all.
class RecentFields
{
public:
    struct Entry
    {
        Index number = 0;

        //- Without its values on faces
        FlowField field;

        //- See FlowMeasures; zero unless the flow is turbulent or its mesh
        //  moves
        double variance = 0;
        Vec3 farthest{};
    };

private:
    const Mesh& mesh_;
    const Flow& flow_;
    const Communicator& ranks_;
    const bool takesMeasures_;
    std::deque<Entry> entries_;

public:
    //- `peak` is of the flow's survey
    RecentFields(
        const Mesh& mesh, const Flow& flow, const FlowMeasures& peak,
        const Communicator& ranks)
        : mesh_(mesh),
          flow_(flow),
          ranks_(ranks),
          takesMeasures_(peak.moves || peak.turbulent)
    {
    }

    //- It holds until the next call. Collective.
    const Entry& get(Index number);
};

} // namespace mri

#endif
