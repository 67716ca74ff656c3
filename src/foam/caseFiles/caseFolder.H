// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_caseFolder_H
#define blochFoam_caseFolder_H

#include "fileName.H"
#include "instantList.H"

#include <vector>

namespace Foam
{

//- What is where in a case on disk. Nothing of the case is loaded.
class caseFolder
{
    fileName root_;
    word region_;
    label nProcessors_ = 0;

    //- The times that hold a mesh's points: of the root, and of the processors
    std::vector<instant> wholeMeshTimes_;
    std::vector<instant> partMeshTimes_;

    //- Taken out of those: the times to which a moving mesh's points belong
    std::vector<instant> wholeMotion_;
    std::vector<instant> partMotion_;

    //- Remove those from a part's times of the mesh, and return them
    std::vector<instant>
    takeMotion(const fileName& part, std::vector<instant>& own) const;

    const std::vector<instant>& motion(const fileName& part) const
    {
        return part == root_ ? wholeMotion_ : partMotion_;
    }

    std::vector<instant> findMeshTimes(const fileName& part) const;

    const std::vector<instant>& meshTimes(const fileName& part) const
    {
        return part == root_ ? wholeMeshTimes_ : partMeshTimes_;
    }

    //- Rising, from the time of the part's mesh on
    std::vector<instant> timesOnMesh(const fileName& part) const;

public:
    //- An empty region is the default one
    explicit caseFolder(fileName root, word region = "");

    //- The named regions that have a mesh
    std::vector<word> regions() const;

    //- Of the region, in constant, system or a time folder
    fileName
    fieldFile(const fileName& part, const word& time, const word& name) const
    {
        return part / time / region_ / name;
    }

    //- In the latest time folder that has it, or else in constant
    fileName meshFile(const fileName& part, const word& name) const;

    //- Whether a part's results have points of their own that have moved
    bool meshMoves(const fileName& part) const { return !motion(part).empty(); }

    bool meshMoves() const
    {
        return meshMoves(root_) || meshMoves(processor(0));
    }

    //- Whether they are on meshes with other cells or faces
    bool topologyChanges(const fileName& part) const;

    //- The latest up to a time
    fileName pointsFile(const fileName& part, scalar time) const;

    const fileName& root() const { return root_; }

    const word& region() const { return region_; }

    //- Of processor folders that hold a mesh
    label nProcessors() const { return nProcessors_; }

    fileName processor(label proci) const
    {
        return root_ / ("processor" + Foam::name(proci));
    }

    //- The root, then each processor folder
    std::vector<fileName> parts() const;

    //- Where an MRI case has its mesh
    static fileName meshDir(const fileName& part)
    {
        return part / "constant" / "polyMesh";
    }

    static bool hasMesh(const fileName& part);

    //- Of the region, in constant or a time folder
    bool holdsMesh(const fileName& part) const;

    //- Numbered folders only, rising
    static std::vector<instant> times(const fileName& part);

    bool hasWhole(const word& time, const word& field) const;

    //- In every processor folder
    bool hasDecomposed(const word& time, const word& field) const;

    //- The times that hold a field in either form, on the latest mesh
    std::vector<instant> timesWith(const word& field) const;

    //- Whether the undecomposed mesh is the one that the results are on. It is
    //  not if the case was meshed in parallel.
    bool hasWholeMesh() const;
};

} // namespace Foam

#endif
