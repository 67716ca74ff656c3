// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Protocol_H
#define mri_Protocol_H

#include "SequenceSummary.H"
#include "SlicePlacement.H"
#include "phaseContrast.H"

namespace mri
{

//- Settings of a protocol that are otherwise chosen; zero leaves each open
struct ProtocolValues
{
    //- [s]
    double TE = 0;
    double TR = 0;
    double readoutDuration = 0;

    //- [rad]
    double flipAngle = 0;

    //- Shares of the phase and of the read axis of k-space
    double partialFourier = 0;
    double asymmetricEcho = 0;

    Index cardiacPhases = 0;
};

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

    //- One that cannot be met is an error
    ProtocolValues demanded{};

    //- Those of another scan, which are met as nearly as they can be
    ProtocolValues copied{};

    //- Still tissue takes longer to settle than blood does
    bool hasTissue = false;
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

    //- A sentence on each copied value that is not met
    std::vector<std::string> compromises{};
};

//- Set the image's size, and lengthen the pulse and the readout if the
//  gradients need that. The slice's thickness must be set.
void fitToSlice(const SlicePlacement& slice, GradientEchoSettings& scan);

//- The venc that is wished for, or one with a quarter to spare [m/s]
double chooseVenc(const ProtocolWishes& wishes);

//- Of a Cartesian, spoiled gradient echo
Protocol
chooseProtocol(const ProtocolWishes& wishes, const SlicePlacement& slice);

} // namespace mri

#endif
