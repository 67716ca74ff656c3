// SPDX-License-Identifier: GPL-3.0-or-later

#include "Simulation.H"

#include "GalerkinTransport.H"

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

//- Each pulse can at most triple the states
Index maxGroupsOf(const Experiment& experiment, double nPoints, bool flowing)
{
    if (experiment.numerics.frame == Frame::laboratory)
    {
        return 1;
    }
    const bool startsTransverse =
        !experiment.spins.initial.empty() || experiment.spins.inflow;
    const Index nSplits = std::clamp(
        experiment.sequence.nPulses() - (startsTransverse ? 0 : 1), 0, 12);
    const Index maxStates = experiment.numerics.maxStates > 0
                                ? experiment.numerics.maxStates
                                : defaultMaxStates(nPoints, flowing);
    return (std::min(
                maxStates,
                static_cast<Index>(std::lround(std::pow(3, nSplits))))
            + 1)
           / 2;
}

Fingerprint fingerprintOf(const Spins& spins, const Mesh& mesh)
{
    Fingerprint print;
    for (Index face = 0; spins.inflow && face < mesh.nFaces(); ++face)
    {
        if (mesh.face(face).neighbour == Mesh::boundary)
        {
            print.add(spins.inflow(face));
        }
    }
    for (Index i = 0; i < mesh.nCells(); ++i)
    {
        print.add({spins.M0[i], 1 / spins.T1[i], 1 / spins.T2[i]});
        print.add({spins.offResonance[i], spins.transmit[i], 0});
        for (const auto& coil : spins.coils)
        {
            print.add({coil[i].real(), coil[i].imag(), 0});
        }
    }
    return print;
}

//- At each point: every point of a cell has the cell's values
Spins atPoints(const Spins& spins, const OrderedMesh& mesh, Index pointsPerCell)
{
    const auto spread = [&](auto& values)
    {
        const auto inCells = mesh.reordered(values);
        values.clear();
        for (Index n = 0; n < pointsPerCell; ++n)
        {
            values.insert(values.end(), inCells.begin(), inCells.end());
        }
    };
    Spins result = spins;
    for (Property* property :
         {&result.M0, &result.T1, &result.T2, &result.offResonance,
          &result.transmit})
    {
        spread(property->values);
    }
    std::for_each(result.coils.begin(), result.coils.end(), spread);
    spread(result.initial);
    return result;
}

//- The row of each point, with the cells in their original order
std::vector<Index> rowsOfPoints(const OrderedMesh& mesh, Index pointsPerCell)
{
    std::vector<Index> rows;
    rows.reserve(pointsPerCell * mesh.renumbered().size());
    for (Index n = 0; n < pointsPerCell; ++n)
    {
        for (const Index cell : mesh.renumbered())
        {
            rows.push_back(n * mesh.nCells() + cell);
        }
    }
    return rows;
}

} // namespace

Simulation::Simulation(
    const Experiment& experiment, Backend& backend, const Communicator& ranks)
    : sequence_(experiment.sequence),
      flow_(experiment.flow),
      numerics_(experiment.numerics),
      backend_(backend),
      ranks_(ranks),
      mesh_(experiment.mesh),
      measures_(experiment.mesh, ranks),
      survey_(experiment.mesh, flow_, sequence_.duration(), ranks),
      flowing_(flow_.live() || survey_.peak.worstRate > 0),
      quadrature_(
          numerics_.scheme == Scheme::dG
              ? std::make_unique<QuadratureMesh>(mesh_, numerics_.degree)
              : nullptr),
      maxGroups_(maxGroupsOf(
          experiment, pointsPerCell() * measures_.nCells, flowing_)),
      spins_(atPoints(experiment.spins, mesh_, pointsPerCell())),
      points_(
          quadrature_ ? static_cast<const Mesh&>(*quadrature_) : mesh_, spins_,
          backend, ranks),
      receiver_(
          mesh_, spins_, numerics_.frame, sequence_.nReadouts() > 0, backend,
          ranks, pointsPerCell()),
      halo_(mesh_, spins_, flowing_ || quadrature_, backend, ranks),
      transport_(makeTransport()),
      flowCache_(mesh_, flow_, halo_, backend, ranks),
      envelopes_(
          backend, rowsOfPoints(mesh_, pointsPerCell()),
          quadrature_ ? points_.size() : halo_.nRows(), maxGroups_),
      coherences_(measures_, points_, numerics_, maxGroups_, backend, ranks),
      blochStep_(
          backend, points_.size(), numerics_.frame,
          flow_.constant() && sequence_.nPulses() > 1 && !numerics_.coupled()),
      coupled_(
          numerics_.coupled() ? std::make_unique<CoupledStep>(
              numerics_, points_, measures_.volume, envelopes_, *transport_,
              flowCache_, backend, ranks)
                              : nullptr),
      planner_(
          sequence_, numerics_, measures_, points_, transport_->stiffness())
{
    spins_ = {};
    if (flow_.constant())
    {
        // Before the envelopes are touched, to keep the peak of memory low
        pointsAt(0);
        transport_->freeze(flowCache_);
    }
    const Spins& spins = experiment.spins;
    for (Index cell = 0; cell < mesh_.nCells(); ++cell)
    {
        meshFingerprint_.add(1e3 * experiment.mesh.centre(cell));
    }
    spinsFingerprint_ = fingerprintOf(spins, experiment.mesh);
    envelopes_.writeRows(
        [&](Index first, Index count, double* row)
        {
            for (Index point = first; point < first + count; ++point)
            {
                const Index cell = point % mesh_.nCells();
                const Vec3 M = spins.initial.empty()
                                   ? Vec3{0, 0, spins.M0[cell]}
                                   : spins.initial[cell];
                row =
                    std::copy_n(std::array{M.z, 0.0, M.x, M.y}.begin(), 4, row);
            }
        });
}

std::unique_ptr<TransportScheme> Simulation::makeTransport()
{
    const Index maxWidth = Envelopes::widthFor(maxGroups_);
    if (quadrature_)
    {
        return std::make_unique<GalerkinTransport>(
            *quadrature_, numerics_, flowing_, maxWidth, halo_, backend_,
            ranks_);
    }
    return std::make_unique<Transport>(
        mesh_, points_, numerics_, flowing_, maxWidth, halo_, backend_, ranks_);
}

std::vector<Vec3> Simulation::magnetization()
{
    synchronise();

    // Neither kernel reads the velocity
    const PointsView points = points_.view({});
    coherences_.measure(envelopes_, points, points_.size());
    const Buffer<double>& scratch = envelopes_.scratchBuffer();
    backend_.run(
        Synthesise{
            envelopes_.field(),
            points,
            envelopes_.carriers(),
            {scratch.data(), points_.size()}},
        points_.size());

    const Index nCells = mesh_.nCells();
    std::vector<Vec3> M(nCells);
    std::vector<double> component(nCells);
    std::size_t offset = 0;
    for (double Vec3::*axis : {&Vec3::x, &Vec3::y, &Vec3::z})
    {
        scratch.download(component.data(), nCells, offset);
        offset += points_.size();
        for (Index cell = 0; cell < nCells; ++cell)
        {
            M[cell].*axis = component[mesh_.renumbered()[cell]];
        }
    }
    // A sum of envelopes can be longer than any solution. The nearest value
    // that is not is always the better one.
    if (stateRecord().mostStates > 1)
    {
        double longest = 0;
        for (Vec3& value : M)
        {
            const double length = mag(value);
            longest = std::max(longest, length);
            value = length > points_.largestM
                        ? (points_.largestM / length) * value
                        : value;
        }
        overshoot_ =
            std::max(overshoot_, ranks_.maxOf(longest) - points_.largestM);
    }
    return M;
}

} // namespace mri
