// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Gauge_H
#define mri_Gauge_H

#include "CrossSection.H"
#include "VelocityEncoding.H"
#include "VoxelAverage.H"

#include <string>

namespace mri
{

//- A plane across one vessel, on the scan's axes
struct FlowPlane
{
    std::string name;

    //- [m]. Flow along the normal is positive.
    Vec3 centre;
    Vec3 normal;

    //- If the plane is an opening of the mesh: its area, pointing inwards [m^2]
    Vec3 opening{};

    //- Of an opening: its faces, and the largest speed at which fluid enters
    //  and leaves through them [m/s]. Those are zero for a cyclic.
    std::vector<Index> faces{};
    double fastestIn = 0;
    double fastestOut = 0;

    //- Of the layer over which the flow is averaged; zero is two voxels [m]
    double thickness = 0;
};

//- The voxels through which one vessel's flow rate is measured
struct Gauge
{
    std::string name;

    //- On the scan's axes; the centre is that of the area [m]
    Vec3 centre;
    Vec3 normal;

    //- The part of the vessel's cross-section that lies in each voxel [m^2]
    std::map<std::size_t, double> areas;

    //- And in each cell [m^2]
    std::map<Index, double> cellAreas{};

    //- Where the middle of the gauge cuts the wall
    std::vector<Chord> outline{};

    //- How far its cells are from their places in the mesh at rest [m]
    Vec3 displacement{};

    CrossSection section{};

    double area() const;

    //- Above the plane of its cross-section [m]
    double heightOf(const Vec3& place) const
    {
        return dot(place, normal) - section.position;
    }

    //- From the fluxes through its cross-section. Where that ends at an opening
    //  and not at a wall, it is from the velocities of its cells [m^3/s].
    double rateOf(const FlowField& field) const;

    //- From an image's velocities; NaN if the scan does not encode that through
    //  the gauge [m^3/s]
    double rateOf(
        const std::vector<Vec3>& velocity,
        const VelocityEncoding& encoding) const;

    //- Of its cells, in this or another position of the mesh [m]
    Vec3 centreIn(const Mesh& mesh) const;
};

//- The flow rates of the CFD through some gauges; see Gauge::rateOf
class GaugeRates
{
    const Flow& flow_;
    const std::vector<Gauge>& gauges_;
    std::map<Index, std::vector<double>> ofField_;

public:
    GaugeRates(const Flow& flow, const std::vector<Gauge>& gauges)
        : flow_(flow), gauges_(gauges)
    {
    }

    //- See fieldShares [m^3/s]
    double of(std::size_t gauge, const std::map<Index, double>& shares);
};

//- Replace each gauge by that of a later frame whose cells are the nearest in
//  the mesh at rest, unless they are nearer to another's. A vessel that has
//  left the image keeps its place, and has no area.
void followGauges(std::vector<Gauge>& gauges, const std::vector<Gauge>& later);

//- All fluid in the middle plane of an image
Gauge wholePlane(const ImageGrid& grid, const VoxelAverage& average);

//- One for each lumen in a slice, the largest first
std::vector<Gauge> lumenGauges(
    const Mesh& mesh, const ImageGrid& grid, const VoxelAverage& average);

//- One for each plane in a 3D image, or a warning that says why there is none.
//  See placePlanes for those of openings.
std::vector<Gauge> planeGauges(
    const Mesh& mesh, const ImageGrid& grid,
    const std::vector<FlowPlane>& planes, std::string& warnings);

} // namespace mri

#endif
