// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_scanRecord_H
#define blochFoam_scanRecord_H

#include "mriSettings.H"

namespace Foam
{

//- Note beside the signal which sequence, geometry and noise it is of
void writeScanRecord(const mriSettings& settings);

//- Throws if the case now describes another scan than its signal is of
void checkScanRecord(const mriSettings& settings);

} // namespace Foam

#endif
