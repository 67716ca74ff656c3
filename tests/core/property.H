// SPDX-License-Identifier: GPL-3.0-or-later

// Properties, on RapidCheck, whose headers only property.C has to compile.

#ifndef support_property_H
#define support_property_H

#include <functional>
#include <string>

namespace property
{

//- Try a property on 100 cases. A failure is shrunk and fails the test. The
//  cases are always the same, unless RC_PARAMS is set, as in "seed=7".
void forAll(const std::function<void()>& holds);

//- Draws for the current case, with both ends included. They shrink towards
//  `least`.
int whole(int least, int most);
double real(double least, double most);

inline bool chance(int oneIn = 2)
{
    return whole(1, oneIn) == oneIn;
}

//- Each ends the case as a failure if it does not hold
void require(bool holds, const std::string& what);
void requireNear(
    double value, double expected, double tolerance, const std::string& what);

} // namespace property

#endif
