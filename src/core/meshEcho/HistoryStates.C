// SPDX-License-Identifier: GPL-3.0-or-later

#include "HistoryStates.H"

namespace mri
{

void HistoryStates::takeGroups(
    const EchoWindow& window, const SettledView& view)
{
    block_ = window.block;
    recalled_.reset();
    kappa = view.envelopes.kappa;
    lag = view.lag;
    engine_.pickGroups(window, view.envelopes.q(), groups);
    pathways.clear();
    for (Index n = 0; view.dephasing && n < sizeOf(groups); ++n)
    {
        pathways.push_back(
            view.dephasing->pathways.ofEnvelope[forwardOf(groups[n].group)]);
    }
}

void HistoryStates::recall(Memory memory)
{
    groups.assign(1, {{}, 0, true, false});
    pathways.assign(engine_.setting().dephasing.any() ? 1 : 0, {});
    lag = memory.lag;
    recalled_ = std::move(memory);
    block_ = -1;
}

void HistoryStates::meet(Index pulseBlock)
{
    if (!recalled_ || std::exchange(block_, pulseBlock) == pulseBlock)
    {
        return;
    }
    const Memory& memory = *recalled_;
    const Block& played = domain_.sequence[pulseBlock];
    const Complex turn = std::polar(1.0, played.pulse->phase);
    recalledRows_.resize(memory.values.size() / Memory::width * groupWidth);
    double* next = recalledRows_.data();
    for (std::size_t n = 0; n < memory.values.size(); n += Memory::width)
    {
        const Complex m =
            turn * Complex(memory.values[n + 1], memory.values[n + 2]);
        const std::array<double, groupWidth> row{
            memory.values[n], 0, m.real(), m.imag(), m.real(), m.imag()};
        next = std::copy(row.begin(), row.end(), next);
    }
    setCentralRows(recalledRows_);
    kappa = pulseCarrier(played, played.pulse->delay);
}

void HistoryStates::transfer(Record& record, Index pulseBlock)
{
    const PointSetting& setting = engine_.setting();
    block_ = pulseBlock;
    recalled_.reset();
    Index count = sizeOf(groups);
    record.transfer(count, 1, maxGroups_);
    groups.resize(count);
    for (PickedGroup& parts : groups)
    {
        record.transfer(parts.q);
        record.transfer(parts.group);
        record.transfer(parts.forward);
        record.transfer(parts.backward);
    }
    Record::require(groups.front().group == 0);
    record.transfer(kappa);
    record.transfer(lag);
    transferRows(record);

    pathways.resize(setting.dephasing.any() ? count : 0);
    Index nChannels = 1;
    for (Index n = 0; n < sizeOf(pathways); ++n)
    {
        Index& channel = groups[n].channel;
        record.transfer(channel, 0, n > 0 ? setting.maxGroups - 1 : 0);
        Record::require(channel == 0 || channel == nChannels++);
        pathways[n].transfer(record, setting.dephasing.eddies);
    }
}

} // namespace mri
