// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_views_H
#define mri_views_H

#include "Terms.H"
#include "fieldViews.H"

namespace mri
{

//- The spins at each point
struct PointsView : Terms
{
    //- [m] and [m/s]
    VectorsView position;
    VectorsView velocity;

    //- What each point stands for; zero in the padding [m^3]
    const double* volume = nullptr;

    //- The equilibrium magnetization
    PropertyView M0;

    //- Factor on the RF field
    PropertyView transmit;
};

} // namespace mri

#endif
