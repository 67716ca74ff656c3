// SPDX-License-Identifier: GPL-3.0-or-later

#include "folding.H"

#include "CellSampler.H"
#include "Findings.H"
#include "PulseSpectrum.H"

namespace mri
{
namespace
{

//- The layer that the pulses excite
struct Layer
{
    Vec3 normal;

    //- Along the normal [m]
    double centre = 0;
    double halfWidth = unlimited;

    bool holds(const Vec3& place, double margin = 0) const
    {
        return std::abs(dot(place, normal) - centre) < halfWidth + margin;
    }
};

Layer excitedLayer(const ImageSeries& series)
{
    const ImageGrid& grid = series.grid;
    const ImageData& first = *series.frames.front();
    const Acquisition& line =
        series.layout.centralLine(first.slice, first.contrast, 0);
    const Vec3 gradient = steadyGradient(*line.excitation);
    if (!series.layout.selective
        || (grid.size[2] > 1 && isZero(sliceGradientOf(line))))
    {
        return {};
    }
    if (grid.size[2] == 1 || isZero(gradient))
    {
        return {
            grid.axes.z, dot(grid.centre, grid.axes.z),
            (std::max(grid.size[2] - 1, 1) * grid.spacing[2]) / 2};
    }

    // The flanks of a slab's profile always fold a little, so only its plateau
    // counts
    const Pulse& pulse = *line.excitation->pulse;
    const double slope = gammaProton * mag(gradient);
    return {
        (1 / mag(gradient)) * gradient, twoPi * pulse.frequency / slope,
        PulseSpectrum(*pulse.shape).reach(0.9) / slope};
}

//- Of the excited fluid
double
shareOutside(const Mesh& mesh, const ImageGrid& encoded, const Layer& layer)
{
    const CellSampler sampler(mesh, encoded, encoded.size[2] == 1);
    double excited = 1e-300;
    double outside = 0;
    for (Index cell = 0; cell < mesh.nCells(); ++cell)
    {
        const double halfHeight = std::sqrt(
            3 * std::abs(dot(layer.normal, mesh.spread(cell) * layer.normal)));
        if (!layer.holds(mesh.centre(cell), halfHeight))
        {
            continue;
        }
        if (layer.holds(mesh.centre(cell), -halfHeight)
            && sampler.liesInGrid(cell))
        {
            excited += mesh.volume(cell);
            continue;
        }
        sampler.forEachPoint(
            cell,
            [&](const CellSampler::Point& point)
            {
                const double volume =
                    layer.holds(point.position) ? point.volume : 0;
                excited += volume;
                outside += point.voxel ? 0 : volume;
            });
    }
    return outside / excited;
}

} // namespace

void warnOfFolding(ImageSeries& series, const SeriesTruth& truth)
{
    ImageGrid encoded = series.layout.encoded;
    encoded.centre = series.grid.centre;
    const Layer layer = excitedLayer(series);
    const GroundTruth& whole = truth.whole;
    double share = 0;
    for (std::size_t frame = 0;
         frame < (whole.meshAt ? series.frames.size() : 1); ++frame)
    {
        share = std::max(
            share,
            shareOutside(
                whole.extendedMesh && !whole.meshAt ? *whole.extendedMesh
                                                    : truth.meshOf(frame),
                encoded, layer));
    }
    if (share > 0.01)
    {
        series.warnings.insert(text(
            "Warning: ", std::lround(100 * share),
            " % of the excited fluid is outside the field of view, and folds "
            "into the image as it would on a scanner. Widen the field of view "
            "or move its centre",
            whole.extension > 0 ? ", or shorten flow/extend" : "", ".\n"));
    }
    for (const int axis : {0, 1})
    {
        if (dot(whole.tissueSize, cmptMag(encoded.direction(axis)))
            > (encoded.size[axis] + 1) * encoded.spacing[axis])
        {
            series.warnings.insert(
                "Warning: the still tissue is wider than the field of view, "
                "and folds into the image as it would on a scanner.\n");
        }
    }
}

} // namespace mri
