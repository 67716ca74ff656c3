// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Encodings_H
#define mri_Encodings_H

#include "KSpaceGrid.H"
#include "PlacedReadout.H"

namespace mri
{

//- Sorts the lines of a scan into sets by their first moments. Labels are
//  followed where they tell the moments apart.
struct Encodings
{
    //- First moment of each set less that of set 0 [cycles s/m]
    std::vector<Vec3> momentSteps;

    //- How long before the echo the velocity is taken [s]
    double lead = 0;

    //- Sets the counter `set`, and adds a note of any doubt. Lines, slices and
    //  contrasts must have been counted.
    Encodings(
        const Sequence& sequence, const KSpaceGrid& grid,
        const ReadoutList& imaging, std::vector<std::string>& notes);
};

//- The same for readouts whose slice gradients have the same sign: 0 or 1
int polarityOf(const Acquisition& readout, const Acquisition& first);

//- Known by where it starts and ends
std::array<long, 6> coarsePath(const Acquisition& readout);

} // namespace mri

#endif
