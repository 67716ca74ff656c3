// SPDX-License-Identifier: GPL-3.0-or-later

// The search for the nearest particle against trying them all.

#include "NearestFinder.H"
#include "StrictDevice.H"

#include <gtest/gtest.h>

namespace
{

using mri::Vec3;

//- Along a helical tube, well away from the origin [m]
std::vector<Vec3> placesInTube(int count, double radius, std::mt19937& random)
{
    std::uniform_real_distribution<double> draw(-1, 1);
    std::vector<Vec3> places;
    for (int n = 0; n < count; ++n)
    {
        const double angle = 4 * draw(random);
        const Vec3 axis{
            7 + 0.01 * std::cos(angle), 0.01 * std::sin(angle), 0.004 * angle};
        places.push_back(
            axis + radius * Vec3{draw(random), draw(random), draw(random)});
    }
    return places;
}

TEST(NearestFinder, FindsTheNearestFromNearAndFarOnEachBackEnd)
{
    std::mt19937 random(5);
    std::vector<Vec3> places = placesInTube(12000, 2e-3, random);
    for (std::size_t n = 0; n < places.size(); n += 7)
    {
        places[n].x = mri::unlimited;
    }
    std::vector<Vec3> others = placesInTube(1500, 2.5e-3, random);
    for (const Vec3& far : placesInTube(100, 0.3, random))
    {
        others.push_back(far);
    }

    std::vector<bool> kernelsRun;
    for (const auto& backend :
         {mri::makeCpuBackend(), support::makeStrictBackend(kernelsRun)})
    {
        const mri::VectorBuffer onBackend(*backend, places);
        mri::NearestFinder finder(*backend, {7, 0, 0}, 5e-4, 0);
        finder.sort(onBackend.view(), mri::sizeOf(places));
        const std::vector<mri::Index> found = finder.find(others);
        for (std::size_t n = 0; n < others.size(); ++n)
        {
            double least = 1;
            for (const Vec3& place : places)
            {
                least = std::min(least, mag(place - others[n]));
            }
            ASSERT_GE(found[n], 0);
            ASSERT_NEAR(mag(places[found[n]] - others[n]), least, 1e-8) << n;
        }
    }
    EXPECT_FALSE(support::StrictDevice::overran);
}

TEST(NearestFinder, ATieGoesToTheFirstWhateverTheThreadsOrder)
{
    std::vector<bool> kernelsRun;
    const auto backend = support::makeStrictBackend(kernelsRun);
    std::vector<Vec3> places(50, {1e-3, 0, 0});
    places[0].x = mri::unlimited;
    const mri::VectorBuffer onBackend(*backend, places);
    mri::NearestFinder finder(*backend, {}, 1e-3, 50);
    finder.sort(onBackend.view(), 50);
    EXPECT_EQ(finder.find({Vec3{}}), std::vector{1});

    finder.sort(onBackend.view(), 1);
    EXPECT_TRUE(finder.empty());
    EXPECT_EQ(finder.find({Vec3{}}), std::vector{-1});
}

} // namespace
