// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_GroundTruth_H
#define mri_GroundTruth_H

#include "Gauge.H"
#include "StrayField.H"
#include "transforms.H"

#include <functional>

namespace mri
{

//- The flow that a scan was made of
struct GroundTruth
{
    const Mesh& mesh;
    const Flow& flow;

    //- The flow's time at the start of the sequence
    double startTime = 0;

    //- Of the heartbeat, or zero [s]
    double period = 0;

    //- Metres in a unit of the case's mesh
    double unit = 1;

    //- Where a 3D scan is to measure flow rates. Those that are openings are
    //  moved into their vessels.
    std::vector<FlowPlane> planes{};

    //- The coils' sensitivities in a grid's voxels
    std::function<CoilImages(const ImageGrid&)> coilMaps{};

    //- If the mesh moves, where it is at a time of the flow
    std::function<std::shared_ptr<const Mesh>(double)> meshAt{};

    //- As far as the scanner can work it out; null if it has none
    const StrayField* concomitantField = nullptr;

    bool hasTissue = false;

    //- Whether the flow's fields have eddies
    bool turbulent = false;

    //- All flat openings of the mesh, and how far the scanned vessel goes on
    //  beyond them [m]
    std::vector<FlowPlane> openings{};
    double extension = 0;

    //- The mesh with those extensions, if it has any
    const Mesh* extendedMesh = nullptr;

    //- Of the box of still tissue about the origin, if the user has set it [m]
    Vec3 tissueSize{};
};

} // namespace mri

#endif
