// SPDX-License-Identifier: GPL-3.0-or-later

#include "tableCells.H"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <string>

namespace mri::cells
{

bool startsWith(Text text, Text start)
{
    return text.substr(0, start.size()) == start;
}

Text trimmed(Text text)
{
    const Text blanks = " \t\r\xC2\xA0";
    text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
    return text.substr(0, text.find_last_not_of(blanks) + 1);
}

Cells split(Text line, char separator, bool merge)
{
    Cells cells;
    bool quoted = false;
    std::size_t start = 0;
    for (std::size_t i = 0; i <= line.size() && cells.size() <= maxCells; ++i)
    {
        const char letter = i < line.size() ? line[i] : separator;
        quoted = i < line.size() && quoted != (letter == '"');
        if (quoted
            || (letter != separator && (separator != ' ' || letter != '\t')))
        {
            continue;
        }
        Text cell = trimmed(line.substr(start, i - start));
        start = i + 1;
        if (cell.size() > 1 && cell.front() == '"' && cell.back() == '"')
        {
            cells.push_back(trimmed(cell.substr(1, cell.size() - 2)));
        }
        else if (!cell.empty() || (!merge && separator != ' '))
        {
            cells.push_back(cell);
        }
    }
    while (cells.size() <= maxCells && !cells.empty() && cells.back().empty())
    {
        cells.pop_back();
    }
    return cells;
}

std::optional<double> numberOf(Text cell)
{
    const Text typesetMinus = "\xE2\x88\x92";
    std::string digits(cell);
    if (startsWith(cell, typesetMinus))
    {
        digits.replace(0, typesetMinus.size(), "-");
    }
    else if (startsWith(cell, "+") && !startsWith(cell, "+-"))
    {
        digits.erase(0, 1);
    }
    if (digits.empty() || digits.back() == ',')
    {
        return std::nullopt;
    }
    std::replace(digits.begin(), digits.end(), ',', '.');
    double value = 0;
    const char* end = digits.data() + digits.size();
    const auto result = std::from_chars(digits.data(), end, value);
    return result.ec == std::errc() && result.ptr == end && std::isfinite(value)
                   && std::abs(value) <= 1e30
               ? std::optional(value)
               : std::nullopt;
}

bool mayGroupThousands(Text cell)
{
    cell.remove_prefix(std::min(cell.find_first_of("0123456789"), cell.size()));
    const std::size_t comma = cell.find(',');
    return comma >= 1 && comma <= 3 && cell[0] != '0'
           && cell.size() == comma + 4
           && cell.find_first_of("eE") == Text::npos;
}

} // namespace mri::cells
