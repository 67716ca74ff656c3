// SPDX-License-Identifier: GPL-3.0-or-later

#include "MeshStates.H"

namespace mri
{

//- See FindCells. A box with none of the region's cells is out of all paths'
//  reach.
static std::vector<Index> anchorsOf(const PointLayout& layout)
{
    std::vector<Index> anchors(layout.boxes.size());
    std::vector<double> distances(anchors.size(), unlimited);
    for (Index cell = 0; cell < layout.region.size(); ++cell)
    {
        const Index box = layout.boxOfCell[cell];
        const double distance =
            mag(layout.region.frames[cell].centre
                - layout.boxes.frames[box].centre);
        if (distance < distances[box])
        {
            distances[box] = distance;
            anchors[box] = layout.boxes.counts[box] == 1 ? cell : ~cell;
        }
    }
    return anchors;
}

MeshStates::MeshStates(
    const History& history, const PointLayout& layout,
    const PointEngine& engine)
    : domain_(history.domain()),
      engine_(engine),
      maxGroups_(history.state().maxGroups),
      routes_(layout.region.routes),
      sentRows_(domain_.backend, routes_.sent),
      cells_(domain_.backend, layout.region),
      fit_(layout.region, {false, 4}, domain_.backend),
      anchors_(domain_.backend, anchorsOf(layout)),
      cellOfPoint_(domain_.backend, engine.batchSize()),
      rows_(domain_.backend, offsetOf(maxGroups_)),
      modes_(domain_.backend, offsetOf(nFitModes)),
      boxOfCell(layout.boxOfCell),
      weights(nCells())
{
    groups.reserve(maxGroups_);
    if (domain_.ranks.size() > 1)
    {
        packed_ =
            Buffer<StateNumber>(domain_.backend, groupWidth * sentRows_.size());
        sent_.resize(packed_.size());
        received_.resize(offsetOf(1));
    }

    // Transport misplaces the history by a share of a cell
    const double rate = domain_.survey.peak.meanRate;
    doubt = rate > 0 ? (domain_.numerics.smears() ? 0.5 : 0.25) / rate : 0;

    const Seeds& seeds = layout.seeds;
    for (Index n = 0; n < seeds.size(); ++n)
    {
        const double density =
            layout.zone.density(dot(seeds.positions[n], layout.zone.axes.z));
        weights[seeds.cells[n]] += seeds.volumes[n] * density * density;
    }
    const Property& T1 = layout.region.spins.T1;
    longestT1 = domain_.ranks.maxOf(
        T1.values.empty()
            ? T1.uniform
            : *std::max_element(T1.values.begin(), T1.values.end()));
}

void MeshStates::fetch(const FieldView& field, Index group, Index place)
{
    const bool alone = domain_.ranks.size() == 1;
    domain_.backend.run(
        PickGroup{
            field, group, sentRows_.data(),
            alone ? rows_.data() + offsetOf(place) : packed_.data()},
        sizeOf(sentRows_));
    if (!alone)
    {
        packed_.download(sent_.data(), sent_.size());
        routes_.exchange(
            domain_.ranks, sent_.data(), received_.data(), groupWidth);
        rows_.upload(received_.data(), received_.size(), offsetOf(place));
    }
}

void MeshStates::take(const EchoWindow& window, const SettledView& view)
{
    block_ = window.block;
    recalled_.reset();
    kappa = view.envelopes.kappa;
    lag = view.lag;
    fitted_ = -1;
    engine_.pickGroups(window, view.envelopes.q(), groups);
    pathways.clear();
    for (Index n = 0; n < sizeOf(groups); ++n)
    {
        fetch(view.envelopes.field(), groups[n].group, n);
        if (view.dephasing)
        {
            pathways.push_back(view.dephasing->pathways
                                   .ofEnvelope[forwardOf(groups[n].group)]);
        }
    }
}

MeshStates::Memory MeshStates::remember() const
{
    std::vector<StateNumber> rows(offsetOf(1));
    rows_.download(rows.data(), rows.size());
    const Complex turn =
        std::polar(1.0, -domain_.sequence[block_].pulse->phase);
    Memory memory{{}, lag};
    memory.values.reserve(Memory::width * nCells());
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

void MeshStates::recall(Memory memory)
{
    groups.assign(1, {{}, 0, true, false});
    pathways.assign(engine_.setting().dephasing.any() ? 1 : 0, {});
    lag = memory.lag;
    recalled_ = std::move(memory);
    block_ = -1;
}

void MeshStates::meet(Index pulseBlock)
{
    if (!recalled_ || std::exchange(block_, pulseBlock) == pulseBlock)
    {
        return;
    }
    const Memory& memory = *recalled_;
    const Block& played = domain_.sequence[pulseBlock];
    const Complex turn = std::polar(1.0, played.pulse->phase);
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
    rows_.upload(rows);
    kappa = pulseCarrier(played, played.pulse->delay);
    fitted_ = -1;
}

void MeshStates::read(
    Index n, const Places& places, Reading reading, const FieldView& values)
{
    Backend& backend = domain_.backend;
    if (n == 0)
    {
        backend.run(
            FindCells{
                cells_.view(), anchors_.data(), places.walkers,
                cellOfPoint_.data()},
            places.count);
    }
    if (std::exchange(fitted_, n) != n)
    {
        fit_(rows_.data() + offsetOf(n), groupWidth, modes_);
    }

    // A rough reading has no curvature, and no layer at the walls
    const bool usual = reading == Reading::usual;
    const FieldView modes = CellFit::viewOf(modes_, groupWidth);
    const CellFrame* const frames = cells_.view().frames;
    WalkersView inCells = places.walkers;
    inCells.cell = cellOfPoint_.data();
    backend.run(
        Interpolate{modes, frames, inCells, values, usual ? nFitTerms : 3},
        places.count);
    if (n == 0 && usual)
    {
        backend.run(
            AddSlowLayer{
                modes, frames, places.flow, places.boxFrames, inCells.cell,
                places.walkers.cell, places.velocity, values},
            places.count);
    }
}

void MeshStates::transfer(Record& record, Index pulseBlock)
{
    const PointSetting& setting = engine_.setting();
    block_ = pulseBlock;
    recalled_.reset();
    fitted_ = -1;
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
    record.transferBuffer(rows_, offsetOf(count));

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
