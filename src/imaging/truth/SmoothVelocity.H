// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_SmoothVelocity_H
#define mri_SmoothVelocity_H

#include "CellFit.H"
#include "FlowMeasures.H"

namespace mri
{

//- The CFD's velocity at a point: a quadratic in each cell, fitted to its
//  neighbours and to the walls with no slip
class SmoothVelocity
{
    const std::unique_ptr<Backend> backend_ = makeCpuBackend();
    std::vector<CellFrame> frames_;
    CellFit fit_;
    Buffer<StateNumber> modes_;

public:
    //- Only the cells of the list can then be asked for
    SmoothVelocity(
        const Mesh& mesh, const FlowSurvey& survey,
        const std::vector<Index>& cells, bool meetsWalls = true);

    //- From now on the velocity is that of this field
    void fit(const FlowField& field);

    //- [m/s]
    Vec3 at(Index cell, const Vec3& place) const;

    //- Along a unit vector [1/s]
    Vec3 derivative(Index cell, const Vec3& place, const Vec3& direction) const;
};

//- Whether the fluid sticks to a face
inline bool isNoSlip(const FlowSurvey& survey, Index face)
{
    return face < sizeOf(survey.walls) && survey.walls[face] == Wall::noSlip;
}

} // namespace mri

#endif
