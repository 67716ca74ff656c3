// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_SheetPulses_H
#define mri_SheetPulses_H

#include "TissueLayers.H"

#include <Eigen/Core>

#include <deque>

namespace mri
{

//- What the pulses do to each sheet of tissue. A pulse acts as if at its
//  centre, in that the winding of its gradient is left to the carriers.
class SheetPulses
{
public:
    //- A row for each sheet. M after the pulse is a 3 x 4 matrix times (Mx, My,
    //  Mz, 1), and these are its entries, column by column.
    using Response = Eigen::Array<float, Eigen::Dynamic, 12>;

private:
    const TissueGrid& grid_;
    const TissueLayers& layers_;

    //- The patient's shifts along the normal for which responses are kept [m]
    std::vector<double> shifts_;

    struct Known
    {
        const Block* block;
        std::vector<Response> atShifts;
    };

    std::deque<Known> known_;
    Response interpolated_;

    Response integrate(const Block& block, double shift) const;

public:
    //- The patient moves by up to so much along the normal [m]
    SheetPulses(
        const TissueGrid& grid, const TissueLayers& layers, double travel);

    //- Of a block's pulse if its phase were zero, on a patient with this shift.
    //  It holds until the next call.
    const Response& of(const Block& block, double shift);
};

} // namespace mri

#endif
