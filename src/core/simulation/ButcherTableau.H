// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_ButcherTableau_H
#define mri_ButcherTableau_H

#include "coupledKernels.H"

namespace mri
{

//- An explicit Runge-Kutta scheme. The last stage's state is the result. Its
//  rate is needed only for the error, and then serves as the first of the next
//  step.
struct ButcherTableau
{
    //- The number of the last stage
    int last;

    //- Of each earlier rate in each stage, and of each rate in the error
    double weights[maxStages][maxStages];
    double errorWeights[maxStages];

    //- The order of the error of one step; zero if there is no estimate
    int errorOrder;
};

inline constexpr ButcherTableau heun{2, {{}, {1}, {0.5, 0.5}}, {}, 0};

inline constexpr ButcherTableau bogackiShampine{
    3,
    {{}, {0.5}, {0, 0.75}, {2.0 / 9, 1.0 / 3, 4.0 / 9}},
    {-5.0 / 72, 1.0 / 12, 1.0 / 9, -1.0 / 8},
    3};

inline constexpr ButcherTableau dormandPrince{
    6,
    {{},
     {0.2},
     {3.0 / 40, 9.0 / 40},
     {44.0 / 45, -56.0 / 15, 32.0 / 9},
     {19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729},
     {9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656},
     {35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84}},
    {71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525,
     -1.0 / 40},
    5};

} // namespace mri

#endif
