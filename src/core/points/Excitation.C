// SPDX-License-Identifier: GPL-3.0-or-later

#include "Excitation.H"

#include "BlochStep.H"

namespace mri
{

Excitation::Excitation(
    const History& history, Region& region, const Tracer& tracer,
    const Tensor3& axes, const Vec3& band)
    : domain_(history.domain()),
      region_(region),
      tracer_(tracer),
      axes_(axes),
      band_(band),
      rows_(domain_.backend, offsetOf(history.state().maxGroups)),
      modes_(domain_.backend, offsetOf(nFitModes)),
      values_(domain_.backend, std::size_t{groupWidth} * tracer.size())
{
    picked_.reserve(history.state().maxGroups);
}

void Excitation::take(const EchoWindow& window, const SettledView& view)
{
    kappa_ = view.envelopes.kappa;
    lag_ = view.lag;
    picked_.clear();
    for (Index group = 0; group < view.envelopes.nGroups(); ++group)
    {
        const Vec3& q = view.envelopes.q()[group];
        const PickedGroup parts{
            q, group, window.brings(q, axes_, band_),
            group > 0 && window.brings(-q, axes_, band_)};
        if (group == 0 || parts.forward || parts.backward)
        {
            region_.fetchGroup(
                view.envelopes.field(), group, rows_,
                offsetOf(sizeOf(picked_)));
            picked_.push_back(parts);
        }
    }
}

Excitation::Memory Excitation::remember(const Block& block) const
{
    std::vector<StateNumber> rows(offsetOf(1));
    rows_.download(rows.data(), rows.size());
    const Complex turn = std::polar(1.0, -block.pulse->phase);
    Memory memory{{}, lag_};
    memory.values.reserve(Memory::width * region_.size());
    for (std::size_t row = 0; row < rows.size(); row += groupWidth)
    {
        const Complex m = turn * Complex(rows[row + 2], rows[row + 3]);
        for (const double value : {1.0 * rows[row], m.real(), m.imag()})
        {
            memory.values.push_back(static_cast<float>(value));
        }
    }
    return memory;
}

void Excitation::recall(const Block& block, const Memory& memory)
{
    const Complex turn = std::polar(1.0, block.pulse->phase);
    std::vector<double> rows;
    rows.reserve(offsetOf(1));
    for (std::size_t n = 0; n < memory.values.size(); n += Memory::width)
    {
        const Complex m =
            turn * Complex(memory.values[n + 1], memory.values[n + 2]);
        rows.insert(
            rows.end(), {memory.values[n], 0, m.real(), m.imag(), m.real(),
                         m.imag(), 0, 0});
    }
    rows_.upload(rows.data(), rows.size());
    picked_.assign(1, {{}, 0, true, false});
    kappa_ = pulseCarrier(block, block.pulse->delay);
    lag_ = memory.lag;
}

void Excitation::apply(
    const Block& block, const PulseResponses::Response& response,
    const Variant& variant)
{
    const Pulse& pulse = *block.pulse;
    Excite excite;
    excite.values =
        domain_.backend.layOut(values_.data(), tracer_.size(), groupWidth);
    excite.kappa = kappa_;
    excite.feet.position = response.toFeet.view().position;
    excite.feet.velocity = response.toFeet.view().velocity;

    // The segment's position is that half way through the lag
    excite.lag = response.lag / 2;
    excite.inflow = variant.feet.view().inflow;
    excite.response = response.field;
    excite.enter = phasor(-pulsePhase(pulse, pulse.delay));
    excite.leave = phasor(pulsePhase(pulse, pulse.end()));
    excite.ofLongitudinal = variant.ofLongitudinal;
    excite.factor = variant.factor;
    excite.m = variant.m.field();
    for (Index n = 0; n < sizeOf(picked_); ++n)
    {
        const FieldView modes =
            variant.fit(rows_.data() + offsetOf(n), groupWidth, modes_);
        domain_.backend.run(
            Interpolate{
                modes, tracer_.frames(), variant.feet.view(), excite.values},
            tracer_.size());
        if (n == 0 && variant.withSlowLayer)
        {
            domain_.backend.run(
                AddSlowLayer{
                    modes, tracer_.velocity(), variant.feet.view().cell,
                    excite.feet.velocity, excite.values},
                tracer_.size());
        }
        excite.picked = picked_[n];
        domain_.backend.run(excite, tracer_.size());
    }
}

void Excitation::transfer(Record& record, Index maxGroups)
{
    Index count = sizeOf(picked_);
    record.transfer(count, 1, maxGroups);
    picked_.resize(count);
    for (PickedGroup& parts : picked_)
    {
        record.transfer(parts.q);
        record.transfer(parts.group);
        record.transfer(parts.forward);
        record.transfer(parts.backward);
    }
    Record::require(picked_.front().group == 0);
    record.transfer(kappa_);
    record.transfer(lag_);
    record.transferBuffer(rows_, offsetOf(count));
}

} // namespace mri
