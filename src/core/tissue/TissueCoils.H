// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_TissueCoils_H
#define mri_TissueCoils_H

#include "StrayPhase.H"
#include "TissueGrid.H"

#include <Eigen/Core>

#include <functional>

namespace mri
{

//- The coils' sensitivities in the tissue. They are smooth, so they are kept on
//  a coarse grid, and for the ends of the breath only.
class TissueCoils
{
public:
    //- Gives each coil's sensitivity at some places on the scan's axes; nothing
    //  for one uniform coil. Collective.
    using Sensitivities = std::function<std::vector<std::vector<Complex>>(
        const std::vector<Vec3>& places)>;

private:
    const TissueGrid& grid_;

    //- On each axis: the voxels from one node to the next, and the nodes
    std::array<Index, 3> stride_{};
    std::array<Index, 3> nNodes_{};

    //- For each channel
    std::vector<Eigen::VectorXcf> atNodes_;

public:
    Index nCoils = 1;

    //- The depths of breath, and the patient's shift at each [m]
    std::vector<double> depths{0};
    std::vector<Vec3> shifts{Vec3{}};

    //- Collective
    TissueCoils(
        const TissueGrid& grid, const Sensitivities& sensitivities,
        const Breathing& breathing, double deepest, bool hasStrayFields);

    //- A channel is one coil at one depth, with the coils running faster
    Index nChannels() const { return nCoils * sizeOf(depths); }

    //- A channel's sensitivity in each voxel of a layer, times the turn by a
    //  stray field
    Eigen::VectorXcf
    inLayer(Index channel, Index layer, const StrayPhase& stray) const;
};

} // namespace mri

#endif
