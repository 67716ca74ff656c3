// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_entryTexts_H
#define blochFoam_entryTexts_H

#include "Vec3.H"

#include <string>

namespace Foam
{

// The parts of which blochSetup writes its dictionaries.

std::string header(const char* object);

//- "key value;  // comment"
std::string entryLine(
    int depth, const char* key, const std::string& value,
    const std::string& comment = "");

//- As a dictionary has it, to six decimals
std::string shown(const mri::Vec3& v);

} // namespace Foam

#endif
