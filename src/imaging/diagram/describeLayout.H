// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_describeLayout_H
#define mri_describeLayout_H

#include "ScanLayout.H"

namespace mri
{

//- Three numbers in a unit, to four digits
std::string triple(const Vec3& v, double unit);

//- Rows of a report on what has been understood of a scan's readouts
std::string describeLayout(const ScanLayout& layout);

} // namespace mri

#endif
