// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_EchoTrainCorrection_H
#define mri_EchoTrainCorrection_H

#include "ScanLayout.H"

namespace mri
{

//- Brings the reversed lines of an echo-planar train into line with the others,
//  by the phase between its navigators, which is taken as linear along the
//  readout
class EchoTrainCorrection
{
    const ScanLayout& layout_;

    struct Navigators
    {
        double excited = -1;

        //- The summed profiles of the forward and the reversed ones, coil after
        //  coil
        std::array<std::vector<Complex>, 2> sums;

        //- The phase of the reversed less the forward: at the centre, and per
        //  voxel [rad]
        double constant = 0;
        double slope = 0;

        void fit(Index size);
    };

    //- The latest of each slice
    std::map<int, Navigators> slices_;

public:
    explicit EchoTrainCorrection(const ScanLayout& layout) : layout_(layout) {}

    //- Learn from a navigator, or correct a line. Values are coil after coil.
    void pass(const ScanLayout::Entry& entry, std::vector<Complex>& values);
};

} // namespace mri

#endif
