// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Reconstruction_H
#define mri_Reconstruction_H

#include "Neighbours.H"

namespace mri
{

//- Linear extrapolation from a cell to its faces, by least squares.
//
//  There is no limiter: one would make transport nonlinear, and the envelopes
//  could no longer be added up. Stability comes from the stencil. Cells with
//  few faces, or whose neighbours lie badly, also use their neighbours'
//  neighbours. Stencils cross ranks but not cyclics.
class Reconstruction
{
public:
    struct Term
    {
        CellId id;
        double weight = 0;
    };

private:
    const Neighbours& neighbours_;

    //- The gradients, cell by cell
    std::vector<std::size_t> start_{0};
    std::vector<CellVector> gradients_;

    //- That of the cell across each coupling, with its offset to the face
    std::vector<std::vector<CellVector>> coupledGradients_;

    std::vector<CellVector> gradientOf(Index cell, Index face) const;

public:
    //- Collective
    Reconstruction(const Neighbours& neighbours, const Communicator& ranks);

    //- grad F = sum of vector (F[id] - F[cell])
    std::vector<CellVector> gradient(Index cell) const
    {
        return {
            gradients_.data() + start_[cell],
            gradients_.data() + start_[cell + 1]};
    }

    //- The face value less the cell's own, as a sum of weight F[id]
    std::vector<Term> fromCell(Index cell, Index face) const;

    //- The same for the cell across the face
    std::vector<Term>
    fromAcross(const Neighbours::Cell& across, Index face) const;
};

} // namespace mri

#endif
