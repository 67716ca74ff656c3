// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_boxGrid_H
#define mri_boxGrid_H

#include "Polyhedra.H"

namespace mri
{

//- A Cartesian grid of cubes
struct BoxGrid
{
    //- Rows are unit vectors
    Tensor3 axes;

    //- Of a cube; zero if the mesh is no finer, so that no cells are joined [m]
    double edge = 0;

    //- Off-resonance may differ by this much within a box [Hz]
    double frequencyStep = unlimited;
};

//- The number of each cell's box, counted in the order of their first cells.
//  Cells share a box if their centres share a cube, they lie in the same layer
//  along a wall, their spins are alike, and faces connect them there. So a cube
//  that holds two lumens has a box for each, and a cell that is larger than a
//  cube is a box by itself.
std::vector<Index> sortIntoBoxes(const Polyhedra& cells, const BoxGrid& grid);

} // namespace mri

#endif
