// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Experiment_H
#define mri_Experiment_H

#include "Flow.H"
#include "Numerics.H"
#include "Sequence.H"
#include "Spins.H"

namespace mri
{

//- What is simulated. All of it must outlive the Scan, but for `spins`.
struct Experiment
{
    const Mesh& mesh;
    const Spins& spins;
    const Sequence& sequence;
    const Flow& flow;
    Numerics numerics;
};

} // namespace mri

#endif
