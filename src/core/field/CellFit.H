// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_CellFit_H
#define mri_CellFit_H

#include "Polyhedra.H"

namespace mri
{

//- Fits a quadratic about each cell's centre to its neighbours, by least
//  squares. The neighbours are found through faces: chosen by distance, those
//  of a thin cell would all lie on one line.
class CellFit
{
    Backend* backend_ = nullptr;
    Buffer<Index> start_;
    Buffer<FitEntry> entries_;

    //- See FitCells
    Buffer<Tensor3> spreads_;

public:
    struct Rule
    {
        //- Whether the field is zero on walls with no slip
        bool zeroAtWalls;

        //- A neighbour's weight falls with this power of its distance
        int falloff;

        //- If the values are means, which the fit then keeps: the second
        //  moments over which each is taken [m^2]
        const std::vector<Tensor3>* spreads = nullptr;
    };

    CellFit() = default;
    CellFit(const Polyhedra& cells, const Rule& rule, Backend& backend);

    //- A point reads a whole cell's row, so rows are contiguous on every back
    //  end
    static FieldView viewOf(const Buffer<StateNumber>& modes, Index width)
    {
        return {modes.data(), nFitModes * std::ptrdiff_t{width}, 1, width};
    }

    //- Fit packed rows of this width, and return the result, which is in
    //  `modes`. Rows of the values at the walls may take the place of zeros.
    FieldView operator()(
        StateNumber* rows, Index width, const Buffer<StateNumber>& modes,
        StateNumber* atWalls = nullptr) const;
};

} // namespace mri

#endif
