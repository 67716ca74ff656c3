// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_runProgram_H
#define blochFoam_runProgram_H

#include <functional>

namespace Foam
{

//- Before the arguments are read: lets paths hold spaces, and refuses those
//  from which OpenFOAM would drop other characters
void prepareProgram(int argc, char* argv[]);

//- As exitOnError, and within the memory that is free
void runProgram(const std::function<void()>& job);

} // namespace Foam

#endif
