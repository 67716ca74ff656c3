// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_UpstreamBlood_H
#define mri_UpstreamBlood_H

#include "Sequence.H"
#include "Spins.H"

namespace mri
{

//- Mz of the blood that has yet to enter the mesh. A pulse with no gradient
//  acts on it too if Spins::pulsesReachUpstream is set; what such a pulse tips
//  over is taken as spoiled.
class UpstreamBlood
{
    double T1_ = 1;

    //- At the centre of each such pulse: its time [s], and the share after it
    std::vector<std::pair<double, double>> afterPulses_;

    bool missesInversion_ = false;

public:
    //- Throws if the pulses reach upstream and the spins are not uniform
    UpstreamBlood(const Sequence& sequence, const Spins& spins);

    bool changes() const { return !afterPulses_.empty(); }

    //- Whether the sequence inverts all spins, but not these
    bool missesInversion() const { return missesInversion_; }

    //- The factor on the Mz that enters at a time [s]
    double shareAt(double time) const;
};

} // namespace mri

#endif
