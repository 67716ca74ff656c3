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
    label nProcessors_ = 0;

public:
    explicit caseFolder(fileName root);

    const fileName& root() const { return root_; }

    //- Of processor folders that hold a mesh
    label nProcessors() const { return nProcessors_; }

    fileName processor(label proci) const
    {
        return root_ / ("processor" + Foam::name(proci));
    }

    //- The root, then each processor folder
    std::vector<fileName> parts() const;

    static fileName meshDir(const fileName& part)
    {
        return part / "constant" / "polyMesh";
    }

    static bool hasMesh(const fileName& part);

    //- Numbered folders only, rising
    static std::vector<instant> times(const fileName& part);

    bool hasWhole(const word& time, const word& field) const;

    //- In every processor folder
    bool hasDecomposed(const word& time, const word& field) const;

    //- The times that hold a field in either form
    std::vector<instant> timesWith(const word& field) const;

    //- Whether the undecomposed mesh is the one that the results are on. It is
    //  not if the case was meshed in parallel.
    bool hasWholeMesh() const;
};

} // namespace Foam

#endif
