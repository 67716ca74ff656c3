// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_Folder_H
#define blochFoam_Folder_H

#include "spinPaths.H"

#include <filesystem>
#include <iomanip>
#include <sstream>

namespace support
{

using oracle::Signal;
using oracle::Triple;

//- Join the parts, with numbers in full
template<class... Parts>
std::string cat(const Parts&... parts)
{
    std::ostringstream out;
    out << std::setprecision(16);
    (out << ... << parts);
    return out.str();
}

inline std::string vec(const Triple& v)
{
    return cat('(', v[0], ' ', v[1], ' ', v[2], ')');
}

struct Outcome
{
    int status = 0;

    //- Standard output and error
    std::string log;

    bool says(const std::string& words) const
    {
        return log.find(words) != std::string::npos;
    }
};

//- The figure that follows some words of a log; throws if they are missing
inline double figureAfter(const Outcome& outcome, const std::string& words)
{
    if (!outcome.says(words))
    {
        throw std::runtime_error("no '" + words + "' in\n" + outcome.log);
    }
    return std::stod(
        outcome.log.substr(outcome.log.rfind(words) + words.size()));
}

//- A folder in which programs are run as a user would run them
class Folder
{
    std::filesystem::path path_;

public:
    explicit Folder(std::filesystem::path path);

    const std::filesystem::path& path() const { return path_; }

    Folder operator/(const std::string& name) const
    {
        return Folder(path_ / name);
    }

    bool has(const std::string& file) const
    {
        return std::filesystem::exists(path_ / file);
    }

    std::string read(const std::string& file) const;
    void write(const std::string& file, const std::string& contents) const;

    //- With a FoamFile header
    void writeFoam(
        const std::string& file, const std::string& body,
        const std::string& type = "dictionary") const;

    //- The first occurrence; throws if there is none
    void replace(
        const std::string& file, const std::string& from,
        const std::string& to) const;

    //- A line of bash
    Outcome attempt(const std::string& command) const;

    //- Throws if it fails
    Outcome run(const std::string& command) const;

    //- Of the names and contents of all files
    std::string checksum() const;

    //- The rows of a CSV file, after its header
    std::vector<std::vector<double>> table(const std::string& file) const;

    Signal signal() const;

    //- The internal values of an ASCII field
    std::vector<Triple> vectors(const std::string& file) const;

    //- Names of the time folders that hold a file, rising
    std::vector<std::string> timesWith(const std::string& file) const;

    std::vector<Triple> finalM() const
    {
        return vectors(timesWith("M").back() + "/M");
    }
};

//- A new temporary folder. It is removed with this object, unless
//  BLOCH_KEEP_TESTS is set.
class Scratch : public Folder
{
public:
    Scratch();
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;
    ~Scratch();
};

//- The start of a command that runs on several ranks
std::string onRanks(int nRanks);

//- Infinite if their lengths differ
double
largestDifference(const std::vector<Triple>& a, const std::vector<Triple>& b);

} // namespace support

#endif
