// SPDX-License-Identifier: GPL-3.0-or-later

#include "MeshState.H"

namespace mri
{

MeshTransport::MeshTransport(
    const Domain& domain, const Discretisation& space, Index groups,
    const Spins& inRows)
    : points(space.points(), inRows, domain.backend, domain.ranks),
      halo(
          domain.mesh, inRows, space.needsHalo(), domain.backend, domain.ranks),
      transport(space.makeTransport(points, Envelopes::widthFor(groups), halo)),
      flow(domain.mesh, domain.flow, halo, domain.backend, domain.ranks)
{
}

MeshState::MeshState(
    const Domain& domain, const Discretisation& space, const Spins& spins)
    : MeshState(
        domain, space, spins,
        maxGroupsOf(
            domain, space.pointsPerCell() * domain.measures.nCells, spins))
{
}

MeshState::MeshState(
    const Domain& domain, const Discretisation& space, const Spins& spins,
    Index groups)
    : MeshTransport(domain, space, groups, space.spinsInRows(spins)),
      SpinState(
          domain, points, domain.measures, space.rowsOfPoints(),
          space.nRows(halo), groups)
{
    if (domain.flow.constant())
    {
        // Before the envelopes are touched, to keep the peak of memory low
        pointsAt(0);
        transport->freeze(flow);
    }
    fill(spins);
    placeAt(0);
}

void MeshState::fill(const Spins& spins)
{
    envelopes.writeRows(
        [&](Index first, Index count, double* row)
        {
            for (Index point = first; point < first + count; ++point)
            {
                const Index cell = point % domain.mesh.nCells();
                const Vec3 M = spins.initial.empty()
                                   ? Vec3{0, 0, spins.M0[cell]}
                                   : spins.initial[cell];
                row =
                    std::copy_n(std::array{M.z, 0.0, M.x, M.y}.begin(), 4, row);
            }
        });
}

PointsView MeshState::pointsAt(double time)
{
    latestPoints = points.view(transport->velocity(flow, time));
    if (domain.survey.peak.turbulent)
    {
        flow.putEddies(time, latestPoints);
    }
    return latestPoints;
}

void MeshState::placeAt(double time)
{
    if (domain.meshMoves())
    {
        const FlowBlend blend = domain.flow.at(time);
        points.moveTo(
            flow.cellField(FlowCache::centre, blend),
            flow.cellField(FlowCache::volume, blend), domain.backend);
    }
}

void MeshState::advect(double middle, double dt)
{
    if (domain.flowing() && dt > 0)
    {
        admitAt(middle);
        placeAt(middle);
        transport->advect(envelopes, flow, middle, dt);

        // Just short of the end, which may be a knot
        placeAt(middle + dt / 2 - timeTolerance);
    }
}

std::vector<Vec3> MeshState::sumOfEnvelopes(double now)
{
    // Neither kernel reads the velocity
    const PointsView spins = points.view({});
    coherences.measure(envelopes, spins, points.size());
    const Buffer<StateNumber>& scratch = envelopes.scratchBuffer();
    domain.backend.run(
        Synthesise{
            dephasing.acts() ? dephasing.visible(
                envelopes.field(), pointsAt(now - timeTolerance))
                             : envelopes.field(),
            spins,
            envelopes.carriers(),
            {scratch.data(), points.size()}},
        points.size());

    const Index nCells = domain.mesh.nCells();
    std::vector<Vec3> M(nCells);
    std::vector<StateNumber> component(nCells);
    std::size_t offset = 0;
    for (double Vec3::*axis : {&Vec3::x, &Vec3::y, &Vec3::z})
    {
        scratch.download(component.data(), nCells, offset);
        offset += points.size();
        for (Index cell = 0; cell < nCells; ++cell)
        {
            M[cell].*axis = component[domain.mesh.renumbered()[cell]];
        }
    }
    return M;
}

std::vector<double> MeshState::concentration() const
{
    std::vector<double> values;
    envelopes.readRows(
        [&](Index /*first*/, Index count, const double* row)
        {
            for (Index n = 0; n < count; ++n, row += envelopes.width())
            {
                values.push_back(std::max(row[1], 0.0));
            }
        });
    values.resize(domain.mesh.nCells());
    return values;
}

} // namespace mri
