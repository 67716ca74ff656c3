// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Checkpoint_H
#define mri_Checkpoint_H

#include "Simulation.H"

namespace mri
{

//- Scan::save and Scan::restore under their released names
class Checkpoint
{
public:
    static constexpr int formatVersion = checkpointVersion;

    static void write(
        const std::string& path, Simulation& simulation,
        std::uint64_t signalBytes)
    {
        simulation.save(path, signalBytes);
    }

    static std::uint64_t read(const std::string& path, Simulation& simulation)
    {
        return simulation.restore(path);
    }
};

} // namespace mri

#endif
