// SPDX-License-Identifier: GPL-3.0-or-later

#include "flowChoices.H"

namespace mri
{

double shareAcrossRows(const Mesh& mesh, const FlowField& field)
{
    const CellFaces cellFaces(mesh);
    double across = 0;
    double all = 0;
    for (Index cell = 0; cell < mesh.nCells(); ++cell)
    {
        double total = 0;
        double largest = 0;
        double second = 0;
        for (const Index face : cellFaces[cell])
        {
            const double flux = std::abs(field.flux[face]);
            total += flux;
            second = std::max(second, std::min(flux, largest));
            largest = std::max(largest, flux);
        }
        across += largest + second < 0.9 * total ? mesh.volume(cell) : 0;
        all += mesh.volume(cell);
    }
    return across / all;
}

double usefulExtension(
    const std::vector<OpeningFace>& openings, const SlicePlacement& slice,
    double travel)
{
    // Pulses reach beyond a slice, and spins carry their excitation further. A
    // slab is itself a field of view.
    const bool isSlab = slice.partitions > 1;
    const double reach =
        isSlab ? 0.6 * slice.thickness
               : std::max(1.5 * slice.thickness, slice.thickness / 2 + travel);
    const Vec3 half{
        (slice.fieldOfView[0] - slice.voxel()) / 2,
        (slice.fieldOfView[1] - slice.voxel()) / 2,
        isSlab ? (slice.thickness - slice.voxel()) / 2 : unlimited};

    // In whole voxels' halves, up to where blood has long forgotten the end
    const double step = slice.voxel() / 2;
    const double longest = std::max(2 * reach, 0.02);
    bool isNear = false;
    int nSteps = 0;
    for (bool fits = true; fits && nSteps * step <= longest;
         nSteps += fits ? 1 : 0)
    {
        for (const OpeningFace& face : openings)
        {
            const Vec3 place = cmptMag(
                slice.geometry.axes
                * (face.centre + (nSteps * step) * face.direction
                   - slice.geometry.centre));
            isNear = isNear || (nSteps == 0 && place.z < reach);
            fits = fits && (place.z >= reach || cmptMax(place, half) == half);
        }
    }
    return isNear ? std::max(nSteps - 1, 0) * step : 0;
}

} // namespace mri
