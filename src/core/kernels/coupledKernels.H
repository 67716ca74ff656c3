// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_coupledKernels_H
#define mri_coupledKernels_H

// The arguments of the kernels in coupledInl.H.

#include "views.H"

namespace mri
{

//- How fast the Bloch equations change the envelopes
struct BlochRate
{
    static constexpr Work work = Work::points;

    FieldView state;
    FieldView rate;
    PointsView points;
    CarriersView carriers;

    //- gamma times the gradient that kappa does not take up, and times Bx, By
    Vec3 gradient;
    Vec3 rf;
};

constexpr int maxStages = 7;

//- result = startWeight from + sum of weight rate, all laid out as `from`
struct AddStages
{
    static constexpr Work work = Work::lanes;

    FieldView from;
    double startWeight = 1;
    StateNumber* result = nullptr;
    const StateNumber* rates[maxStages] = {};
    double weights[maxStages] = {};
};

//- The volume integral of the envelopes' squared errors, each over its squared
//  tolerance absolute^2 + (relative |envelope|)^2
struct MeasureError
{
    static constexpr Work work = Work::points;

    FieldView before;
    FieldView after;
    FieldView error;
    PointsView points;
    Index nEnvelopes = 0;
    double relative = 0;
    double absolute = 0;
};

} // namespace mri

#endif
