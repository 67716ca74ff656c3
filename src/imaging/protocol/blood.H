// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_blood_H
#define mri_blood_H

#include "mriConstants.H"

#include <array>
#include <vector>

namespace mri
{

//- Of a tissue at a field strength
struct RelaxationTimes
{
    //- [T], [s] and [s]
    double fieldStrength;
    double T1;
    double T2;

    //- [s]
    double T2prime = unlimited;
};

//- By a power law between published ones, which are by rising field; beyond
//  them, those of the nearest field
RelaxationTimes relaxationAt(
    const std::vector<RelaxationTimes>& published, double fieldStrength);

using Blood = RelaxationTimes;

//- Typical of those that are published; see docs/vessels.md
inline constexpr std::array<Blood, 4> publishedBlood{
    {{0.55, 1.12, 0.26}, {1.5, 1.45, 0.25}, {3, 1.9, 0.17}, {7, 2.3, 0.068}}};

//- Of arterial blood; see relaxationAt
Blood bloodAt(double fieldStrength);

} // namespace mri

#endif
