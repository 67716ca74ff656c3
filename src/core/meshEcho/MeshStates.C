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
    const MeshHistory& history, const PointLayout& layout,
    const PointEngine& engine)
    : HistoryStates(engine, history.state().maxGroups),
      routes_(layout.region.routes),
      sentRows_(domain_.backend, routes_.sent),
      cells_(domain_.backend, layout.region),
      fit_(layout.region, {false, 4}, domain_.backend),
      anchors_(domain_.backend, anchorsOf(layout)),
      cellOfPoint_(domain_.backend, engine.batchSize()),
      rows_(domain_.backend, offsetOf(maxGroups_)),
      modes_(domain_.backend, offsetOf(nFitModes)),
      boxOfCell(layout.boxOfCell)
{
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

    weights.resize(nCells());
    widerWeights.resize(nCells());
    for (Index seed = 0; seed < layout.seeds.size(); ++seed)
    {
        const double density = layout.zone.density(
            dot(layout.seeds.positions[seed], layout.zone.axes.z));
        weights[layout.seeds.cells[seed]] += layout.weightOf(seed);
        widerWeights[layout.seeds.cells[seed]] +=
            layout.seeds.volumes[seed] * density * density;
    }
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
    takeGroups(window, view);
    fitted_ = -1;
    for (Index n = 0; n < sizeOf(groups); ++n)
    {
        fetch(view.envelopes.field(), groups[n].group, n);
    }
}

HistoryStates::Memory MeshStates::remember() const
{
    const std::vector<double> rows =
        downloadArray(domain_.backend, rows_.data(), offsetOf(1));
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

void MeshStates::setCentralRows(const std::vector<double>& rows)
{
    rows_.upload(rows);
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

void MeshStates::transferRows(Record& record)
{
    record.transferBuffer(rows_, offsetOf(sizeOf(groups)));
    fitted_ = -1;
}

} // namespace mri
