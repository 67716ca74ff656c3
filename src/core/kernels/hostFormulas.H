// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_hostFormulas_H
#define mri_hostFormulas_H

#include "kernels.H"

namespace mri
{

//- The formulas for one lane, for work on the host's own memory
namespace onHost
{
#pragma push_macro("MRI_KERNEL")
#undef MRI_KERNEL
#define MRI_KERNEL inline
#include "formulasInl.H"
#pragma pop_macro("MRI_KERNEL")

//- Takes all that varies from point to point as zero, since the host may not
//  read a back end's arrays
struct UniformOnly : Scalar
{
    static double load(const double* /*from*/) { return 0; }
};
} // namespace onHost

} // namespace mri

#endif
