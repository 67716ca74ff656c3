// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_ProgressMeter_H
#define mri_ProgressMeter_H

#include "ProgressLog.H"
#include "Scan.H"

namespace mri
{

//- Lines of progress for the steps of a scan. The time left is the work left,
//  at the pace that has lately been measured.
class ProgressMeter
{
    ProgressClock clock_;

    //- The times of the sequence between which the run goes [s]
    double from_;
    double to_;

    //- The wall time [s] and the work done at each earlier line
    std::vector<std::pair<double, double>> marks_;

public:
    //- For a run between two times of the sequence
    ProgressMeter(double from, double to) : from_(from), to_(to) {}

    double elapsed() const { return clock_.elapsed(); }

    bool due() const { return clock_.due(); }

    std::string line(const Scan& scan);
};

} // namespace mri

#endif
