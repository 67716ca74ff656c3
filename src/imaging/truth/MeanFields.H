// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_MeanFields_H
#define mri_MeanFields_H

#include "Flow.H"

#include <map>

namespace mri
{

//- Gives a flow's means over one span of time after another. A field that two
//  spans in a row share is read only once.
class MeanFields
{
    const Mesh& mesh_;
    const Flow& flow_;
    std::map<Index, FlowField> held_;

public:
    MeanFields(const Mesh& mesh, const Flow& flow) : mesh_(mesh), flow_(flow) {}

    //- With velocities and fluxes, of the fluid and of the mesh. For the
    //  shares, see fieldShares.
    FlowField operator()(const std::map<Index, double>& shares);
};

} // namespace mri

#endif
