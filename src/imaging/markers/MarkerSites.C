// SPDX-License-Identifier: GPL-3.0-or-later

#include "MarkerSites.H"

#include "Findings.H"
#include "SmoothVelocity.H"

namespace mri
{

static double
noiseBoundOf(const ImageSeries& series, const ReconOptions& options)
{
    // Fewer lines and their unfolding add noise
    const double margin =
        series.parallel || !series.layout.kSpace.cartesian ? 4 : 1.2;
    return margin * std::sqrt(8) / twoPi * series.encoding.largestVenc()
           * series.layout.encoded.noiseOfVoxel(options.noise);
}

MarkerSites::MarkerSites(
    const ImageSeries& series, SeriesTruth& truth, const ReconOptions& options)
    : series(series),
      truth(truth),
      fluid{
          options.density,
          options.viscosity > 0 ? options.viscosity : usualViscosity},
      mostNoise(noiseBoundOf(series, options)),
      hasVolume(
          series.grid.size[2] > 1 && series.encoding.components.size() == 3)
{
    if (hasVolume && !truth.whole.meshAt)
    {
        segments = segmentsBetween(
            truth.measured, truth.meshOf(0), truth.survey(),
            truth.averageOf(0));
    }
}

std::string MarkerSites::remarks() const
{
    std::string lines;
    if (hasVolume && segments.empty() && truth.measured.size() > 1)
    {
        lines += truth.whole.meshAt
                     ? "No pressure drop is measured, since the walls move.\n"
                     : "No pressure drop is measured, since no part of the "
                       "vessel lies wholly in the image and has a plane at "
                       "each of its ends.\n";
    }
    if (truth.whole.turbulent)
    {
        lines += "The markers are those of the mean flow. Shear stresses and "
                 "pressure drops lack the part of the turbulence, in the scan "
                 "and in the CFD.\n";
    }
    return lines;
}

std::string MarkerSites::warningOfWallCells() const
{
    const std::vector<WallPoint> wall = wallIn(0);
    double thickness = 0;
    for (const WallPoint& point : wall)
    {
        thickness +=
            2
            * dot(
                truth.meshOf(0).centre(point.cell) - point.place, point.inward)
            / sizeOf(wall);
    }
    const double voxel =
        std::max(series.grid.spacing[0], series.grid.spacing[1]);
    return thickness > voxel ? text(
               "Warning: the cells at the wall are ", figure(thickness, 1e-3),
               " mm thick, which is more than a voxel. So the scan's wall "
               "shear stress rests on how the velocity is interpolated within "
               "them, and its difference from the CFD's is not the scanner's "
               "alone. Refine the mesh there.\n")
                             : "";
}

std::vector<WallPoint> MarkerSites::wallIn(std::size_t frame) const
{
    const Mesh& mesh = truth.meshOf(frame);
    const ImageGrid& grid = series.grid;
    const bool isSlice = grid.size[2] == 1;
    std::vector<WallPoint> points;
    const auto add = [&](Index number, const Vec3& place)
    {
        const Mesh::Face face = mesh.face(number);
        if (face.neighbour != Mesh::boundary
            || !isNoSlip(truth.survey(), number) || isZero(face.area))
        {
            return;
        }
        const Vec3 inward = (-1 / mag(face.area)) * face.area;
        if (grid.voxelAt(nearestIndices(grid.inVoxels(place)))
            && (!isSlice || std::abs(dot(inward, grid.axes.z)) <= 0.8))
        {
            points.push_back({number, face.owner, place, inward});
        }
    };
    for (Index face = 0; !isSlice && face < mesh.nFaces(); ++face)
    {
        add(face, mesh.face(face).centre);
    }
    for (std::size_t n = 0; isSlice && n < truth.measured.size(); ++n)
    {
        for (const Chord& chord : truth.measuredIn(frame)[n].outline)
        {
            add(chord.face, 0.5 * (chord.from + chord.to));
        }
    }
    return points;
}

} // namespace mri
