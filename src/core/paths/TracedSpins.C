// SPDX-License-Identifier: GPL-3.0-or-later

#include "TracedSpins.H"

#include "freePrecession.H"
#include "numbersBelow.H"
#include "spoiling.H"

namespace mri
{
namespace
{

//- A pulse sees straight paths, so its stretches are no longer [s]
constexpr double longestInPulse = 1.5e-3;

MeshMeasures measuresOf(const PathLayout& layout, const Particles& particles)
{
    MeshMeasures measures = layout.domain.measures;
    const double square = std::pow(particles.volume, 2.0 / 3);
    measures.sizeSquared = {{square, 0, 0}, {0, square, 0}, {0, 0, square}};
    measures.volume = particles.nInAll;
    measures.reach += layout.domain.survey.peak.displacement;
    return measures;
}

Spins withoutCoils(Spins spins)
{
    spins.coils.clear();
    return spins;
}

double longestStretchIn(const PathLayout& layout, bool spoils)
{
    // A stretch has the mean of the flow over it. That leaves each particle
    // where it belongs, but not each phase, which an unspoiled scan brings
    // back. A mesh's own motion is taken as straight.
    const Domain& domain = layout.domain;
    const double usual = domain.meshMoves()                 ? 1e-3
                         : domain.flow.constant() || spoils ? 5e-3
                                                            : 2e-3;

    // Particles that leave enter again only in the next stretch
    const double speed = std::sqrt(3) * domain.peakSpeed();
    return std::min(
        usual, 0.5 * maxMag(layout.bounds.size()) / (speed + 1e-30));
}

} // namespace

TracedSpins::TracedSpins(
    const PathLayout& layout, const PathResolution& resolution,
    const Spins& spins)
    : particles(layout, resolution),
      reader(layout.domain, particles),
      domain_(layout.domain),
      measures_(measuresOf(layout, particles)),
      spins_(
          withoutCoils(layout.boxes.spins), padded(particles.count()),
          domain_.backend),
      state(
          domain_, {domain_.mesh.originalMesh(), spins, domain_.ranks},
          measures_, numbersBelow(particles.count()), particles.count(),
          maxGroupsOf(
              domain_, std::max(particles.nInAll, domain_.measures.nCells),
              spins)),
      limits_(state.frame, measures_, state.extremes),
      spoils_(!isZero(spoilerOfTrain(domain_.sequence))),
      longestStretch_(longestStretchIn(layout, spoils_)),
      sampleBuffer_(domain_.backend, maxPulseSamples),
      table_(
          domain_.backend, {measures_.reach, domain_.survey.peak.speed,
                            state.extremes.largestOmega,
                            RotationTable::uniformTransmit(layout.boxes.spins),
                            particles.nInAll}),
      rotations_(domain_.backend, std::size_t{4} * padded(particles.count()))
{
    const Index count = particles.count();
    const std::size_t size = padded(count);
    const std::vector<Index> boxes = particles.path().boxes.values();
    state.envelopes.followSpins = true;

    // Nothing damps a folded state on a particle. Under a spoiler it would come
    // back to the samples, still wound, as noise.
    if (spoils_)
    {
        state.coherences.cutOffInPlaceOfFolding();
    }
    state.envelopes.writeRows(
        [&](Index first, Index nRows, double* row)
        {
            for (Index i = first; i < first + nRows; ++i)
            {
                const std::array relaxed{
                    layout.boxes.spins.M0[boxes[i]], 0.0, 0.0, 0.0};
                row = std::copy(relaxed.begin(), relaxed.end(), row);
            }
        });
    if (domain_.survey.peak.turbulent)
    {
        eddies_ =
            Buffer<StateNumber>(domain_.backend, Turbulence::eddyWidth * size);
    }
    lookUpSpins(0);
    if (domain_.numerics.history == HistoryPlay::reuse && !domain_.agent.inflow)
    {
        memory_.emplace(domain_.backend, numbersBelow(count), count, 1);
        memory_->writeRows([](Index, Index nRows, double* rows)
                           { std::fill_n(rows, 4 * nRows, 0); });
        restartMemory();
    }
}

bool TracedSpins::inPulse() const
{
    return reached_.block == pulseBlock_
           && reached_.offset
                  < domain_.sequence[pulseBlock_].pulse->end() - timeTolerance;
}

Clock TracedSpins::nextPulse() const
{
    const Sequence& sequence = domain_.sequence;
    const double far = time() + 16 * longestStretch_;
    Index block = std::max(reached_.block, pulseBlock_ + 1);
    while (block < sequence.size() && !sequence[block].pulse
           && sequence.startTime(block) < far)
    {
        ++block;
    }
    return block < sequence.size() && sequence[block].pulse
               ? Clock{block, sequence[block].pulse->delay}
               : Clock{block - 1, sequence[block - 1].duration};
}

Clock TracedSpins::endOfStretch() const
{
    const Sequence& sequence = domain_.sequence;
    const Clock last =
        inPulse() ? Clock{pulseBlock_, sequence[pulseBlock_].pulse->end()}
                  : nextPulse();
    const double left = timeOf(sequence, last) - time();
    const double count = pieces(
        left,
        std::min(longestStretch_, inPulse() ? longestInPulse : unlimited));
    return count == 1
               ? last
               : clockAt(sequence, reached_.block, time() + left / count);
}

void TracedSpins::prepare(Index block)
{
    catchUp();
    pulseBlock_ = block;
    reached_ = {block, domain_.sequence[block].pulse->delay};

    // The rows hold the carriers' phases already, so no place must add them
    PointsView nowhere = state.latestPoints;
    nowhere.position = nowhere.velocity = {};
    state.preparePulse(
        domain_.sequence[block], {block, reached_.offset}, nowhere,
        time() - middle_);
}

void TracedSpins::lookUpSpins(double mixing)
{
    Backend& backend = domain_.backend;
    const Index size = padded(particles.count());
    state.latestPoints = spins_.inPulse(particles.path(), 0, 1);
    if (!domain_.survey.peak.turbulent)
    {
        return;
    }

    Turbulence& term = state.latestPoints;
    const double viscosity = particles.flow.putEddies(term);
    if (mixing > 0 && viscosity > 0)
    {
        // What the eddies do to the phase is in the pathways. So a jump keeps
        // the envelopes, and each state takes its carrier's phase anew.
        Precess rewind;
        rewind.field = state.envelopes.field();
        rewind.carriers = state.envelopes.carriers();
        rewind.points.velocity = particles.scatter(term, viscosity, mixing);
        rewind.dt = 1;
        rewind.byVelocity = state.envelopes.kappa;
        backend.run(rewind, size);
    }
    const GatherRows gather{
        term.eddies,
        particles.path().view().cell,
        {eddies_.data(), Turbulence::eddyWidth, 1, Turbulence::eddyWidth}};
    backend.run(gather, size);
    term.eddies = gather.to;
    term.nEddyRows = size;
}

void TracedSpins::nutate(const Step& span)
{
    // Relaxation is split from the rotation. The last pulse before a sample is
    // the points' own, so the steps may be longer than theirs.
    constexpr double mostRelaxation = 0.05;
    constexpr double mostFlipTimesRelaxation = 5e-3;
    const Block& block = domain_.sequence[span.block];
    const Pulse& pulse = *block.pulse;
    const double relaxation = state.extremes.fastestRelaxation * span.length();
    const double flip = gammaProton * std::abs(pulse.amplitude)
                        * pulse.shape->meanMagnitude() * span.length();
    const double resolution = limits_.pulseResolution(block, span, {});
    const auto nSteps = static_cast<Index>(std::max(
        {pieces(relaxation, mostRelaxation),
         pieces(std::sqrt(flip * relaxation / mostFlipTimesRelaxation), 1),
         pieces(span.length(), (maxPulseSamples - 1) * resolution)}));

    const Index size = padded(particles.count());
    const double dt = span.length() / nSteps;
    for (Index n = 0; n < nSteps; ++n)
    {
        const Step step{
            span.block, span.begin + n * dt, span.begin + (n + 1) * dt, true,
            static_cast<Index>(pieces(dt, resolution))};
        samplePulse(block, step, span.middle(), samples_);
        sampleBuffer_.upload(samples_);

        Nutate turn;
        turn.field = state.envelopes.field();
        turn.points = state.latestPoints;
        turn.carriers = state.envelopes.driftingCarriers();
        turn.dt = dt;
        turn.samples = sampleBuffer_.data();
        turn.nSamples = sizeOf(samples_);
        turn.plain = arePlain(samples_);
        turn.enter = phasor(-pulsePhase(pulse, step.begin));
        turn.leave = phasor(pulsePhase(pulse, step.end));
        turn.cache = rotations_.data();
        turn.cacheStride = size;
        turn.decay = {turn.points, dt / 2};
        if (table_.fillCache(turn, samples_, size))
        {
            turn.nSamples = 0;
        }
        domain_.backend.run(turn, size);
        if (memory_)
        {
            turn.field = memory_->field();
            turn.carriers = {};
            turn.points.M0 = {};
            turn.nSamples = 0;
            domain_.backend.run(turn, size);
        }
    }
}

void TracedSpins::sort()
{
    Envelopes& envelopes = state.envelopes;
    ReorderParticles step;
    step.fromFields[0] = envelopes.field();
    step.toFields[0] = envelopes.scratch();
    if (memory_)
    {
        step.fromFields[1] = memory_->field();
        step.toFields[1] = memory_->scratch();
    }
    particles.sort(step);
    envelopes.keepScratch();
    if (memory_)
    {
        memory_->keepScratch();
    }
}

void TracedSpins::move(const Clock& phasesFrom)
{
    if (particles.needSorting())
    {
        sort();
    }
    AdmitParticles admit;
    admit.field = state.envelopes.field();
    admit.memory = memory_ ? memory_->field() : FieldView();
    const double dt = time() - particles.time();
    middle_ = time() - dt / 2;
    admit.concentration =
        domain_.agent.inflow ? domain_.agent.inflow(middle_) : 0;

    // Those that enter then relax, or meet the pulse, for the whole move
    admit.shareOfMz = domain_.upstream.shareAt(particles.time());
    particles.move(phasesFrom, reached_, admit);
    lookUpSpins(dt);
}

void TracedSpins::catchUp()
{
    if (particles.time() < time() - timeTolerance)
    {
        move(reached_);
    }
}

bool TracedSpins::coastsThroughPulse(double dt) const
{
    // A spoiler hides the small error of the phase. Those that enter in the
    // meantime miss the pulse, so it must be weak.
    constexpr double largestFlip = 20.5 * degree;
    const Pulse& pulse = *domain_.sequence[pulseBlock_].pulse;
    return spoils_ && particles.mayCoast()
           && dt > pulse.shape->duration() - 2 * timeTolerance
           && std::abs(pulse.flipAngle()) <= largestFlip;
}

void TracedSpins::play(const Clock& end)
{
    const Sequence& sequence = domain_.sequence;
    const bool turns = inPulse();
    const Clock begin = std::exchange(reached_, end);
    const double dt = time() - timeOf(sequence, begin);
    state.envelopes.kappa += -twistBetween(sequence, begin, end, 0).byPosition;
    if (turns && coastsThroughPulse(dt))
    {
        middle_ = time() - dt / 2;
        particles.flow.gather(time());
        particles.coast(dt);
        lookUpSpins(0);
    }
    else
    {
        move(turns ? end : begin);
    }
    if (turns)
    {
        nutate({begin.block, begin.offset, end.offset, true});
        return;
    }

    Precess precess;
    precess.points = state.latestPoints;
    precess.dt = dt;
    precess.gathered = {particles.phases()};
    state.settle(end, time() - middle_, precess);
    if (memory_)
    {
        domain_.backend.run(
            Forget{memory_->field(), state.latestPoints, dt},
            padded(particles.count()));
    }
}

void TracedSpins::follow(double time, bool level)
{
    const Sequence& sequence = domain_.sequence;
    while (this->time() < time - 2 * timeTolerance)
    {
        const Clock next = inPulse() ? Clock{} : nextPulse();
        if (!inPulse()
            && timeOf(sequence, next) < this->time() + 2 * timeTolerance)
        {
            prepare(next.block);
        }
        const Clock end = endOfStretch();
        if (timeOf(sequence, end) < time + 2 * timeTolerance)
        {
            play(end);
        }
        else if (level)
        {
            play(clockAt(sequence, reached_.block, time));
        }
        else
        {
            particles.flow.gather(domain_.flow.live() ? time : 0);
            return;
        }
    }
    if (level)
    {
        catchUp();
    }
}

void TracedSpins::beginPulse(Index block)
{
    const Sequence& sequence = domain_.sequence;
    follow(timeOf(sequence, {block, sequence[block].pulse->delay}), true);
    if (pulseBlock_ != block)
    {
        prepare(block);
    }
}

void TracedSpins::restartMemory()
{
    memoryStart_ = time();
    domain_.backend.run(
        Forget{
            memory_->field(), state.latestPoints, 0, state.envelopes.field()},
        padded(particles.count()));
}

void TracedSpins::transfer(Record& record)
{
    const Sequence& sequence = domain_.sequence;
    record.transfer(reached_.block, 0, sequence.size() - 1);
    record.transfer(reached_.offset);
    record.transfer(middle_);
    record.transfer(pulseBlock_, -1, reached_.block);
    Record::require(
        reached_.offset >= 0
        && reached_.offset <= sequence[reached_.block].duration + timeTolerance
        && (pulseBlock_ < 0 || sequence[pulseBlock_].pulse));
    particles.transfer(record);

    // After a change from history full, the memory starts anew
    bool remembers = memory_.has_value();
    record.transfer(remembers);
    record.transfer(memoryStart_);
    if (remembers && memory_)
    {
        memory_->transferRows(record);
    }
    for (Index n = 0; remembers && !memory_ && n < 4 * particles.count(); ++n)
    {
        double unused = 0;
        record.transfer(unused);
    }
    if (record.reading())
    {
        lookUpSpins(0);
    }
    if (!remembers && memory_)
    {
        restartMemory();
    }
}

} // namespace mri
