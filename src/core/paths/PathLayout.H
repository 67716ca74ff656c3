// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_PathLayout_H
#define mri_PathLayout_H

#include "Findings.H"
#include "PointLayout.H"

namespace mri
{

//- Why no particles can carry the history of these spins, or null. Collective.
const char* obstacleToParticles(const Domain& domain, const Spins& spins);

//- A single pulse has no history, and that of still spins is not carried
inline bool hasHistoryToCheck(const Domain& domain)
{
    return domain.flowing() && domain.sequence.nPulses() > 1;
}

//- How the mesh lies in space. A flat mesh, which is one cell thick, has an
//  axis across it.
struct MeshAxes
{
    //- Rows are unit vectors
    Tensor3 rows{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    std::array<bool, 3> isFlat{};

    //- False if its closed faces are not parallel, as those of a wedge
    bool fit = true;

    //- Collective
    explicit MeshAxes(const Domain& domain);
};

//- The whole fluid, on every rank. It is needed only while particles are set
//  up.
struct PathLayout
{
    const Domain& domain;
    const MeshAxes axes;

    //- With their bounds on those axes
    const Region cells;
    const Boxes boxes;

    //- Of the fluid: [m], [m^3], and the walls with no slip [m^2]
    Bounds bounds;
    double volume = 0;
    double wallArea = 0;

    //- Whether walls have slip, but for those of a flat mesh
    bool slips = false;

    //- The shortest edge of a voxel [m], and how many voxels the fluid fills
    double voxel = 0;
    double nVoxels = 0;

    //- The spins are in the caller's order. Collective.
    PathLayout(
        const Domain& ofScan, const Spins& spins, const SignalZone& zone);

    //- The edge of the cubes of which so many would fill the fluid, or of the
    //  squares in a flat mesh [m]
    double edgeOfParts(double count) const;
};

//- How finely particles resolve the fluid
struct PathResolution
{
    //- Of the grid [m]
    double spacing = 0;

    //- In the fluid, on all ranks
    double nParticles = 0;

    //- Whether the velocity comes from a fit that gives far cells more weight
    bool hasRoughFit = false;

    //- For the history itself, as the numerics ask
    static PathResolution ofHistory(const PathLayout& layout);

    //- For a sample that checks the history on the mesh, or one along paths
    static PathResolution ofCheck(const PathLayout& layout, bool ofPaths);
};

} // namespace mri

#endif
