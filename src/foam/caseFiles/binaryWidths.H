// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_binaryWidths_H
#define blochFoam_binaryWidths_H

#include <string>

namespace Foam
{

//- The header entry `arch` that suits the body of a binary file, judged by
//  where its lists end. openfoam.org does not write that entry.
std::string findArch(const std::string& body, const std::string& className);

} // namespace Foam

#endif
