// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Mesh_H
#define mri_Mesh_H

#include "Vec3.H"

#include <vector>

namespace mri
{

//- A Mesh gives one rank's polyhedral cells. Lengths are in metres on the read,
//  phase and slice axes, from the isocentre, where the gradients vanish. It is
//  a view of the caller's mesh, so that no copy is kept.
class Mesh
{
public:
    static constexpr Index boundary = -1;

    //- This neighbour marks a face that nothing crosses (empty, wedge).
    static constexpr Index closed = -2;

    struct Face
    {
        Index owner = 0;
        Index neighbour = boundary;
        Vec3 centre;

        //- The area vector points out of the owner [m^2].
        Vec3 area;
    };

    //- A boundary face that continues on another rank or across a cyclic
    struct Coupling
    {
        Index face = 0;
        int rank = 0;

        //- The other side has this position in that rank's list of couplings.
        Index partner = 0;

        bool cyclic = false;
    };

    virtual ~Mesh() = default;

    virtual Index nCells() const = 0;
    virtual Index nFaces() const = 0;
    virtual Vec3 centre(Index cell) const = 0;
    virtual double volume(Index cell) const = 0;

    //- Return the mean of (r - centre)(r - centre) over the cell [m^2].
    virtual Tensor3 spread(Index cell) const = 0;

    virtual Face face(Index face) const = 0;

    //- Return the vertices of a face, anticlockwise about its area vector. Only
    //  scheme dG and the echo on points need them.
    virtual std::vector<Vec3> corners(Index face) const;
    virtual const std::vector<Coupling>& couplings() const = 0;
};

//- The faces of each cell, in compressed rows
class CellFaces
{
    std::vector<Index> start_;
    std::vector<Index> faces_;

public:
    struct Range
    {
        const Index* first;
        const Index* last;

        const Index* begin() const { return first; }

        const Index* end() const { return last; }

        Index size() const { return static_cast<Index>(last - first); }
    };

    explicit CellFaces(const Mesh& mesh);

    Range operator[](Index cell) const
    {
        return {faces_.data() + start_[cell], faces_.data() + start_[cell + 1]};
    }
};

} // namespace mri

#endif
