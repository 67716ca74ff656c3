// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_freeMemory_H
#define mri_freeMemory_H

#include <functional>
#include <string>

namespace mri
{

//- How much more a process may take, and what sets that limit
struct FreeMemory
{
    double bytes = 1e18;
    std::string limit = "the system";

    //- Throws an Error. `needed` is a lower bound, or zero if none is known.
    [[noreturn]] void refuse(double needed = 0) const;
};

//- The least that the machine, the control groups and ulimit leave. The first
//  two are divided among the ranks on this machine. /proc and /sys are looked
//  for under `root`.
FreeMemory freeMemory(int nRanks = 1, const std::string& root = "");

//- What this process holds now [bytes]
struct HeldMemory
{
    //- In use; the most that has ever been; and granted, whether used or not
    double resident;
    double peak;
    double granted;

    HeldMemory();
};

//- Linux grants memory that it does not have, and kills the process once that
//  is used. Here a job that asks for more than is free gets an Error instead.
void withinFreeMemory(int nRanks, const std::function<void()>& job);

} // namespace mri

#endif
