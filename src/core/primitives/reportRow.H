// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_reportRow_H
#define mri_reportRow_H

#include "Error.H"

#include <iomanip>

namespace mri
{

//- A line of a table in the log
inline std::string reportRow(const char* name, const std::string& value)
{
    return text("    ", std::left, std::setw(22), name, value, '\n');
}

} // namespace mri

#endif
