// SPDX-License-Identifier: GPL-3.0-or-later

#include "Scan.H"

#include <filesystem>

namespace mri
{

Scan::Scan(std::shared_ptr<MeshSource> fluid, const Noise& noise)
    : fluid_(std::move(fluid)),
      sources_{fluid_},
      noise_(noise),
      next_(domain().sequence),
      received_(fluid_->samples.nCoils())
{
}

Scan::Scan(
    const Experiment& experiment, Backend& backend, const Communicator& ranks,
    const Noise& noise)
    : Scan(
        std::make_shared<MeshSource>(experiment, backend, ranks, true), noise)
{
}

Scan::Scan(const Scan* other) : Scan(other->fluid_, other->noise_)
{
    breathing_ = other->breathing_;
    slabs_ = other->slabs_;
    whyInFull_ = other->whyInFull_;
    sources_ = other->sources_;
    for (const std::unique_ptr<Scan>& part : other->parts_)
    {
        parts_.emplace_back(new Scan(part->fluid_, {}));
    }
}

std::unique_ptr<Scan> Scan::ofBreathing(
    const Experiment& atRest, BreathingMixer::Wishes wishes,
    const ShiftedSpins& spinsAt, Backend& backend, const Communicator& ranks,
    const Noise& noise)
{
    std::shared_ptr<BreathingMixer> mixer;
    Numerics numerics = atRest.numerics;
    const auto scanAt = [&](Index depth)
    {
        return std::make_shared<MeshSource>(
            Experiment{
                atRest.mesh, spinsAt(mixer->shift(depth)),
                mixer->sequenceOf(depth), atRest.flow, numerics},
            backend, ranks, depth == 0);
    };

    std::shared_ptr<MeshSource> first;
    std::string whyInFull;
    if (wishes.holdsSlices)
    {
        constexpr double mostError = 0.02;
        mixer = std::make_shared<BreathingMixer>(atRest.sequence, wishes);
        first = scanAt(0);
        whyInFull = !first->mayReuse() ? first->historyPlan()
                    : mixer->errorOfHolding(first->domain()) > mostError
                        ? "played in full, since the blood is not much faster "
                          "than the breathing"
                        : "";
    }
    if (!first || !whyInFull.empty())
    {
        first.reset();
        wishes.holdsSlices = false;
        numerics.history = HistoryPlay::full;
        mixer = std::make_shared<BreathingMixer>(atRest.sequence, wishes);
        first = scanAt(0);
    }
    first->stateErrorOfBreathing(
        [&breathing = *mixer, &domain = first->domain()](double shareOfEchoes)
        { return breathing.error(domain, shareOfEchoes); });

    std::unique_ptr<Scan> scan(new Scan(first, noise));
    scan->breathing_ = mixer;
    scan->whyInFull_ = whyInFull;
    for (Index depth = 1; depth < mixer->nDepths(); ++depth)
    {
        scan->add(scanAt(depth));
    }
    return scan;
}

std::unique_ptr<Scan> Scan::ofSlabs(
    const Experiment& experiment, Backend& backend, const Communicator& ranks,
    const Noise& noise)
{
    if (experiment.numerics.history != HistoryPlay::reuse
        || experiment.flow.live())
    {
        return nullptr;
    }
    double T1 = experiment.spins.T1.uniform;
    for (const double inCell : experiment.spins.T1.values)
    {
        T1 = std::max(T1, inCell);
    }
    const auto slabs =
        std::make_shared<const Slabs>(experiment.sequence, ranks.maxOf(T1));

    std::unique_ptr<Scan> scan;
    for (Index slab = 0; slab < slabs->size(); ++slab)
    {
        const auto source = std::make_shared<MeshSource>(
            Experiment{
                experiment.mesh, experiment.spins, slabs->sequenceOf(slab),
                experiment.flow, experiment.numerics},
            backend, ranks, slab == 0);
        if (!source->mayReuse())
        {
            return nullptr;
        }
        if (scan)
        {
            scan->add(source);
        }
        else
        {
            scan.reset(new Scan(source, noise));
            scan->slabs_ = slabs;
        }
    }
    return scan;
}

std::vector<Vec3> Scan::magnetization()
{
    std::vector<Vec3> values = fluid_->magnetization();
    if (breathing_)
    {
        const Complex turn = breathing_->turnOfM(progress().clock);
        for (Vec3& M : values)
        {
            const Complex m = turn * Complex(M.x, M.y);
            M = {m.real(), m.imag(), M.z};
        }
    }
    return values;
}

void Scan::add(std::shared_ptr<SignalSource> source)
{
    if (source->samples.nCoils() != sizeOf(received_))
    {
        throw Error(
            "the ", source->name, " has ", source->samples.nCoils(),
            " coils, but the scan has ", received_.size());
    }
    sources_.push_back(std::move(source));
}

void Scan::add(const Experiment& still)
{
    const auto source = std::make_shared<MeshSource>(
        still, domain().backend, domain().ranks, false, "tissue");
    add(source);
    parts_.emplace_back(new Scan(source, {}));
}

SignalSource::Cost Scan::cost() const
{
    SignalSource::Cost total;
    for (const std::shared_ptr<SignalSource>& source : sources_)
    {
        const SignalSource::Cost more = source->cost();
        total.coreTime += more.coreTime;
        total.keptBytes += more.keptBytes;
        total.passingBytes = std::max(total.passingBytes, more.passingBytes);
    }
    return total;
}

SignalSource::Workload Scan::workload(double until) const
{
    SignalSource::Workload total;
    for (const std::shared_ptr<SignalSource>& source : sources_)
    {
        const SignalSource::Workload more = source->workload(until);
        total.done += more.done;
        total.left += more.left;
        total.ofReplay += more.ofReplay;
    }
    return total;
}

void Scan::record(
    const std::string& signalPath, std::uint64_t keptBytes,
    const std::string& stepsPath)
{
    signalFile_ = std::make_unique<SignalFile>(signalPath, keptBytes);
    if (history().findsItsSteps())
    {
        stepFile_ = std::make_unique<StepHistory>(stepsPath, progress().nSteps);
    }
    else
    {
        std::filesystem::remove(stepsPath);
    }
}

std::uint64_t Scan::commit()
{
    if (stepFile_)
    {
        stepFile_->flush();
    }
    return signalFile_ ? signalFile_->commit() : 0;
}

void Scan::step(double until)
{
    const double nStepsBefore = progress().nSteps;
    fluid_->step(until);
    if (stepFile_ && progress().nSteps > nStepsBefore)
    {
        stepFile_->add(time(), lastStep());
    }

    // The others take their own steps, which may well end later
    for (const std::shared_ptr<SignalSource>& source : sources_)
    {
        while (!source->playhead().reached(finished() ? unlimited : time()))
        {
            source->step(source->followsLiveFlow() ? until : unlimited);
        }
    }
    handOnSamples();
}

void Scan::handOnSamples()
{
    const auto hasSample = [](const std::shared_ptr<SignalSource>& source)
    { return !source->samples.empty(); };
    for (; next_.isBehind(fluid_->playhead())
           && std::all_of(sources_.begin(), sources_.end(), hasSample);
         next_.next())
    {
        Sample sample = next_.sample();
        sample.values = received_.data();
        sample.nCoils = sizeOf(received_);
        std::fill(received_.begin(), received_.end(), 0);
        if (breathing_)
        {
            breathing_->mix(next_.clock(), sources_.data(), received_.data());
        }
        for (Index n = breathing_ ? breathing_->nDepths() : 0;
             n < sizeOf(sources_); ++n)
        {
            const bool counts =
                n >= nSlabs() || n == slabs_->slabAt(next_.clock().block);
            sources_[n]->samples.addFirstTo(received_.data(), counts ? 1 : 0);
        }
        for (Index coil = 0; noise_.sigma > 0 && coil < sample.nCoils; ++coil)
        {
            received_[coil] +=
                noise_.sigma
                * noiseOf(noise_.seed, sample.readout, sample.sample, coil);
        }
        if (signalFile_)
        {
            signalFile_->take(sample);
        }
        if (sink_)
        {
            sink_->take(sample);
        }
    }
    if (finished() && next_.isBehind(fluid_->playhead()))
    {
        throw Error(
            "a source has given no sample for the time ", next_.sample().time,
            " s");
    }
}

void Scan::save(const std::string& path, std::uint64_t signalBytes)
{
    // The fluid comes last, so its checkpoint vouches for the others
    for (std::size_t n = 1; n < sources_.size(); ++n)
    {
        sources_[n]->save(pathOfPart(path, n - 1), {});
    }
    if (breathing_)
    {
        breathing_->save(pathOfPart(path, sources_.size() - 1));
    }
    fluid_->save(path, {signalBytes, sizeOf(sources_) - 1});
}

std::uint64_t Scan::restore(const std::string& path)
{
    const SignalSource::ScanState saved = fluid_->restore(path);
    if (saved.nFurtherSources != sizeOf(sources_) - 1
        && sources_.size() > parts_.size() + 1)
    {
        refuseCheckpoint(
            path, "it had other tissue or other breathing, or another "
                  "numerics/history. Put those entries back");
    }
    if (saved.nFurtherSources != sizeOf(sources_) - 1)
    {
        refuseCheckpoint(
            path, text(
                      "its tissue had ", saved.nFurtherSources > 0 ? "" : "no ",
                      "states of its own. Put tissue/maxStates and "
                      "numerics/maxStates back"));
    }
    if (breathing_)
    {
        breathing_->restore(pathOfPart(path, sources_.size() - 1));
    }
    bool agree = next_.skipTo(fluid_->samples.nTaken());
    for (std::size_t n = 1; n < sources_.size(); ++n)
    {
        sources_[n]->restore(pathOfPart(path, n - 1));
        agree =
            agree && sources_[n]->samples.nTaken() == fluid_->samples.nTaken();
    }
    if (!agree)
    {
        refuseCheckpoint(
            path, "its count of samples is wrong. Remove its time folder");
    }
    return saved.signalBytes;
}

} // namespace mri
