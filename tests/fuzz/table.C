// SPDX-License-Identifier: GPL-3.0-or-later

// libFuzzer target: any bytes give a sound table or an mri::Error.

#include "Error.H"
#include "decodeText.H"
#include "parseTable.H"

#include <cmath>
#include <cstdint>
#include <cstdlib>

namespace
{

void check(const mri::Table& table)
{
    bool sound = !table.rows.empty() && table.rows[0].size() > 1;
    for (std::size_t i = 0; sound && i < table.rows.size(); ++i)
    {
        const std::vector<double>& row = table.rows[i];
        sound = row.size() == table.rows[0].size()
                && (i == 0 || row[0] >= table.rows[i - 1][0]);
        for (const double value : row)
        {
            sound = sound && std::isfinite(value);
        }
    }
    if (!sound)
    {
        std::abort();
    }
}

} // namespace

extern "C" int
LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
    const std::string bytes(reinterpret_cast<const char*>(data), size);
    for (const mri::TableFormat& format :
         {mri::TableFormat{},
          {1, ',', false, {0, 1, 2, 3}},
          {0, ' ', true, {2, 0}}})
    {
        try
        {
            check(mri::parseTable(
                mri::decodeText(bytes, "fuzz"), "fuzz", format));
        }
        catch (const mri::Error&)
        {
            // A refusal is a right answer
        }
    }
    return 0;
}
