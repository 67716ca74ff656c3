// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Boxes_H
#define mri_Boxes_H

#include "boxGrid.H"

namespace mri
{

//- Puts places in an order in which those of a regular mesh have no ties [m]
inline double obliqueHeight(const Vec3& place)
{
    return dot(place, {1, 0.6180, 0.3183});
}

//- Takes the mean of the cells in each box
struct BoxMeans
{
    //- For each cell: its box, and its share of that box's volume
    std::vector<Index> boxOf;
    std::vector<double> shares;

    Index nBoxes = 0;

    //- From a row of this width for each cell to one for each box
    template<class Number>
    void operator()(const Number* rows, Index width, Number* means) const
    {
        const std::size_t stride = width;
        std::fill_n(means, stride * nBoxes, Number{});
        for (std::size_t cell = 0; cell < boxOf.size(); ++cell)
        {
            for (std::size_t n = 0; n < stride; ++n)
            {
                means[stride * boxOf[cell] + n] +=
                    shares[cell] * rows[stride * cell + n];
            }
        }
    }

    template<class Number>
    std::vector<Number> operator()(const std::vector<Number>& values) const
    {
        std::vector<Number> means(nBoxes);
        (*this)(values.data(), 1, means.data());
        return means;
    }
};

//- The fluid in the cubes of a grid, as polyhedra; see sortIntoBoxes(). Their
//  number follows the grid, however fine the mesh is. A box has the volume, the
//  centre and the second moments of its cells, and a plane for each wall,
//  opening and neighbour.
class Boxes : public Polyhedra
{
    void addShapes(const Polyhedra& fine, bool holdsMeans);
    void addFaces(const Polyhedra& fine);
    void addSpins(const Spins& fine);

public:
    BoxMeans means;

    //- The second moments over which the mean of the flow's values in each box
    //  is taken [m^2]
    std::vector<Tensor3> spreads;

    //- How many cells each has
    std::vector<Index> counts;

    //- See FlowField::holdsMeans
    Boxes(const Polyhedra& fine, const BoxGrid& grid, bool holdsMeans);
};

} // namespace mri

#endif
