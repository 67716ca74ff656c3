// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_AveragedPoints_H
#define mri_AveragedPoints_H

#include "PointMeans.H"

namespace mri
{

//- A finite-volume solver exports at each point the average of the cells around
//  it, or on the boundary that of the faces, by their inverse distance. Means
//  of those lose half the flow of each cell at a wall. This finds the values of
//  which the points' are such averages, by van Cittert's iteration.
class AveragedPoints
{
    const PointMeans& overCells_;
    const PointMeans& overFaces_;
    const Index nInternalFaces_;

    //- For each face of the boundary, whether its velocity is zero
    const std::vector<bool> isAtRest_;

    const std::vector<Vec3> places_;
    const std::vector<Vec3> cellCentres_;
    const std::vector<Vec3> faceCentres_;

    std::vector<Vec3> averagesOf(
        const std::vector<Vec3>& inCells,
        const std::vector<Vec3>& onBoundary) const;

public:
    //- The places are those of the result's points
    AveragedPoints(
        const FaceMesh& mesh, const PointMeans& overCells,
        const PointMeans& overFaces, std::vector<Vec3> places,
        std::vector<bool> isAtRest)
        : overCells_(overCells),
          overFaces_(overFaces),
          nInternalFaces_(mesh.nInternalFaces),
          isAtRest_(std::move(isAtRest)),
          places_(std::move(places)),
          cellCentres_(overCells.of(places_)),
          faceCentres_(overFaces.of(places_, nInternalFaces_))
    {
    }

    //- Improve the means of some values at points
    void sharpen(
        const std::vector<Vec3>& atPoints, std::vector<Vec3>& inCells,
        std::vector<Vec3>& onBoundary) const;
};

} // namespace mri

#endif
