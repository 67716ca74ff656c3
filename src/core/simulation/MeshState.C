// SPDX-License-Identifier: GPL-3.0-or-later

#include "MeshState.H"

#include "BlochStep.H"

namespace mri
{

namespace
{

//- Spoiled scans of still tissue need the most. A large mesh gets fewer, to
//  bound the work of a step, most of which is transport.
Index defaultMaxStates(double nPoints, bool flowing)
{
    return static_cast<Index>(
        std::clamp((flowing ? 1e6 : 3e6) / nPoints, 21.0, 161.0));
}

Index maxGroupsOf(
    const Domain& domain, const Discretisation& space, const Spins& spins)
{
    const Index maxStates =
        domain.numerics.maxStates > 0
            ? domain.numerics.maxStates
            : defaultMaxStates(
                space.pointsPerCell() * domain.measures.nCells,
                domain.flowing());

    // Each pulse can at most triple the states
    const bool startsTransverse = !spins.initial.empty() || spins.inflow;
    const Index nSplits = std::clamp(
        domain.sequence.nPulses() - (startsTransverse ? 0 : 1), 0, 12);
    const auto possible = static_cast<Index>(std::lround(std::pow(3, nSplits)));
    return frameOf(domain.numerics.frame)
        .usableGroups((std::min(maxStates, possible) + 1) / 2);
}

} // namespace

MeshState::MeshState(
    const Domain& domain, const Discretisation& space, Index groups,
    const Spins& inRows)
    : domain(domain),
      frame(frameOf(domain.numerics.frame)),
      maxGroups(groups),
      points(space.points(), inRows, domain.backend, domain.ranks),
      halo(
          domain.mesh, inRows, space.needsHalo(), domain.backend, domain.ranks),
      transport(space.makeTransport(points, Envelopes::widthFor(groups), halo)),
      flow(domain.mesh, domain.flow, halo, domain.backend, domain.ranks),
      envelopes(
          domain.backend, space.rowsOfPoints(), space.nRows(halo), groups),
      coherences(
          domain.measures, points, domain.numerics, groups, domain.backend,
          domain.ranks)
{
}

MeshState::MeshState(
    const Domain& domain, const Discretisation& space, const Spins& spins)
    : MeshState(
        domain, space, maxGroupsOf(domain, space, spins),
        space.spinsInRows(spins))
{
    if (domain.flow.constant())
    {
        // Before the envelopes are touched, to keep the peak of memory low
        pointsAt(0);
        transport->freeze(flow);
    }
    fill(spins);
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

void MeshState::advect(double middle, double dt)
{
    if (domain.flowing() && dt > 0)
    {
        transport->advect(envelopes, flow, middle, dt);
    }
}

void MeshState::preparePulse(
    const Block& block, const Step& step, const PointsView& spins, double lag)
{
    frame.preparePulse(
        coherences, envelopes, spins, points.size(),
        pulseCarrier(block, step.begin), lag);
}

std::vector<Vec3> MeshState::sumOfEnvelopes()
{
    // Neither kernel reads the velocity
    const PointsView spins = points.view({});
    coherences.measure(envelopes, spins, points.size());
    const Buffer<StateNumber>& scratch = envelopes.scratchBuffer();
    domain.backend.run(
        Synthesise{
            envelopes.field(),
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

} // namespace mri
