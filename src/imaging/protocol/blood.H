// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_blood_H
#define mri_blood_H

#include <array>

namespace mri
{

//- Relaxation times of arterial blood at a field strength
struct Blood
{
    //- [T], [s] and [s]
    double fieldStrength;
    double T1;
    double T2;
};

//- Typical of those that are published; see docs/vessels.md
inline constexpr std::array<Blood, 4> publishedBlood{
    {{0.55, 1.12, 0.26}, {1.5, 1.45, 0.25}, {3, 1.9, 0.17}, {7, 2.3, 0.068}}};

//- By a power law between those, and beyond them that of the nearest field
Blood bloodAt(double fieldStrength);

} // namespace mri

#endif
