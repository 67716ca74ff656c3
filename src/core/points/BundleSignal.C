// SPDX-License-Identifier: GPL-3.0-or-later

#include "BundleSignal.H"

#include "Moments.H"

namespace mri
{

//- A few samples at a time keep the grid small
constexpr Index mostAtOnce = 32;

double
BundleSignal::bytesFor(const PointSetting& setting, Index size, Index nCoils)
{
    // The grid has two nodes a voxel on each axis, and a margin
    const SignalZone& zone = setting.zone;
    const Vec3 reach = cmptMag(zone.axes * setting.domain.measures.reach);
    const double nNodes = (4 * reach.y * zone.detail.y / pi + 8)
                          * (4 * reach.z * zone.detail.z / pi + 8);

    return sizeof(double) * (StartSeries::nNumbers + 2.0) * size
           + LineSpreader::bytesFor(size, nNodes, nCoils, mostAtOnce);
}

BundleSignal::BundleSignal(const Domain& domain, Index size)
    : domain_(domain),
      series_(domain.backend, std::size_t{StartSeries::nNumbers} * size),
      encoded_{
          Buffer<double>(domain.backend, size),
          Buffer<double>(domain.backend, size)},
      spreader_(domain.backend)
{
}

LineGrid BundleSignal::encode(PointBatch& batch, const LineBundle& bundle)
{
    const Line& first = bundle.lines.front();
    const FreePaths& paths = batch.paths_;
    const Index size = batch.tracer_.size();
    for (const Buffer<double>& places : encoded_)
    {
        domain_.backend.run(MixArrays{{}, places.data()}, size);
    }
    while (!batch.signal_.covers(first.delay))
    {
        batch.signal_.nextSegment();
        const SegmentView segment = paths.segment().view();
        const auto momentsOf = [&](const Line& line, int axis)
        {
            return Moments(
                line.twist(
                    domain_.sequence, paths.endOf(paths.number() - 1),
                    std::min(paths.endOf(paths.number()), first.delay),
                    paths.middleOf(paths.number())),
                bundle.axes[axis]);
        };
        for (const int axis : {0, 1})
        {
            const Line& far = bundle.farthest(axis);
            const double wave = bundle.wave(far, axis);
            const Moments change =
                momentsOf(far, axis) - momentsOf(first, axis);
            const auto component =
                static_cast<std::ptrdiff_t>(Vec3{0, 1, 2}.*bundle.axes[axis]);
            const auto along = [component](const VectorsView& vectors)
            { return vectors.data + component * vectors.stride; };
            double* const places = encoded_[axis].data();
            if (wave != 0)
            {
                const Mix sum{
                    {places, along(segment.position), along(segment.velocity)},
                    {1, change.zeroth / wave, change.first / wave}};
                domain_.backend.run(MixArrays{sum, places}, size);
            }
        }
    }

    const std::array places{encoded_[0].values(), encoded_[1].values()};
    const std::vector<double> volumes =
        downloadArray(domain_.backend, paths.segment().view().volume, size);
    std::vector<LineGrid::Pair> positions(size);
    std::vector<Index> inMesh;
    for (Index i = 0; i < size; ++i)
    {
        positions[i] = {places[0][i], places[1][i]};
        if (volumes[i] != 0)
        {
            inMesh.push_back(i);
        }
    }
    std::vector<LineGrid::Pair> waves;
    waves.reserve(bundle.lines.size());
    for (const Line& line : bundle.lines)
    {
        waves.push_back({bundle.wave(line, 0), bundle.wave(line, 1)});
    }
    return {std::move(waves), positions, inMesh};
}

void BundleSignal::acquire(
    PointBatch& batch, const EchoWindow& window, const LineBundle& bundle,
    Complex* values)
{
    const Line& first = bundle.lines.front();
    const Readout& readout = *domain_.sequence[first.readoutBlock].readout;
    const long nCoils = batch.nCoils();
    Eigen::Map<Eigen::MatrixXcd> samples(
        values, readout.nSamples * nCoils, sizeOf(bundle.lines));
    const LineGrid grid = encode(batch, bundle);
    spreader_.begin(grid, {encoded_[0].data(), encoded_[1].data()});

    SpreadSeries step;
    step.series = series_.data();
    step.coils = batch.signal_.coils().data();
    step.stride = batch.tracer_.size();
    step.nCoils = batch.nCoils();
    step.dwell = readout.dwell;
    batch.signal_.forEachRun(
        window, 0,
        [&](PointSignal::Run run)
        {
            run.count = std::min(run.count, mostAtOnce);
            run.count = batch.signal_.startSeries(run, series_);
            step.nSamples = run.count;
            step.delay = first.delay + run.first * readout.dwell
                         - batch.paths_.middleOf(batch.paths_.number());
            samples.middleRows(run.first * nCoils, run.count * nCoils) +=
                spreader_.sums(step);
            return run.count;
        });
}

} // namespace mri
