// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_StepHistory_H
#define mri_StepHistory_H

#include "Step.H"

#include <fstream>
#include <string>

namespace mri
{

//- The file steps.csv: a row for each step of a coupled time scheme
class StepHistory
{
    std::string path_;
    std::ofstream out_;

public:
    //- Keeps the rows of this many steps, for a run that resumes after them
    StepHistory(std::string path, double nKept);

    //- For the step that ended at a time of the sequence
    void add(double time, const StepRecord& step);

    void flush();
};

} // namespace mri

#endif
