// SPDX-License-Identifier: GPL-3.0-or-later

// Checkpoints of versions 3 and 4 hold the state of the points in one nameless
// record, with the cells of the region where the points now have boxes.

#include "MeshStates.H"
#include "PointEcho.H"

namespace mri
{

namespace
{

//- Reads what a record holds for each point and for each of the region's cells
class ReleasedReader
{
    Record& record_;
    PointEngine& engine_;
    const std::vector<Index>& boxOfCell_;

    //- With the padding
    const std::size_t nPoints_;

    std::vector<double> numbers(std::size_t count)
    {
        std::vector<double> values(count);
        record_.transfer(values.data(), count);
        return values;
    }

    //- A walker that has left has ~cell, and gets ~box
    std::vector<Index> boxes(bool mayHaveLeft)
    {
        std::vector<Index> values(nPoints_);
        for (Index& value : values)
        {
            const Index nCells = sizeOf(boxOfCell_);
            record_.transfer(value, mayHaveLeft ? -nCells : 0, nCells - 1);
            value = value < 0 ? ~boxOfCell_[~value] : boxOfCell_[value];
        }
        return values;
    }

    PointsInFlight::Arrays arrays(int nNumbers, bool mayHaveLeft)
    {
        return {numbers(nNumbers * nPoints_), boxes(mayHaveLeft)};
    }

    //- A row for each cell, of which each box gets the mean
    void
    readMeans(BoxSnapshots::Snapshot& snapshot, BoxSnapshots::Quantity quantity)
    {
        BoxMeans means{boxOfCell_, {}, engine_.snapshots().nBoxes()};
        std::vector<double> counts(means.nBoxes);
        for (const Index box : boxOfCell_)
        {
            ++counts[box];
        }
        for (const Index box : boxOfCell_)
        {
            means.shares.push_back(1 / counts[box]);
        }
        const Index width = engine_.snapshots().widthOf(quantity);
        means(
            numbers(width * boxOfCell_.size()).data(), width,
            snapshot.rows[quantity].data());
    }

public:
    ReleasedReader(
        Record& record, PointEngine& engine,
        const std::vector<Index>& boxOfCell)
        : record_(record),
          engine_(engine),
          boxOfCell_(boxOfCell),
          nPoints_(padded(engine.nOwnPoints()))
    {
    }

    //- The flow on one segment of a pulse
    FlowBlend flow()
    {
        const Index place = engine_.snapshots().add();
        for (const auto quantity :
             {BoxSnapshots::velocity, BoxSnapshots::drift,
              BoxSnapshots::meshVelocity})
        {
            readMeans(engine_.snapshots()[place], quantity);
        }
        return {{place}, {1}};
    }

    //- The eddies at the start of the pulse, if the flow has any
    FlowBlend eddies()
    {
        if (engine_.snapshots().widthOf(BoxSnapshots::eddies) == 0)
        {
            return {};
        }
        const Index place = engine_.snapshots().add();
        record_.transfer(engine_.snapshots()[place].variance);
        readMeans(engine_.snapshots()[place], BoxSnapshots::eddies);
        return {{place}, {1}};
    }

    PointsInFlight points(const EchoWindow& window, FlowBlend& atStart)
    {
        const PointSetting& setting = engine_.setting();
        const Sequence& sequence = setting.domain.sequence;
        PointsInFlight points;
        points.size = static_cast<Index>(nPoints_);
        if (setting.domain.meshMoves())
        {
            points.seeds = arrays(Walkers::nNumbers, true);
            points.volumes = numbers(nPoints_);
        }
        record_.transfer(points.now.block, window.block, window.lastBlock);
        record_.transfer(points.now.offset);
        record_.transfer(
            points.segment, -1,
            static_cast<Index>(
                pieces(window.length, setting.flow.segmentTime)));
        if (points.segment >= FreePaths::nKept(setting))
        {
            points.latest = arrays(Segment::nNumbers, false);
            points.walkers = arrays(Walkers::nNumbers, true);
        }
        if (setting.dephasing.any())
        {
            record_.transfer(points.nGroups, 1, setting.maxGroups);
            atStart = eddies();
            record_.transfer(points.encodingTime);
            points.encodingBoxes = boxes(false);
            points.pathways.transfer(
                record_, sequence, setting.dephasing.eddies, points.nGroups);
        }
        const Index nChannels = engine_.probes.isRegular(window.block)
                                    ? ErrorProbes::channelsOfProbe(false)
                                    : 1;
        while (sizeOf(points.m) < nChannels)
        {
            points.m.push_back(
                numbers(Envelopes::widthFor(points.nGroups) * nPoints_));
        }
        return points;
    }

    //- The samples whose time had come, but not yet that of their flow
    Index nOwed(const EchoWindow& window)
    {
        Index nRuns = 0;
        record_.transfer(nRuns, 0, sizeOf(window.kappas));
        double count = 0;
        for (Index n = 0; n < nRuns; ++n)
        {
            // Its block, the sample after its last, its first, its readout and
            // k
            const std::vector<double> run = numbers(7);
            Record::require(run[1] >= run[2]);
            count += run[1] - run[2];
        }
        Record::require(count <= sizeOf(window.kappas));
        return static_cast<Index>(count);
    }
};

} // namespace

Index PointEcho::readReleased(Record& record, const Playhead& playhead)
{
    stage_ = Stage::idle;
    inFlight_.reset();
    releasedWindow_.clear();
    dropCheck();

    // The points were idle, in a pulse, or between it and its last sample
    Index stage = 0;
    if (!record.exhausted())
    {
        record.transfer(stage, 0, 2);
        engine_.probes.transfer(record);
    }
    if (stage < 2)
    {
        return stage == 0 ? 0 : readReleasedWindow(record, true);
    }

    releasedWindow_ = record.rest();
    const Index nOwed = readReleasedWindow(record, false);
    releasedWindow_.resize(releasedWindow_.size() - record.rest().size());
    const EchoWindow& window = request_->window;
    inFlight_->nTaken = -nOwed;
    for (Index block = window.block; block <= window.lastBlock; ++block)
    {
        const auto [first, last] = window.samplesIn(sequence_, block);
        inFlight_->nTaken +=
            std::clamp(playhead.samplesPassedIn(block), first, last) - first;
    }
    Record::require(inFlight_->nTaken >= 0);
    return nOwed;
}

Index PointEcho::readReleasedWindow(Record& record, bool inPulse)
{
    std::array<double, 3> sizes{};
    record.transfer(sizes.data(), sizes.size());
    if (sizes
        != std::array{
            engine_.nPoints(), 1.0 * padded(engine_.nOwnPoints()),
            1.0 * states_->nPlaces()})
    {
        throw Error("it was written between a pulse and its samples, with "
                    "other points. Put numerics/pointsPerVoxel back");
    }
    Index block = 0;
    record.transfer(block, 0, sequence_.size() - 1);
    Record::require(sequence_[block].pulse.has_value());
    open(block);
    Record::require(stage_ == Stage::waiting);

    // The flow at the moments of the window that have passed. After the pulse,
    // only the eddies at its start are needed again.
    WindowFlow& flow = engine_.flow();
    ReleasedReader reader(
        record, engine_, dynamic_cast<MeshStates&>(*states_).boxOfCell);
    std::vector<FlowBlend> passed(1);
    Index nOwed = 0;
    if (inPulse)
    {
        Index nCaptured = 0;
        record.transfer(nCaptured, 0, flow.nSegments(*sequence_[block].pulse));
        while (!flow.constant() && sizeOf(passed) <= nCaptured)
        {
            passed.push_back(reader.flow());
        }
        states_->transfer(record, block);
        passed[0] = reader.eddies();
    }
    else
    {
        inFlight_ = reader.points(request_->window, passed[0]);
        nOwed = reader.nOwed(request_->window);
        passed.resize(
            3 + flow.nSegments(*sequence_[block].pulse) + inFlight_->segment);
    }

    // A stored flow can simply be read again
    if (history_.domain().flow.live())
    {
        flow.adopt(std::move(passed));
    }
    return nOwed;
}

} // namespace mri
