// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_kernels_H
#define mri_kernels_H

// Every kernel, as its arguments. The formulas are in the files named *Inl.H,
// which each back end compiles for its own kind of lanes.

#include "blochKernels.H"
#include "coupledKernels.H"
#include "envelopeKernels.H"
#include "galerkinKernels.H"
#include "lineKernels.H"
#include "particleKernels.H"
#include "pointKernels.H"
#include "readingKernels.H"
#include "rotationKernels.H"
#include "transportKernels.H"

#include <variant>

namespace mri
{

using Kernel = std::variant<
    Precess, Fade, Nutate, Regroup, Synthesise, MixArrays, Assemble, Advect,
    Damp, SetInflow, PackRows, UnpackRows, MultiplyBlocks, DampModes, BlochRate,
    AddStages, FitCells, Trace, Interpolate, AddSlowLayer, GatherValues,
    GatherRows, CopyCells, PickGroup, FindCells, PlaceSeeds, StartResponse,
    StartSeries, Excite, BlendGrid, MoveParticles, AdmitParticles,
    ScatterParticles, Forget, TabulateRotations, LookUpRotations,
    LocateParticles, CarryPlaces, CountInCubes, FillCubes, UnwindGroup,
    ReadSeeds, ReorderParticles, SpreadSeries, AddBins, CoastParticles>;

using SumKernel = std::variant<
    MeasureEnvelopes, Receive, MeasureError, CountAway, FindNearest,
    FindLimits>;

} // namespace mri

#endif
