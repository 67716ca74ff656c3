// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_FieldImporter_H
#define mri_FieldImporter_H

#include "AveragedPoints.H"
#include "importChoices.H"

namespace mri
{

//- Takes the arrays of a result onto the cells and faces of a mesh
class FieldImporter
{
    const FaceMesh& mesh_;

    //- See surfaceCellsOn
    const std::vector<Index> surfaceCells_;

    const ArrayName velocity_;
    const double velocityScale_;
    const std::vector<ChosenScalar> scalars_;
    PointMeans overCells_;
    PointMeans overFaces_;
    std::optional<AveragedPoints> averaged_;

    //- Throws if one is missing or not finite
    std::vector<Vec3>
    inCells(const std::vector<Vec3>& values, const ArrayName& array) const;

public:
    //- The mesh's faces must keep their order while this is in use
    FieldImporter(
        const FaceMesh& mesh, const ResultStep& first, ArrayName velocity,
        double velocityScale, std::vector<ChosenScalar> scalars);

    const std::vector<Index>& surfaceCells() const { return surfaceCells_; }

    //- From now on, take the velocity on points as averages of cells
    void undoAveraging(
        const ResultStep& first, const std::vector<ImportedPatch>& patches,
        bool meshMoves);

    //- With no name and no points. Unless it is averaged, a velocity on points
    //  also gives the flux through faces with these areas [m^2], if there are
    //  any.
    ImportedTime
    read(const ResultStep& step, const std::vector<Vec3>& areas) const;
};

} // namespace mri

#endif
