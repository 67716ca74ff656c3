// SPDX-License-Identifier: GPL-3.0-or-later

#include "runTime.H"

namespace mri
{

double estimateCoreTime(const Scan& scan)
{
    return scan.cost().coreTime;
}

} // namespace mri
