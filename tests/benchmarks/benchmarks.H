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

//- Returns the seconds that the scalar loop takes for one spin and RF sample
double blochKernel();

void staticPhantom(double scalarSeconds);
void wholeStep();
void cores();
void sizes();
void memory();
void vessel(const std::string& flowCase);

//- Prints a table of its own
void schemes();

} // namespace benchmarks

#endif
