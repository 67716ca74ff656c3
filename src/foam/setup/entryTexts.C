// SPDX-License-Identifier: GPL-3.0-or-later

#include "entryTexts.H"

#include "Error.H"

#include <iomanip>

namespace Foam
{

using mri::text;

std::string header(const char* object)
{
    return text(
        "FoamFile\n{\n    version     2.0;\n    format      ascii;\n    class  "
        "     dictionary;\n    object      ",
        object, ";\n}\n\n");
}

std::string entryLine(
    int depth, const char* key, const std::string& value,
    const std::string& comment)
{
    const std::string entry = text(
        std::string(4 * static_cast<std::size_t>(depth), ' '), std::left,
        std::setw(16), key, value, ';');
    return comment.empty()
               ? entry + '\n'
               : text(std::left, std::setw(35), entry, " // ", comment, '\n');
}

std::string shown(const mri::Vec3& v)
{
    const auto tidy = [](double value)
    { return std::round(1e6 * value) / 1e6 + 0.0; };
    return text('(', tidy(v.x), ' ', tidy(v.y), ' ', tidy(v.z), ')');
}

} // namespace Foam
