// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_WallMap_H
#define mri_WallMap_H

#include "FlowRecord.H"
#include "pictures.H"

namespace mri
{

//- The time-averaged shear stress and the oscillatory index on the faces of the
//  wall, of the scan and of the CFD
class WallMap
{
    //- The corners of each face, on the scan's axes [m]
    std::vector<std::vector<Vec3>> faces_;

    //- With a value for each face: the scan's, then the CFD's
    std::vector<Map> maps_;

public:
    WallMap(const Mesh& mesh, const FlowRecord& scan, const FlowRecord& cfd);

    bool empty() const { return faces_.empty(); }

    //- VTK polygons in the case, in units of `unit` metres
    void write(
        const std::string& path, const Placement& placement, double unit) const;

    //- Seen along the axis of the image that shows most of the wall
    Sheet sheet(const ImageGrid& grid) const;
};

} // namespace mri

#endif
