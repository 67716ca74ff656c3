// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_patchKinds_H
#define mri_patchKinds_H

#include "ImportedCase.H"
#include "boundaryGroups.H"

namespace mri
{

//- What the velocity does at the boundary, summed over some times
struct BoundaryFlow
{
    struct OnFace
    {
        Vec3 area;

        //- The speed, its part across the face, and that part with its sign,
        //  outwards. Where the result has no value, they are the cell's.
        double speed = 0;
        double across = 0;
        double outwards = 0;

        bool isOwnValue = true;
    };

    //- Counted from the first face of the boundary
    std::vector<OnFace> faces;

    //- The mean over the cells
    double typicalSpeed = 0;

    void
    add(const FaceMesh& mesh, const std::vector<Vec3>& places,
        const ImportedTime& flow);
};

//- Tell openings from walls, and name those that have no name. Returns the
//  patches, and the order in which they have the mesh's faces.
std::pair<std::vector<ImportedPatch>, std::vector<Index>> makePatches(
    const FaceMesh& mesh, const std::vector<BoundaryGroup>& groups,
    const BoundaryFlow& flow, bool meshMoves, ImportedCase& log);

} // namespace mri

#endif
