// SPDX-License-Identifier: GPL-3.0-or-later

#include "binaryWidths.H"

#include "Error.H"

#include <algorithm>
#include <cstdlib>

namespace Foam
{
namespace
{

const char* const blanks = " \t\r\n";

//- The bytes of each number in the list whose size stands at `at`, with so many
//  numbers an item; zero if the list does not tell
std::size_t
widthOfList(const std::string& body, std::size_t at, std::size_t nComponents)
{
    if (at >= body.size())
    {
        return 0;
    }
    char* afterSize = nullptr;
    const std::size_t count = std::strtoull(&body[at], &afterSize, 10);
    const std::size_t open =
        body.find_first_not_of(blanks, afterSize - body.data());
    if (count == 0 || count > body.size() || open == std::string::npos
        || body[open] != '(')
    {
        return 0;
    }
    for (const std::size_t width : {4, 8})
    {
        // Data may hold a bracket by chance, but hardly one that text follows
        const std::size_t close = open + 1 + count * nComponents * width;
        if (close < body.size() && body[close] == ')')
        {
            const std::string next = body.substr(close + 1, 4);
            const auto isText = [](unsigned char c)
            { return c == '\n' || c == '\t' || (c >= ' ' && c <= '~'); };
            if (next.find_first_not_of(";\n ") != 0
                && std::all_of(next.begin(), next.end(), isText))
            {
                return width;
            }
        }
    }
    return 0;
}

//- Of the first list of a type that stands in a dictionary and tells
std::size_t widthOfEntries(
    const std::string& body, const std::string& type, std::size_t nComponents)
{
    const std::string name = "List<" + type + '>';
    for (auto at = body.find(name); at != std::string::npos;
         at = body.find(name, at + 1))
    {
        if (const std::size_t width =
                widthOfList(body, at + name.size(), nComponents))
        {
            return width;
        }
    }
    return 0;
}

//- Where the comments at the start of a body end
std::size_t afterComments(const std::string& body)
{
    std::size_t at = body.find_first_not_of(blanks);
    while (at != std::string::npos && body.compare(at, 2, "//") == 0)
    {
        at = body.find_first_not_of(blanks, body.find('\n', at));
    }
    return at;
}

} // namespace

std::string findArch(const std::string& body, const std::string& className)
{
    std::size_t labelBytes = 0;
    std::size_t scalarBytes = 0;
    if (className == "labelList" || className == "faceCompactList")
    {
        labelBytes = widthOfList(body, afterComments(body), 1);
    }
    else if (className == "vectorField")
    {
        scalarBytes = widthOfList(body, afterComments(body), 3);
    }
    else
    {
        labelBytes = widthOfEntries(body, "label", 1);
        for (const auto& [type, nComponents] :
             {std::pair{"vector", 3}, {"scalar", 1}, {"symmTensor", 6}})
        {
            scalarBytes = scalarBytes ? scalarBytes
                                      : widthOfEntries(body, type, nComponents);
        }
    }
    return mri::text(
        "LSB;label=", labelBytes == 8 ? 64 : 32,
        ";scalar=", scalarBytes == 4 ? 32 : 64);
}

} // namespace Foam
