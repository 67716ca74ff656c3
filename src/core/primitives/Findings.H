// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Findings_H
#define mri_Findings_H

#include "reportRow.H"

#include <cmath>

namespace mri
{

//- A number to three digits, in a unit given by its size
inline std::string figure(double value, double unit = 1)
{
    const double scaled = value / unit;
    return std::abs(scaled) >= 100 ? text(std::llround(scaled))
                                   : text(std::setprecision(3), scaled);
}

//- A dash stands for NaN
inline std::string figureOrDash(double value, double unit = 1)
{
    return std::isnan(value) ? "-" : figure(value, unit);
}

inline std::string percent(double share)
{
    return figure(share, 0.01) + " %";
}

//- Lines of a report, and the advice that follows them
struct Findings
{
    std::string rows;
    std::string advice;

    void add(const char* name, const std::string& value)
    {
        rows += reportRow(name, value);
    }

    template<class... Parts>
    void warn(const Parts&... parts)
    {
        advice += text("    Warning: ", parts..., '\n');
    }
};

} // namespace mri

#endif
