// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_CostModel_H
#define mri_CostModel_H

#include "Echo.H"
#include "History.H"

namespace mri
{

//- What the parts of a scan take one core, from counts of their operations. A
//  run scales these by the pace that it measures. All are in seconds.
struct CostModel
{
    //- For each second of the sequence that is played: the history, and from
    //  the first readout on, the echo
    double ofHistory = 0;
    double ofEcho = 0;
    double firstReadout = 0;

    //- Of the whole scan: its bundles of lines if the history is reused, and
    //  writing its samples and then its raw data
    double ofReplay = 0;
    double ofWriting = 0;
    double ofExport = 0;

    //- The history is likely to be played for so long. Collective.
    CostModel(const History& history, const Echo& echo, double timePlayed);

    double ofPlaying(double time) const
    {
        return ofHistory * time + ofEcho * std::max(time - firstReadout, 0.0);
    }
};

} // namespace mri

#endif
