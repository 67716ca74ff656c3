// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_pulseq_H
#define mri_pulseq_H

#include "Heartbeat.H"
#include "Sequence.H"

#include <map>
#include <set>
#include <string>

namespace mri
{

//- What a Pulseq file leaves to the scanner and its operator
struct PulseqSettings
{
    //- For offsets in ppm [T]
    double fieldStrength = 1.5;

    //- A trigger waits for the next multiple of this; zero is no wait [s]
    double period = 0;

    //- By their hint, such as TE [s]
    std::map<std::string, double> softDelays;

    //- By the id of a row of [RF]; files before 1.5 do not say
    std::map<int, PulseUse> uses;

    //- If the beats do not all last `period`, which is then their mean
    std::optional<Heartbeat> beats{};
};

//- Read the text of a file of format 1.2 to 1.5. The name is for messages.
Sequence readPulseq(
    const std::string& contents, const std::string& name,
    const PulseqSettings& settings, std::set<std::string>& warnings);

} // namespace mri

#endif
