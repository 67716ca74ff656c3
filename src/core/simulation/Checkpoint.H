// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Checkpoint_H
#define mri_Checkpoint_H

#include "Simulation.H"

namespace mri
{

//- One rank's whole state in a file. The layout is in docs/formats.md.
class Checkpoint
{
    //- What must be the same for a run to go on, by the name that a user knows
    static std::vector<std::pair<const char*, Fingerprint>>
    identity(const Simulation& simulation);

public:
    //- The newest. It adds the state of step control, so a run that has none
    //  writes version 1.
    static constexpr int formatVersion = 2;

    //- The file appears whole or not at all. `signalBytes` is the length of the
    //  signal file that belongs to this state.
    static void write(
        const std::string& path, Simulation& simulation,
        std::uint64_t signalBytes);

    //- Returns signalBytes. Throws if the file is damaged or of another run.
    static std::uint64_t read(const std::string& path, Simulation& simulation);
};

} // namespace mri

#endif
