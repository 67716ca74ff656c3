// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_momentClusters_H
#define mri_momentClusters_H

#include "Vec3.H"

#include <array>
#include <optional>
#include <vector>

namespace mri
{

//- First moments that differ by less encode no velocity below 50 m/s [cycles
//  s/m]
constexpr double smallestMomentStep = 0.01;

//- One excitation's first moment, and what else than an encoding it depends on
struct ShotMoment
{
    //- [cycles s/m]
    Vec3 moment;

    //- Shots of one path differ only by their encoding
    Index path = 0;

    //- The moment of an imaging gradient is linear in these: k at the echo, the
    //  readout's direction, and the sign of the slice gradient
    std::array<double, 7> traits{};

    int set = 0;
};

//- Number the shots' sets by their moments, in the order in which they first
//  come. False, with all in set 0, if the moments differ but form no sets.
bool findSets(std::vector<ShotMoment>& shots);

//- Whether no path has two moments in one set
bool setsAreDistinct(const std::vector<ShotMoment>& shots);

//- The moment of each set less that of set 0
std::vector<Vec3> stepsOfSets(const std::vector<ShotMoment>& shots);

} // namespace mri

#endif
