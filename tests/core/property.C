// SPDX-License-Identifier: GPL-3.0-or-later

#include "Folder.H"
#include "property.H"

#include <gtest/gtest.h>
#include <rapidcheck.h>

namespace property
{

void forAll(const std::function<void()>& holds)
{
    setenv("RC_PARAMS", "seed=1", 0);
    EXPECT_TRUE(rc::check([&] { holds(); }));
}

int whole(int least, int most)
{
    // At full size, or the early cases would all be nearly alike
    return *rc::gen::resize(
        rc::kNominalSize, rc::gen::inRange(least, most + 1));
}

double real(double least, double most)
{
    return least + (most - least) * whole(0, 1'000'000) / 1e6;
}

void require(bool holds, const std::string& what)
{
    if (!holds)
    {
        RC_FAIL(what);
    }
}

void requireNear(
    double value, double expected, double tolerance, const std::string& what)
{
    if (!(std::abs(value - expected) <= tolerance))
    {
        RC_FAIL(support::cat(
            what, " is ", value, ", not within ", tolerance, " of ", expected));
    }
}

} // namespace property
