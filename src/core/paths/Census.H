// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Census_H
#define mri_Census_H

#include "GridCells.H"

namespace mri
{

//- Tells how evenly particles fill the fluid. They do so only as long as their
//  flow keeps volumes, and as they enter in proportion to it.
class Census
{
    //- Of the cells that lie in the fluid, sorted
    struct Entry
    {
        std::int64_t key;
        bool isBorder;
    };

    std::vector<Entry> entries_;

public:
    explicit Census(const GridCells& grid);

    //- Densities, as shares of the even one
    struct Result
    {
        //- In the outermost cells of the fluid, and in all others
        double atBorder = 0;
        double inside = 0;

        //- From one cube of 64 cells to another: the root mean square of what
        //  chance does not explain
        double unevenness = 0;
    };

    //- For each rank's places on the grid, of which a cell should hold so many
    //  in all. Collective.
    Result take(
        const std::vector<Vec3>& places, double inCell,
        const Communicator& ranks) const;
};

} // namespace mri

#endif
