// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_WorkEnergy_H
#define mri_WorkEnergy_H

#include "Motion.H"
#include "Timeline.H"

namespace mri
{

//- The pressure drop along a segment of a vessel, from the work that it would
//  do on a fixed field w with no divergence, which is zero on the walls:
//
//      drop = (d/dt I[rho u.w] + I[2 mu S(u):S(w) - rho (u x curl u).w])/Q
//             + the gain in rho u^2/2 from the inlets to the outlets
//
//  I is the integral over the segment and Q is the flow rate of w. As w is the
//  flow at its peak, nothing is divided by zero when the flow turns round.
//  In a steady flow this is the plain balance of energy. Each end counts by its
//  share of Q, and no pressure field is needed.
class WorkEnergy
{
    struct Element
    {
        std::size_t number;

        //- Its volume over Q [s]
        double weight;

        Vec3 w;
        Tensor3 strainRateOfW;
    };

    Fluid fluid_;
    std::vector<Element> elements_;

    //- Those of the outlets add up to 1, and those of the inlets to -1
    Weights endShares_;

    //- At each time: the integral whose rate of change counts [Pa s], and all
    //  other terms [Pa]
    std::vector<double> momentum_;
    std::vector<double> others_;

public:
    //- `outflows` are those of w through each end [m^3/s]
    WorkEnergy(
        const Fluid& fluid, const Weights& volumes,
        const std::vector<Weights>& outflows, const std::vector<Motion>& w);

    //- The flow at the next time
    void add(const std::vector<Motion>& flow);

    //- At each time; NaN if w does not pass through the segment [Pa]
    std::vector<double> drops(const Timeline& timeline) const;
};

} // namespace mri

#endif
