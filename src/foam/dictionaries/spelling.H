// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_spelling_H
#define blochFoam_spelling_H

#include <string>
#include <vector>

namespace Foam
{

//- Letters to add, drop or change, whatever their case
std::size_t editDistance(const std::string& a, const std::string& b);

//- A sentence that names the nearest of the known words, and all of them
std::string
suggestion(const std::string& given, const std::vector<std::string>& known);

} // namespace Foam

#endif
