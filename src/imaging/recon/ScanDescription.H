// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_ScanDescription_H
#define mri_ScanDescription_H

#include <string>
#include <vector>

namespace mri
{

//- What the report and the files for other programs say of a scan, beside its
//  images. Zero is unknown.
struct ScanDescription
{
    //- Of the results' folder. The case's is left out, since it may name a
    //  patient.
    std::string name;

    //- [T]
    double fieldStrength = 0;

    //- [s]
    double TE = 0;
    double TR = 0;
    double duration = 0;

    //- [degrees]
    double flipAngle = 0;

    //- Sentences on what blochRecon has done to the stored signal, and on the
    //  fluid
    std::vector<std::string> notes{};

    //- What blochFoam said of its own error; empty if it did not finish
    std::string accuracy{};

    //- Those that came before the reconstruction, each on a line
    std::string warnings{};
};

} // namespace mri

#endif
