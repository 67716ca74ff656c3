// SPDX-License-Identifier: GPL-3.0-or-later

#include "PathHistory.H"

namespace mri
{
namespace
{

bool samplesDuringPulse(const Sequence& sequence)
{
    for (Index n = 0; n < sequence.size(); ++n)
    {
        const Block& block = sequence[n];
        if (block.pulse && block.readout
            && block.readout->samplesUpTo(block.pulse->end())
                   > block.readout->samplesUpTo(block.pulse->delay))
        {
            return true;
        }
    }
    return false;
}

const char* obstacleToPaths(const Domain& domain, const Spins& spins)
{
    const Numerics& numerics = domain.numerics;
    if (numerics.coupled() || numerics.echo != EchoOn::points
        || frameOf(numerics.frame).obstacleToPoints())
    {
        return "paths need the moving frame, a split time scheme and the echo "
               "on points";
    }
    if (samplesDuringPulse(domain.sequence))
    {
        return "samples are taken during a pulse";
    }
    const char* const reason = obstacleToParticles(domain, spins);
    return !reason && tissueOf(domain) ? "still tissue shares the states"
                                       : reason;
}

//- From a clock to the next start or end of a pulse or a block
Step spanAt(const Playhead& playhead, double until)
{
    const Block& block = playhead.block();
    Step step{
        playhead.progress.clock.block, playhead.progress.clock.offset,
        block.duration};
    if (block.pulse && step.begin < block.pulse->end() - timeTolerance)
    {
        step.inPulse = step.begin > block.pulse->delay - timeTolerance;
        const double end =
            step.inPulse ? block.pulse->end() : block.pulse->delay;
        step.end = end < block.duration - timeTolerance ? end : step.end;
    }
    const double stop = until - playhead.blockStart();
    step.end = stop < step.end - timeTolerance ? stop : step.end;
    return step;
}

} // namespace

PathHistory::PathHistory(const PathLayout& layout, const Spins& spins)
    : spins_(layout, PathResolution::ofHistory(layout), spins)
{
    const Domain& domain = layout.domain;
    if (hasHistoryToCheck(domain) && domain.numerics.checksHistory
        && domain.sequence.nReadouts() > 0)
    {
        sample_ = std::make_unique<TracedSpins>(
            layout, PathResolution::ofCheck(layout, true), spins);
    }
}

std::unique_ptr<PathHistory> PathHistory::make(
    const Domain& domain, const Spins& spins, std::string& obstacle)
{
    if (const char* reason = obstacleToPaths(domain, spins))
    {
        obstacle = reason;
        return nullptr;
    }
    return std::unique_ptr<PathHistory>(
        new PathHistory({domain, spins, {domain, 0, false}}, spins));
}

void PathHistory::describe(Findings& plan) const
{
    const Particles& particles = spins_.particles;
    plan.add(
        "particles",
        text(
            figure(particles.resolution.nParticles), ", on a grid of ",
            figure(particles.flow.grid.nCells()), " cells of ",
            figure(particles.resolution.spacing, 1e-3), " mm"));
}

void PathHistory::judge(Findings& findings) const
{
    const double correction = spins_.particles.flow.largestCorrection;
    findings.add(
        "divergence removed",
        "changed the particles' velocity by up to " + percent(correction));
    if (!spins_.particles.flow.grid.view().hasDensity)
    {
        const Census::Result census = spins_.particles.census();
        findings.add(
            "particles' density",
            text(
                percent(census.inside), " of even inside, ",
                percent(census.atBorder), " at the walls; it varies by ",
                percent(census.unevenness)));
    }
    if (correction > 0.15)
    {
        findings.warn("the flow is far from divergence-free. Check that it has "
                      "converged, and that it is incompressible.");
    }
}

double PathHistory::plannedSteps() const
{
    const Sequence& sequence = domain().sequence;
    double count = 0;
    for (Playhead playhead{sequence}; !playhead.finished(); ++count)
    {
        playhead.pass(spanAt(playhead, unlimited));
    }
    return count;
}

double PathHistory::bytesToCome() const
{
    // If there are samples, SeedStates counts the spins
    return domain().sequence.nReadouts() > 0
               ? 0
               : spins_.bytesToCome() + spins_.passingBytes();
}

StepRecord
PathHistory::step(Playhead& playhead, double until, Listener& listener)
{
    const Step step = spanAt(playhead, until);
    const LookBy view([this] { return spins_.view(); });
    if (playhead.beginsPulse(step))
    {
        spins_.beginPulse(step.block);
        listener.pulseBegins(playhead, view());
    }
    listener.stepPasses(playhead, step, step.begin, view);
    playhead.pass(step);
    spins_.follow(playhead.time(), false);

    StepRecord record;
    record.length = step.length();
    return record;
}

class PathHistory::NearestToCells
{
    ParticleReader& reader_;
    const Buffer<Index> numbers_;
    ParticleReader::Choice chosen_;

public:
    //- From each particle to its cell's centre [m]
    std::vector<Vec3> ways;

    //- Collective, as is rowsOf
    NearestToCells(const Domain& domain, ParticleReader& reader)
        : reader_(reader),
          numbers_(domain.backend, domain.mesh.originalMesh().nCells())
    {
        for (Index cell = 0; cell < sizeOf(numbers_); ++cell)
        {
            ways.push_back(domain.mesh.originalMesh().centre(cell));
        }
        chosen_ = reader.chooseNearest(
            VectorBuffer(domain.backend, ways).view(), sizeOf(ways),
            numbers_.data());
        const std::vector<Index> nearest = numbers_.values();
        const std::vector<Vec3> places =
            downloadVectors(domain.backend, reader.places(), reader.count());
        for (std::size_t cell = 0; cell < ways.size(); ++cell)
        {
            ways[cell] = ways[cell] - places[nearest[cell]];
        }
    }

    //- See ParticleReader::pick
    std::vector<double> rowsOf(const FieldView& field, Index group) const
    {
        Buffer<StateNumber> packed;
        reader_.pick(chosen_, field, group, packed);
        return packed.values();
    }
};

std::vector<Vec3> PathHistory::magnetization(double now)
{
    synchronise(now);
    SpinState& state = spins_.state;
    const NearestToCells nearest(domain(), spins_.reader);
    const CarriersView carriers = state.envelopes.hostCarriers();
    const FieldView field = state.dephasing.acts() ? state.dephasing.visible(
                                state.envelopes.field(), state.latestPoints)
                                                   : state.envelopes.field();

    // Each state is wound on from its particle to the cell's centre
    std::vector<Vec3> M(nearest.ways.size());
    for (Index group = 0; group < carriers.nGroups; ++group)
    {
        const std::vector<double> rows = nearest.rowsOf(field, group);
        for (std::size_t cell = 0; cell < M.size(); ++cell)
        {
            const Vec3& way = nearest.ways[cell];
            const auto wound = [&](std::size_t part, Index envelope)
            {
                const double* const value = &rows[groupWidth * cell + 2 * part];
                return Complex(value[0], value[1])
                       * std::polar(1.0, -dot(carriers.carrier(envelope), way));
            };
            const Complex m = wound(1, forwardOf(group))
                              + (group > 0 ? wound(2, backwardOf(group)) : 0);
            const double Mz = wound(0, longitudinalOf(group)).real();
            M[cell] += {m.real(), m.imag(), group > 0 ? 2 * Mz : Mz};
        }
    }
    return shortened(std::move(M));
}

std::vector<double> PathHistory::concentration(double now)
{
    synchronise(now);
    const std::vector<double> rows =
        NearestToCells(domain(), spins_.reader)
            .rowsOf(spins_.state.envelopes.field(), 0);
    std::vector<double> values;
    for (std::size_t row = 0; row < rows.size(); row += groupWidth)
    {
        values.push_back(rows[row + 1]);
    }
    return values;
}

void PathHistory::transfer(Records& records)
{
    const Records::Name name{"particles"};
    Record::require(!records.reading() || records.has(name));
    records.transfer(name, [this](Record& record) { spins_.transfer(record); });
}

} // namespace mri
