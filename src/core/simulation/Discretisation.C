// SPDX-License-Identifier: GPL-3.0-or-later

#include "Discretisation.H"

#include "GalerkinTransport.H"
#include "Transport.H"

namespace mri
{

namespace
{

class FiniteVolumes : public Discretisation
{
public:
    using Discretisation::Discretisation;

    Index pointsPerCell() const override { return 1; }

    const Mesh& points() const override { return domain_.mesh; }

    bool needsHalo() const override { return domain_.flowing(); }

    std::unique_ptr<TransportScheme> makeTransport(
        const Points& points, Index maxWidth, Halo& halo) const override
    {
        return std::make_unique<Transport>(
            domain_.mesh, points, domain_.numerics, domain_.flowing(), maxWidth,
            halo, domain_.backend, domain_.ranks);
    }

    Index nRows(const Halo& halo) const override { return halo.nRows(); }
};

class Galerkin : public Discretisation
{
    QuadratureMesh points_;

public:
    explicit Galerkin(const Domain& domain)
        : Discretisation(domain), points_(domain.mesh, domain.numerics.degree)
    {
    }

    Index pointsPerCell() const override { return points_.pointsPerCell(); }

    const Mesh& points() const override { return points_; }

    bool needsHalo() const override { return true; }

    std::unique_ptr<TransportScheme> makeTransport(
        const Points& /*points*/, Index maxWidth, Halo& halo) const override
    {
        return std::make_unique<GalerkinTransport>(
            points_, domain_.numerics, domain_.flowing(), maxWidth, halo,
            domain_.backend, domain_.ranks);
    }

    //- The halo's rows hold modes, which transport keeps to itself
    Index nRows(const Halo& /*halo*/) const override
    {
        return points_.nCells();
    }
};

} // namespace

std::vector<Index> Discretisation::rowsOfPoints() const
{
    std::vector<Index> rows;
    rows.reserve(points().nCells());
    for (Index n = 0; n < pointsPerCell(); ++n)
    {
        for (const Index cell : domain_.mesh.renumbered())
        {
            rows.push_back(n * domain_.mesh.nCells() + cell);
        }
    }
    return rows;
}

Spins Discretisation::spinsInRows(const Spins& spins) const
{
    const std::vector<Index> rows = rowsOfPoints();
    std::vector<Index> cells(rows.size());
    for (Index point = 0; point < sizeOf(rows); ++point)
    {
        cells[rows[point]] = point % domain_.mesh.nCells();
    }
    return spins.ofCells(cells);
}

std::unique_ptr<Discretisation> makeFiniteVolumes(const Domain& domain)
{
    return std::make_unique<FiniteVolumes>(domain);
}

std::unique_ptr<Discretisation> makeGalerkin(const Domain& domain)
{
    return std::make_unique<Galerkin>(domain);
}

} // namespace mri
