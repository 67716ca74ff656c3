// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_Patient_H
#define blochFoam_Patient_H

#include "Folder.H"

#include <cmath>

namespace oracle
{

//- A patient's breathing and beats, as the manual defines them
struct Patient
{
    //- [m] and [s]
    Triple amplitude{};
    double breath = 4;

    //- None if each lasts the flow's period [s]
    std::vector<double> beats{};
    double systole = 0;

    Triple shift(double time) const
    {
        const double depth = std::pow(std::sin(pi * time / breath), 4);
        return {
            depth * amplitude[0], depth * amplitude[1], depth * amplitude[2]};
    }

    //- The trigger before a time, and the length of its beat [s]
    std::pair<double, double> beatAt(double time, double period) const
    {
        double trigger = 0;
        for (std::size_t n = 0;; ++n)
        {
            const double length =
                beats.empty() ? period : beats[n % beats.size()];
            if (time < trigger + length)
            {
                return {trigger, length};
            }
            trigger += length;
        }
    }

    //- The time of a flow with this period that is played at a time [s]
    double inCycle(double time, double period) const
    {
        const auto [trigger, length] = beatAt(time, period);
        const double since = time - trigger;
        return since < systole ? since
                               : systole
                                     + (since - systole) * (period - systole)
                                           / (length - systole);
    }

    //- For mriProperties
    std::string entry() const
    {
        std::string list;
        for (const double beat : beats)
        {
            list += support::cat(beat, ' ');
        }
        return support::cat(
            "patient { breathing { amplitude ", support::vec(amplitude),
            "; period ", breath, "; } ",
            beats.empty()
                ? ""
                : support::cat("beats (", list, "); systole ", systole, ';'),
            " }\n");
    }
};

} // namespace oracle

#endif
