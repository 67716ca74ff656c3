// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_CostModel_H
#define mri_CostModel_H

#include "Echo.H"
#include "History.H"

namespace mri
{

//- A CostModel predicts how long the parts of a scan take on one core, from
//  counts of their operations. A run scales these times by the speed that it
//  measures. All are in seconds.
struct CostModel
{
    //- The history costs this much for each second of the sequence that is
    //  played. So does the echo, from the time of the first readout on.
    double ofHistory = 0;
    double ofEcho = 0;
    double firstReadout = 0;

    //- These are totals for the scan: summing its lines if the history is
    //  reused, writing its samples, and exporting its raw data.
    double ofReplay = 0;
    double ofWriting = 0;
    double ofExport = 0;

    //- `timePlayed` is how much of the sequence the history is expected to
    //  simulate [s]. Collective.
    CostModel(const History& history, const Echo& echo, double timePlayed);

    double ofPlaying(double time) const
    {
        return ofHistory * time + ofEcho * std::max(time - firstReadout, 0.0);
    }
};

} // namespace mri

#endif
