// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_benchmarks_H
#define blochFoam_benchmarks_H

#include <string>

namespace benchmarks
{

//- Print a row of the table
void report(
    const std::string& work, const std::string& baseline, double ratio,
    const std::string& note);

void blochKernel();
void wholeStep();

} // namespace benchmarks

#endif
