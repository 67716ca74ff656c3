// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_CrossSection_H
#define mri_CrossSection_H

#include "CellNeighbours.H"

#include <array>

namespace mri
{

//- The surface of the mesh's own faces that is nearest to a plane across a
//  lumen. It parts the cells whose centres lie before the plane from the
//  others.
struct CrossSection
{
    struct Face
    {
        Index number;

        //- 1 if its flux is positive along the plane's normal; else -1
        double sign;

        //- On its two sides along that normal; negative outside the mesh
        std::array<Index, 2> cells;
    };

    std::vector<Face> faces;

    //- Those that the plane cuts
    std::vector<Index> cells;

    //- Of the plane, along its normal [m]
    double position = 0;

    CrossSection() = default;
    CrossSection(
        const Mesh& mesh, const CellNeighbours& neighbours, const Lumen& lumen,
        const Vec3& normal);
};

} // namespace mri

#endif
