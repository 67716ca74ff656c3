// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Protocol_H
#define mri_Protocol_H

#include "SequenceSummary.H"
#include "SlicePlacement.H"
#include "phaseContrast.H"

namespace mri
{

//- What a protocol must suit, beside its slice
struct ProtocolWishes
{
    //- The largest speed in the slice, at any time [m/s]
    double peakSpeed = 0;

    //- Of the flow, if a cine is wanted; otherwise zero [s]
    double period = 0;

    //- [m/s]
    std::optional<double> venc;

    //- Whose velocity is measured, on the scan's axes
    std::vector<Vec3> directions{{0, 0, 1}};

    std::optional<Index> cardiacPhases{};

    //- See PhaseContrastSettings
    Vec3 reference{};
};

//- A scan that fits the slice, the flow and a clinical gradient system
struct Protocol
{
    PhaseContrastSettings settings;
    SequenceSummary summary;

    //- Of the whole scan [s]
    double duration;

    //- How many pulses blood of the mean speed meets as it crosses the slice
    double pulsesInSlice;
};

Protocol
chooseProtocol(const ProtocolWishes& wishes, const SlicePlacement& slice);

} // namespace mri

#endif
