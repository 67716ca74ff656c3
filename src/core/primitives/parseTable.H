// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_parseTable_H
#define mri_parseTable_H

#include "tableCells.H"

#include <string>
#include <vector>

namespace mri
{

//- What a user has said about a table; the rest is found from its text
struct TableFormat
{
    std::size_t nHeaderLines = 0;

    //- Tried first, unless it is zero
    char separator = 0;
    bool mergeSeparators = false;

    //- Counted from zero, the time first. Empty is all of them.
    std::vector<std::size_t> columns;

    //- If not, one column is enough, and its numbers may fall
    bool startsWithTime = true;
};

struct Table
{
    static constexpr std::size_t maxLines = 10'000'000;
    static constexpr std::size_t maxColumns = cells::maxCells;

    //- One or more, of one length, finite, and with times that do not fall
    std::vector<std::vector<double>> rows;

    std::vector<std::string> warnings;
};

//- Read a waveform as spreadsheets and scripts save it, from the result of
//  readText. Whatever has two readings is an Error. The name is for messages.
Table parseTable(
    const std::string& contents, const std::string& name,
    const TableFormat& format = {});

} // namespace mri

#endif
