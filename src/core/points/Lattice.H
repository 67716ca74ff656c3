// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Lattice_H
#define mri_Lattice_H

#include "CellBounds.H"
#include "SignalZone.H"

namespace mri
{

//- Places spread evenly through a box about the spins of a zone. Place n of N
//  lies at the n-th of N heights along the normal, and across it at the
//  fractions n alpha and n beta of the box. It depends on no cell, so any
//  number of ranks find the same.
class Lattice
{
    Tensor3 axes_;
    double alpha_ = 0;
    double beta_ = 0;

    //- The integral of the zone's density up to evenly spaced heights [m]
    std::vector<double> weightedHeights_;

    //- How many voxels span the box on each axis
    Vec3 voxels_;

    //- In any unit, how many points lie below evenly spaced numbers of places.
    //  It is empty if ranks take even shares of the places, not of the points.
    std::vector<double> pointsBelow_;

    void spread(long count);
    void countPoints(const Domain& domain, const std::vector<Bounds>& cells);

public:
    //- Empty if the zone misses the mesh
    Bounds box;
    long nPlaces = 0;

    //- On each axis, the highest carrier that the points take [rad/m]
    Vec3 band;

    //- On each axis, how far apart the places are where they are densest [m]
    Vec3 distance;

    //- Whether its points get a WallCorrection
    bool isCorrected = false;

    //- A history on the mesh damps the states that the flow winds. Its points
    //  are neither corrected nor balanced among the ranks, so that they stay
    //  those of its checkpoints. Collective.
    Lattice(
        const Domain& domain, const SignalZone& zone,
        const std::vector<Bounds>& cells, bool isForMesh);

    //- One with so many times the places
    Lattice refined(long factor) const
    {
        Lattice finer = *this;
        finer.spread(factor * nPlaces);
        return finer;
    }

    struct Place
    {
        //- On the zone's axes [m]
        Vec3 position;

        //- What it stands for [m^3]
        double volume;
    };

    Place operator[](long n) const;

    //- From the zone's axes to the scan's
    Vec3 inScan(const Vec3& r) const
    {
        return r.x * axes_.x + r.y * axes_.y + r.z * axes_.z;
    }

    //- On each of the scan's axes, how far from the origin points get, with a
    //  margin for their paths [m]
    Vec3 reach() const
    {
        const Vec3 far = 1.2 * cmptMax(cmptMag(box.low), cmptMag(box.high));
        return cmptMag(inScan({far.x, 0, 0})) + cmptMag(inScan({0, far.y, 0}))
               + cmptMag(inScan({0, 0, far.z}));
    }

    //- Each rank takes a run of the places; this is the first of one
    long firstOf(int rank, int nRanks) const;
};

} // namespace mri

#endif
