// SPDX-License-Identifier: GPL-3.0-or-later

#include "measure.H"

#include "Findings.H"

namespace mri
{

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
    for (const Gauge& gauge : gauges)
    {
        vessels.push_back(tables.addVessel(gauge, placement));
    }
    std::optional<GaugeRates> rates(std::in_place, truth.whole.flow, gauges);
    for (std::size_t n = 0; n < series.frames.size(); ++n)
    {
        if (n > 0 && truth.whole.meshAt)
        {
            followGauges(gauges, truth.gaugesOf(n, series.warnings));
            rates.emplace(truth.whole.flow, gauges);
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
        const std::map<Index, double> shares = fieldShares(
            truth.whole.flow, truth.flowTimesOf(n), series.times[n].weights);
        for (std::size_t i = 0; i < gauges.size(); ++i)
        {
            FlowFigures figures = figuresOf(gauges[i], false);
            figures.rates[1] = rates->of(i, shares);
            tables.add(vessels[i], *series.frames[n], series.times[n], figures);
        }
    }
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
