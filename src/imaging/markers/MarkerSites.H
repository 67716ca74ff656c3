// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_MarkerSites_H
#define mri_MarkerSites_H

#include "Motion.H"
#include "SeriesTruth.H"
#include "segments.H"

namespace mri
{

//- A place on a wall with no slip
struct WallPoint
{
    Index face;
    Index cell;

    //- [m], and the unit normal into the fluid
    Vec3 place;
    Vec3 inward;

    Vec3 tangentialPart(const Vec3& v) const
    {
        return v - dot(v, inward) * inward;
    }
};

//- Where the markers of a series are measured, in the scan and the CFD alike
struct MarkerSites
{
    const ImageSeries& series;
    SeriesTruth& truth;
    Fluid fluid;

    //- A bound on the noise of a velocity, times the magnitude there [m/s M0]
    double mostNoise;

    //- Whether the scan has all three components in three dimensions
    bool hasVolume;

    //- None on a moving mesh, whose walls also do work
    std::vector<Segment> segments;

    //- The series must have had its flow measured
    MarkerSites(
        const ImageSeries& series, SeriesTruth& truth,
        const ReconOptions& options);

    //- In 3D the faces in the image; in a slice those that its middle cuts,
    //  unless it only grazes them
    std::vector<WallPoint> wallIn(std::size_t frame) const;

    //- Lines for the log on what is left out
    std::string remarks() const;

    //- A line, if the scan sees a shear stress that the mesh does not resolve
    std::string warningOfWallCells() const;
};

} // namespace mri

#endif
