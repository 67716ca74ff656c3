// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef support_PlayedFile_H
#define support_PlayedFile_H

#include "spinPaths.H"

namespace oracle
{

//- A Pulseq file as a list of what the spins meet. It reads trapezoids, and
//  pulses on their flat tops, with code of its own.
struct PlayedFile
{
    struct Step
    {
        //- [s]
        double start = 0;
        double duration = 0;

        //- gamma times the gradient's integral [rad/m], and that of the
        //  gradient times the time from the step's middle [rad s/m]
        Triple moment{};
        Triple firstMoment{};

        //- In a pulse: gamma (Bx + i By) in even parts of the step [rad/s]
        std::vector<std::complex<double>> field{};

        //- With which that field turns from the step's start on [Hz]
        double frequency = 0;

        //- If a sample is taken at its end, the receiver's factor
        std::complex<double> receiver{};
    };

    std::vector<Step> steps;

    //- For each readout, the steps of its first and of its last sample
    std::vector<std::array<std::size_t, 2>> readouts;

    //- Triggers come at multiples of the period [s]
    PlayedFile(const std::string& contents, double period);
};

} // namespace oracle

#endif
