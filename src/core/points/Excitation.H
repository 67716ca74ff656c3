// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Excitation_H
#define mri_Excitation_H

#include "PointDephasing.H"
#include "PulseResponses.H"

namespace mri
{

//- Makes of the incoming states each point's m at the end of a pulse
class Excitation
{
    PointSetting& setting_;
    const Tracer& tracer_;
    PointDephasing& dephasing_;

    //- One group's values at the points
    Buffer<StateNumber> values_;

    //- Other paths than the points' own, for the error's probes
    Walkers walkers_;
    Segment segment_;

    //- The batch's part of IncomingStates::factors
    Buffer<double> factors_;

    //- One way to read the states
    struct Variant
    {
        const Walkers& feet;

        //- As in Excite
        double ofLongitudinal = 1;
        PropertyView factor{nullptr, 1};

        IncomingStates::Reading reading = IncomingStates::Reading::usual;
    };

    void apply(
        const EchoWindow& window, IncomingStates& states,
        const PulseResponses::Response& response, const Variant& variant,
        const Envelopes& m);

    //- Upload the batch's part of some factors
    PropertyView partOf(const std::vector<double>& factors);

    //- Turn m by what another fit of the velocity would change of its phase
    void encodeRoughly(const EchoWindow& window, const Envelopes& m);

public:
    Excitation(
        PointSetting& setting, const Tracer& tracer, PointDephasing& dephasing);

    //- Set m for one of the channels of ErrorProbes
    void excite(
        const EchoWindow& window, IncomingStates& states,
        const PulseResponses::Response& response, Index channel,
        const Envelopes& m);
};

} // namespace mri

#endif
