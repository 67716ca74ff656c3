// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_runProgram_H
#define blochFoam_runProgram_H

#include <functional>

namespace Foam
{

//- Whether large arrays that are freed stay with the program for the next ones.
//  That suits a time loop, which would otherwise wait for new pages.
void keepFreedMemory(bool keeps);

//- Before the arguments are read: lets paths hold spaces, and refuses those
//  from which OpenFOAM would drop other characters
void prepareProgram(int argc, char* argv[]);

//- As exitOnError, and within the memory that is free
void runProgram(const std::function<void()>& job);

} // namespace Foam

#endif
