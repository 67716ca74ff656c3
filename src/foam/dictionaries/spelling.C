// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "spelling.H"

#include <algorithm>
#include <numeric>

namespace Foam
{

std::size_t editDistance(const std::string& a, const std::string& b)
{
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : a)
    {
        std::size_t diagonal = row[0]++;
        for (std::size_t j = 0; j < b.size(); ++j)
        {
            const std::size_t replaced =
                diagonal
                + (std::tolower(static_cast<unsigned char>(letter))
                   != std::tolower(static_cast<unsigned char>(b[j])));
            diagonal = row[j + 1];
            row[j + 1] = std::min({replaced, row[j] + 1, diagonal + 1});
        }
    }
    return row.back();
}

std::string
suggestion(const std::string& given, const std::vector<std::string>& known)
{
    const auto nearest = std::min_element(
        known.begin(), known.end(),
        [&](const std::string& a, const std::string& b)
        { return editDistance(given, a) < editDistance(given, b); });
    return mri::text(
        "The nearest is '", *nearest, "'. Allowed: ", mri::joined(known));
}

} // namespace Foam
