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

HistoryStates::Memory HistoryStates::remember() const
{
    const std::vector<double> rows = centralRows();
    const Complex turn =
        std::polar(1.0, -domain_.sequence[block_].pulse->phase);
    Memory memory{{}, lag};
    memory.values.reserve(rows.size() / groupWidth * Memory::width);
    for (std::size_t row = 0; row < rows.size(); row += groupWidth)
    {
        const Complex m = turn * Complex(rows[row + 2], rows[row + 3]);
        for (const double value : {rows[row], m.real(), m.imag()})
        {
            memory.values.push_back(static_cast<float>(value));
        }
    }
    return memory;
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
    std::vector<double> rows;
    rows.reserve(memory.values.size() / Memory::width * groupWidth);
    for (std::size_t n = 0; n < memory.values.size(); n += Memory::width)
    {
        const Complex m =
            turn * Complex(memory.values[n + 1], memory.values[n + 2]);
        rows.insert(
            rows.end(), {memory.values[n], 0, m.real(), m.imag(), m.real(),
                         m.imag(), 0, 0});
    }
    setCentralRows(std::move(rows));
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
