// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_tableCells_H
#define mri_tableCells_H

// The cells of one line of a table, and their numbers.

#include <optional>
#include <string_view>
#include <vector>

namespace mri::cells
{

using Text = std::string_view;
using Cells = std::vector<Text>;

constexpr std::size_t maxCells = 1000;

bool startsWith(Text text, Text start);

//- Less its blanks, the no-break spaces of UTF-8 and Latin-1 among them
Text trimmed(Text text);

//- Stops at one more than maxCells. A space as the separator stands for any
//  run of spaces and tabs.
Cells split(Text line, char separator, bool merge);

//- If it is finite, with a decimal point or comma
std::optional<double> numberOf(Text cell);

//- As 1,500 may be 1.5 or 1500
bool mayGroupThousands(Text cell);

} // namespace mri::cells

#endif
