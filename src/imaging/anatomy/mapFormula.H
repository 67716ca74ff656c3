// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_mapFormula_H
#define mri_mapFormula_H

#include <string>
#include <vector>

namespace mri
{

//- Replace each value x of a map by a formula of it. That may hold numbers, + -
//  * / and brackets, and x, x_min, x_max, x_mean and x_std. Throws if it holds
//  anything else.
void applyFormula(const std::string& formula, std::vector<float>& values);

} // namespace mri

#endif
