// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Discretisation_H
#define mri_Discretisation_H

#include "Domain.H"
#include "Points.H"
#include "TransportScheme.H"

namespace mri
{

//- A Discretisation decides where in each cell the magnetization is held, and
//  which scheme transports it. Point n of cell c is in row n nCells + c, and
//  point 0 is the centre.
class Discretisation
{
protected:
    const Domain& domain_;

public:
    explicit Discretisation(const Domain& domain) : domain_(domain) {}

    virtual ~Discretisation() = default;

    virtual Index pointsPerCell() const = 0;

    //- Return the points as a mesh with one cell for each.
    virtual const Mesh& points() const = 0;

    virtual bool needsHalo() const = 0;

    //- Make the transport scheme, and connect the halo. Collective.
    virtual std::unique_ptr<TransportScheme>
    makeTransport(const Points& points, Index maxWidth, Halo& halo) const = 0;

    //- Return how many rows the envelopes need. The halo must be connected.
    virtual Index nRows(const Halo& halo) const = 0;

    //- Return the row of each point, with the cells in the caller's order.
    std::vector<Index> rowsOfPoints() const;

    //- Return the spins of each row, given those of the caller's cells.
    Spins spinsInRows(const Spins& spins) const;
};

//- The schemes upwind and linearUpwind have one point in each cell.
std::unique_ptr<Discretisation> makeFiniteVolumes(const Domain& domain);

//- The scheme dG has (degree + 1)^3 quadrature points in each cell, and the
//  centre. The spins' properties and the initial M are constant within a cell.
std::unique_ptr<Discretisation> makeGalerkin(const Domain& domain);

} // namespace mri

#endif
