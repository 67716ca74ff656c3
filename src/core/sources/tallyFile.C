// SPDX-License-Identifier: GPL-3.0-or-later

#include "tallyFile.H"

#include "checkpointFile.H"
#include "files.H"

#include <fstream>
#include <iomanip>

namespace mri
{

static const char* const heading = "blochFoam tally 1";

void writeTally(
    const std::string& path, const Fingerprint& identity,
    const std::vector<double>& numbers)
{
    writeAtomically(
        path,
        [&](std::ostream& out)
        {
            out << heading << '\n' << std::setprecision(17) << identity << '\n';
            for (const double number : numbers)
            {
                out << number << '\n';
            }
            out << "end\n";
        });
}

std::vector<double> readTally(
    const std::string& path, const Fingerprint& identity, std::size_t count,
    const char* what)
{
    std::ifstream in(path);
    std::string first;
    std::string last;
    Fingerprint stored;
    std::vector<double> numbers(count);
    std::getline(in, first) >> stored;
    for (double& number : numbers)
    {
        in >> number;
    }
    if (!(in >> last) || first != heading || last != "end")
    {
        refuseCheckpoint(
            path, "it is missing or damaged. Remove its time folder");
    }
    if (!identity.matches(stored))
    {
        refuseCheckpoint(path, text("the ", what, " has changed. Put it back"));
    }
    return numbers;
}

} // namespace mri
