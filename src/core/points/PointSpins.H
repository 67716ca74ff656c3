// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_PointSpins_H
#define mri_PointSpins_H

#include "Tracer.H"

namespace mri
{

//- The properties of the points. They belong to the boxes, so a point takes
//  those of the box that it is passing.
class PointSpins
{
    //- A property that varies: in each box, and at each point
    struct Varying
    {
        Buffer<double> inBoxes;
        Buffer<double> atPoints;
    };

    Backend& backend_;
    Index size_;
    std::vector<Varying> varying_;
    PointsView view_;

    //- The factor on the RF field in each box, and at each point in a pulse
    Buffer<double> transmitInBoxes_;
    double uniformTransmit_;
    Buffer<double> transmit_;

    //- The real and the imaginary sensitivity of each coil, in each box
    std::vector<Buffer<double>> coilParts_;

public:
    PointSpins(const Spins& ofBoxes, Index size, Backend& backend);

    //- The spins on a segment of their paths, until the next call
    PointsView on(const Segment& segment) const;

    //- The same on the way back through a pulse, which acts only on spins that
    //  are in the mesh: for one of the equal parts of a segment
    PointsView inPulse(const Segment& segment, Index part, Index nParts) const;

    //- Fill a Receiver's coils
    void putCoils(const Segment& segment, double* coils) const;
};

} // namespace mri

#endif
