// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Experiment_H
#define mri_Experiment_H

#include "Flow.H"
#include "Numerics.H"
#include "Sequence.H"
#include "Spins.H"

namespace mri
{

//- An Experiment describes what is simulated. Everything that it refers to,
//  except `spins`, must outlive the Scan.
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
