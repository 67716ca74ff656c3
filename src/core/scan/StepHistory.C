// SPDX-License-Identifier: GPL-3.0-or-later

#include "StepHistory.H"

#include "files.H"

#include <cstdlib>
#include <filesystem>

namespace mri
{

StepHistory::StepHistory(std::string path, double nKept)
    : path_(std::move(path))
{
    std::uintmax_t keptBytes = 0;
    std::ifstream in(path_);
    for (std::string line; nKept > 0 && std::getline(in, line) && !in.eof()
                           && std::strtod(line.c_str(), nullptr) <= nKept;)
    {
        keptBytes += line.size() + 1;
    }

    out_.open(path_, std::ios::app);
    flush();
    std::filesystem::resize_file(path_, keptBytes);
    out_.precision(12);
    out_ << (keptBytes ? "" : "step,time,deltaT,error,rejected\n");
}

void StepHistory::add(double time, const StepRecord& step)
{
    out_ << step.number << ',' << time << ',' << step.length << ','
         << step.error << ',' << step.nRejected << '\n';
}

void StepHistory::flush()
{
    if (!out_.flush())
    {
        failToWrite(path_);
    }
}

} // namespace mri
