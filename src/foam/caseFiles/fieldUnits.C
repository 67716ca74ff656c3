// SPDX-License-Identifier: GPL-3.0-or-later

#include "fieldUnits.H"

#include "Error.H"

#include "StringStream.H"

#include <map>
#include <regex>

namespace Foam
{
namespace
{

scalar sizeOf(const std::string& unit)
{
    static const std::map<std::string, scalar> sizes{
        {"kg", 1},    {"g", 1e-3},  {"km", 1e3},  {"m", 1},    {"cm", 1e-2},
        {"mm", 1e-3}, {"um", 1e-6}, {"hr", 3600}, {"min", 60}, {"s", 1},
        {"ms", 1e-3}, {"us", 1e-6}, {"Hz", 1},    {"l", 1e-3}, {"ml", 1e-6}};
    const auto found = sizes.find(unit);
    if (found == sizes.end())
    {
        std::vector<std::string> names;
        std::transform(
            sizes.begin(), sizes.end(), std::back_inserter(names),
            [](const auto& item) { return item.first; });
        throw mri::Error(
            "the unit '", unit,
            "' is not known. Allowed: ", mri::joined(names));
    }
    return found->second;
}

} // namespace

scalar readUnits(ITstream& items)
{
    if (items.nRemainingTokens() == 0
        || items[items.tokenIndex()] != token::BEGIN_SQR)
    {
        return 1;
    }

    // A word takes in the bracket that closes it, so the text is put together
    // again
    OStringStream joined;
    while (items.nRemainingTokens() > 0
           && joined.str().find(']') == std::string::npos)
    {
        joined << token(items) << ' ';
    }
    std::string rest = joined.str().substr(1);

    static const std::regex dimensions(R"(( -?\d)* \] )");
    static const std::regex factor(
        R"(^\s*([*/]?)\s*([A-Za-z]+)(?:\s*\^\s*(-?\d))?)");
    scalar size = 1;
    for (std::smatch found; std::regex_search(rest, found, factor);
         rest = found.suffix())
    {
        const int power = found[3].matched ? std::stoi(found[3]) : 1;
        size *= std::pow(sizeOf(found[2]), found[1] == "/" ? -power : power);
    }
    if (rest != "] " && !std::regex_match(rest, dimensions))
    {
        throw mri::Error(
            "the units ", joined.str(),
            "cannot be read. Write them as in [cm/s] or [mm s^-1]");
    }
    return size;
}

} // namespace Foam
