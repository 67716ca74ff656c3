// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "GradientEcho.H"
#include "caseTexts.H"
#include "copiedScan.H"

#include <regex>

namespace Foam
{

static std::array<mri::Index, 2> parseMatrix(const std::string& typed)
{
    static const std::regex form(
        R"(\s*\(?\s*(\d{1,6})(?:[\sx,]+(\d{1,6}))?\s*\)?\s*)");
    std::smatch found;
    std::array<mri::Index, 2> matrix{};
    if (std::regex_match(typed, found, form))
    {
        matrix = {
            std::stoi(found[1]), std::stoi(found[found[2].matched ? 2 : 1])};
    }
    if (std::min(matrix[0], matrix[1]) < 2
        || std::max(matrix[0], matrix[1]) > mri::maxMatrix)
    {
        throw mri::Error(
            "-matrix is ", typed, ". It must be a whole number from 2 to ",
            mri::maxMatrix, ", or two as '(read phase)'");
    }
    return matrix;
}

mri::SliceWishes sliceWishesOf(const setupOptions& options)
{
    const auto converted = [](const std::optional<vector>& given)
    { return given ? std::optional(toVec3(*given)) : std::nullopt; };
    mri::SliceWishes wishes{
        converted(options.centre),
        converted(options.normal),
        options.thickness,
        options.voxel,
        options.matrix ? std::optional(parseMatrix(*options.matrix))
                       : std::nullopt,
        options.isSlab(),
        false,
        0,
        options.like ? std::optional(copiedGrid(options)) : std::nullopt,
        options.sequence == "timeOfFlight"};
    if (options.sequence == "radialFlow")
    {
        // Those of the paper's real-time scans
        wishes.thickness = options.thickness.value_or(6e-3);
        wishes.largestVoxel = 1.6e-3;
    }
    return wishes;
}

} // namespace Foam
