// SPDX-License-Identifier: GPL-3.0-or-later

#include "ThreadTeam.H"

#include <gtest/gtest.h>

#include <array>

namespace
{

//- The share of ten seconds of loops for which a team has each size. With more
//  threads than free cores, a loop is nine times slower than on one.
std::array<double, 9> sharesOfSizes(mri::ThreadTeam& team, int freeCores)
{
    constexpr double work = 1e-3;
    std::array<double, 9> shares{};
    for (double time = 0; time < 10;)
    {
        const double elapsed =
            team.size() > freeCores ? 9 * work : work / team.size();
        shares.at(team.size()) += elapsed / 10;
        time += elapsed;
        team.note(work, elapsed);
    }
    return shares;
}

TEST(ThreadTeam, KeepsItsSizeOnFreeCores)
{
    mri::ThreadTeam team(6);
    EXPECT_NEAR(sharesOfSizes(team, 6)[6], 1, 1e-3);
}

TEST(ThreadTeam, GivesWayToOtherProgramsAndComesBack)
{
    mri::ThreadTeam team(8);
    EXPECT_GT(sharesOfSizes(team, 1)[1], 0.9);
    EXPECT_GT(sharesOfSizes(team, 8)[8], 0.65);
    EXPECT_EQ(team.size(), 8);
    EXPECT_GT(sharesOfSizes(team, 5)[4], 0.9);
}

} // namespace
