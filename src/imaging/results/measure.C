// SPDX-License-Identifier: GPL-3.0-or-later

#include "measure.H"

#include "Findings.H"

namespace mri
{

namespace
{

//- Warn of vessels that a later frame of a moving mesh has lost or gained
void warnOfChangedVessels(
    const std::vector<Gauge>& followed, const std::vector<Gauge>& found,
    SeriesTruth& truth, ImageSeries& series)
{
    std::size_t nKept = 0;
    for (std::size_t n = 0; n < followed.size(); ++n)
    {
        nKept += followed[n].areas.empty() ? 0 : 1;
        if (followed[n].areas.empty())
        {
            series.warnings.insert(text(
                "Warning: the vessel ", truth.measured[n].name,
                " is lost in some frames, since it moves out of the image or "
                "joins another. Its flow rate is zero there.\n"));
        }
    }
    if (found.size() > nKept)
    {
        series.warnings.insert(
            "Warning: a vessel that the first frame lacks moves into the "
            "image, and is not measured.\n");
    }
}

//- How well the flow into the mesh matches that out of it, if a 3D scan has
//  measured every opening. The means are of each gauge's rate over the frames,
//  in the scan and the CFD [m^3/s].
std::string describeBalance(
    const SeriesTruth& truth, const std::vector<std::array<double, 2>>& means)
{
    const std::vector<FlowPlane>& planes = truth.whole.planes;
    if (planes.size() != means.size())
    {
        return "";
    }
    std::array<double, 2> in{};
    std::array<double, 2> out{};
    for (std::size_t n = 0; n < planes.size(); ++n)
    {
        if (isZero(planes[n].opening) || std::isnan(means[n][0]))
        {
            return "";
        }
        auto& sums = dot(planes[n].normal, planes[n].opening) > 0 ? in : out;
        sums = {sums[0] + means[n][0], sums[1] + means[n][1]};
    }
    const auto describe = [&](int source)
    {
        return text(
            figure(in[source], 1e-6), " ml/s in and ",
            figure(out[source], 1e-6), " out (", std::showpos, std::fixed,
            std::setprecision(1), 100 * (out[source] - in[source]) / in[1],
            " %)");
    };
    return in[1] > 0
               ? text("Balance: MRI ", describe(0), "; CFD ", describe(1), '\n')
               : "";
}

} // namespace

void measureFlow(
    ImageSeries& series, SeriesTruth& truth, const Placement& placement,
    FlowTables& tables)
{
    if (!series.measuresVelocity())
    {
        return;
    }
    std::vector<Gauge> gauges = truth.gaugesOf(0, series.warnings);
    std::vector<Index> vessels;
    vessels.reserve(gauges.size());
    for (Gauge& gauge : gauges)
    {
        gauge.name = gauge.name.empty() ? tables.nextName() : gauge.name;
        vessels.push_back(tables.addVessel(gauge, placement));
    }
    truth.measured = gauges;
    series.warnings.insert(truth.warningsOfOpenings());
    std::vector<std::array<double, 2>> means(gauges.size());
    double peakRate = 0;
    std::optional<GaugeRates> rates(std::in_place, truth.whole.flow, gauges);
    for (std::size_t n = 0; n < series.frames.size(); ++n)
    {
        if (n > 0 && truth.whole.meshAt)
        {
            const std::vector<Gauge> found = truth.gaugesOf(n, series.warnings);
            followGauges(gauges, found);
            warnOfChangedVessels(gauges, found, truth, series);
            rates.emplace(truth.whole.flow, gauges);
            truth.followed.push_back(gauges);
        }
        const std::vector<Vec3> exact = truth.velocityOf(n);
        const auto figuresOf = [&](const Gauge& gauge, bool wholeImage)
        {
            const auto of = [&](const Image& image)
            {
                return Comparison{
                    image, exact, truth.averageOf(n), series.encoding}
                    .figures(gauge, wholeImage);
            };
            FlowFigures figures = of(series.images[n]);
            for (const std::vector<Image>& earlier : series.earlierImages)
            {
                figures.earlierRates.push_back(of(earlier[n]).rates[0]);
            }
            return figures;
        };
        tables.add(
            {}, *series.frames[n], series.times[n],
            figuresOf(wholePlane(series.grid, truth.averageOf(n)), true));
        const std::map<Index, double> shares = truth.sharesOf(n);
        for (std::size_t i = 0; i < gauges.size(); ++i)
        {
            FlowFigures figures = figuresOf(gauges[i], false);
            figures.rates[1] = rates->of(i, shares);
            if (std::abs(figures.rates[1]) > peakRate)
            {
                peakRate = std::abs(figures.rates[1]);
                truth.peakFrame = n;
            }
            tables.add(vessels[i], *series.frames[n], series.times[n], figures);
            for (const int source : {0, 1})
            {
                means[i][source] +=
                    figures.rates[source] / sizeOf(series.frames);
            }
        }
    }
    series.remarks += describeBalance(truth, means);
}

TurbulenceMaps turbulenceOf(
    const ImageSeries& series, SeriesTruth& truth, std::size_t frame,
    double density)
{
    VoxelAverage& average = truth.averageOf(frame);
    return {
        series.images[frame],
        average.stress(truth.flowTimesOf(frame), series.times[frame].weights),
        average, *series.stressEncoding, density};
}

std::string
measureTurbulence(ImageSeries& series, SeriesTruth& truth, double density)
{
    if (!series.stressEncoding)
    {
        return "";
    }
    if (!series.stressEncoding->measuresEnergy)
    {
        series.warnings.insert(
            "The turbulent kinetic energy needs 'encoding all;' or 'encoding "
            "icosahedral;', so it is not mapped.\n");
        return "";
    }
    std::string rows;
    for (std::size_t n = 0; n < series.frames.size(); ++n)
    {
        const ImageData& frame = *series.frames[n];
        const auto [energy, cfdEnergy, peak, cfdPeak] =
            turbulenceOf(series, truth, n, density).figures(series.grid);
        rows += text(
            std::setprecision(8), frame.slice, ',', frame.contrast, ',',
            frame.repetition, ',', frame.cardiacPhase, ',',
            series.times[n].mean, ',', energy, ',', cfdEnergy, ',', peak, ',',
            cfdPeak, '\n');
        series.remarks += text(
            "Turbulent kinetic energy at ", figure(series.times[n].mean),
            " s: ", figure(energy, 1e-3), " mJ (CFD ", figure(cfdEnergy, 1e-3),
            "), peak ", figure(peak), " J/m3 (CFD ", figure(cfdPeak), ")\n");
    }
    return rows;
}

} // namespace mri
