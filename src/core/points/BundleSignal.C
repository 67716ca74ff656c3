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

    // A point has its series twice, its coils, and its place and weights in
    // LineSums
    constexpr double inLineSums = 34;
    const double ofPoint =
        2.0 * StartSeries::nNumbers + 2.0 * nCoils + inLineSums;
    return sizeof(double) * ofPoint * size
           + sizeof(Complex) * nNodes * mostAtOnce * nCoils;
}

BundleSignal::BundleSignal(const Domain& domain, Index size)
    : domain_(domain),
      series_(domain.backend, std::size_t{StartSeries::nNumbers} * size),
      encoded_{
          Buffer<double>(domain.backend, size),
          Buffer<double>(domain.backend, size)},
      team_(domain.backend.nHostThreads())
{
}

LineSums BundleSignal::encode(PointBatch& batch, const LineBundle& bundle)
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
    std::vector<LineSums::Pair> positions(size);
    std::vector<Index> inMesh;
    for (Index i = 0; i < size; ++i)
    {
        positions[i] = {places[0][i], places[1][i]};
        if (volumes[i] != 0)
        {
            inMesh.push_back(i);
        }
    }
    std::vector<LineSums::Pair> waves;
    waves.reserve(bundle.lines.size());
    for (const Line& line : bundle.lines)
    {
        waves.push_back({bundle.wave(line, 0), bundle.wave(line, 1)});
    }
    return {std::move(waves), positions, std::move(inMesh), team_.size()};
}

void BundleSignal::spread(
    const PointBatch& batch, LineSums& sums, Index nSamples, double delay,
    double dwell)
{
    const Index nCoils = batch.signal_.nCoils();
    const Buffer<double>& coilBuffer = batch.signal_.coils();
    seriesOnHost_.resize(batch.tracer_.size(), StartSeries::nNumbers);
    series_.download(seriesOnHost_.data(), seriesOnHost_.size());
    coilsOnHost_.resize(
        seriesOnHost_.rows(), coilBuffer.size() ? 2 * nCoils : 0);
    coilBuffer.download(coilsOnHost_.data(), coilsOnHost_.size());

    sums.clear(nSamples * nCoils);

    const auto valuesIn = [&](const LineSums::Bin& bin)
    {
        Eigen::MatrixXcd values(nSamples * nCoils, bin.count);
        Eigen::VectorXcd sensitivities = Eigen::VectorXcd::Ones(nCoils);
        for (Index n = 0; n < bin.count; ++n)
        {
            const Index point = sums.order()[bin.first + n];
            const auto numbers = seriesOnHost_.row(point);
            for (long coil = 0; 2 * coil < coilsOnHost_.cols(); ++coil)
            {
                sensitivities[coil] = {
                    coilsOnHost_(point, 2 * coil),
                    coilsOnHost_(point, 2 * coil + 1)};
            }
            Complex value =
                sums.phasors()[bin.first + n] * Complex(numbers[0], numbers[1]);
            Complex factor(numbers[2], numbers[3]);
            const Complex change(numbers[4], numbers[5]);
            Complex* out = &values(0, n);
            for (Index sample = 0; sample < nSamples; ++sample)
            {
                const Complex inside =
                    (1 - numbers[6] * (delay + sample * dwell)) * value;
                for (Index coil = 0; coil < nCoils; ++coil)
                {
                    *out++ = inside * sensitivities[coil];
                }
                value *= factor;
                factor *= change;
            }
        }
        return values;
    };

    // Bins are added in their order, so that threads change no rounding
    ThreadTeam::Loop loop(team_);
#pragma omp parallel for ordered schedule(static, 1) num_threads(team_.size())
    for (const LineSums::Bin& bin : sums.bins())
    {
        Eigen::MatrixXd atNodes;
        loop.work([&] { atNodes = sums.spreadOf(bin, valuesIn(bin)); });
#pragma omp ordered
        loop.work([&] { sums.add(bin, atNodes); });
    }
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
    LineSums sums = encode(batch, bundle);
    batch.signal_.forEachRun(
        window, 0,
        [&](PointSignal::Run run)
        {
            run.count = std::min(run.count, mostAtOnce);
            run.count = batch.signal_.startSeries(run, series_);
            spread(
                batch, sums, run.count,
                first.delay + run.first * readout.dwell
                    - batch.paths_.middleOf(batch.paths_.number()),
                readout.dwell);
            samples.middleRows(run.first * nCoils, run.count * nCoils) +=
                sums.sums();
            return run.count;
        });
}

} // namespace mri
