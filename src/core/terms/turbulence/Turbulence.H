// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Turbulence_H
#define mri_Turbulence_H

#include "Exposure.H"
#include "TermEntry.H"

namespace mri
{

//- The lifetimes and stresses that a flow needs of an Exposure
struct EddyRange
{
    //- Nodes; none in a laminar flow
    int first = 0;
    int count = 0;

    //- 1 if the stress is isotropic, or else nStresses
    int nParts = 1;

    //- The first row of the n-th of these nodes
    MRI_HOST_DEVICE int rowOf(int n) const
    {
        return Exposure::firstOfEddies + n * nParts;
    }
};

//- Fluctuations of the velocity, of covariance R, that forget themselves in a
//  lifetime tau. They belong to the flow, so the spins have no entry for them.
struct Turbulence
{
    static constexpr std::array<TermEntry, 0> entries{};

    //- The stresses R [m^2/s^2], the lifetime as a node's number, and for the
    //  boxes the eddy viscosity [m^2/s]
    static constexpr Index eddyWidth = 8;
    static constexpr Index viscosityInRow = 7;

    //- Null in a laminar flow. Point i reads row i modulo nEddyRows.
    FieldView eddies;
    Index nEddyRows = 1;

    //- No row has more in any direction [m^2/s^2]
    double largestVariance = 0;

    EddyRange eddyRange;

    static void store(const Spins& /*spins*/, const PropertyStore& /*put*/) {}

    static bool decaysUniformly() { return true; }
};

} // namespace mri

#endif
