// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Discretisation_H
#define mri_Discretisation_H

#include "Domain.H"
#include "Points.H"
#include "TransportScheme.H"

namespace mri
{

//- Where in each cell the magnetization is held, and what carries it along.
//  Point n of cell c is in row n nCells + c, and point 0 is the centre.
class Discretisation
{
protected:
    const Domain& domain_;

public:
    explicit Discretisation(const Domain& domain) : domain_(domain) {}

    virtual ~Discretisation() = default;

    virtual Index pointsPerCell() const = 0;

    //- The points, each posing as a cell
    virtual const Mesh& points() const = 0;

    virtual bool needsHalo() const = 0;

    //- Connects the halo. Collective.
    virtual std::unique_ptr<TransportScheme>
    makeTransport(const Points& points, Index maxWidth, Halo& halo) const = 0;

    //- The rows that the envelopes need, once the halo is connected
    virtual Index nRows(const Halo& halo) const = 0;

    //- The row of each point, with the cells in the caller's order
    std::vector<Index> rowsOfPoints() const;

    //- The spins in each row, from those in the caller's cells
    Spins spinsInRows(const Spins& spins) const;
};

//- Schemes upwind and linearUpwind: one point in each cell
std::unique_ptr<Discretisation> makeFiniteVolumes(const Domain& domain);

//- Scheme dG: the quadrature points of each cell
std::unique_ptr<Discretisation> makeGalerkin(const Domain& domain);

} // namespace mri

#endif
