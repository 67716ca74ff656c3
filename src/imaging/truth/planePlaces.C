// SPDX-License-Identifier: GPL-3.0-or-later

#include "planePlaces.H"

#include "Findings.H"
#include "centreLine.H"

namespace mri
{
namespace
{

//- An opening, where its faces are in a mesh that may have moved
FlowPlane movedWith(FlowPlane opening, const Mesh& mesh)
{
    Vec3 inward;
    Vec3 moment;
    double area = 0;
    for (const Index n : opening.faces)
    {
        const Mesh::Face face = mesh.face(n);
        inward += -face.area;
        moment += mag(face.area) * face.centre;
        area += mag(face.area);
    }
    if (area > 0)
    {
        const double sign = dot(opening.normal, opening.opening) < 0 ? -1 : 1;
        opening.centre = (1 / area) * moment;
        opening.normal = (sign / mag(inward)) * inward;
        opening.opening = inward;
    }
    return opening;
}

//- How far the fastest blood of an opening moves by the echo [m]
double travelAt(const FlowPlane& opening, double echoTime)
{
    return std::max(opening.fastestIn, opening.fastestOut) * echoTime;
}

std::string millimetres(double length)
{
    return text(std::setprecision(2), std::max(1e3 * length, 0.0), " mm");
}

//- A plane on a centre line, as far in as is wanted and the line allows
FlowPlane planeOn(
    const std::vector<Station>& line, double step, double wanted,
    const FlowPlane& opening, double voxel)
{
    // A voxel near a branch would mix the two flows, so a margin is left
    const double reach = sizeOf(line) * step;
    const double depth =
        std::min(wanted, std::max(reach - 2 * voxel, reach / 2));
    const Index n =
        std::min(static_cast<Index>(depth / step), sizeOf(line) - 1);
    const double sign = dot(opening.normal, opening.opening) < 0 ? -1 : 1;
    FlowPlane plane{
        opening.name,
        line[n].centre + (depth - (n + 0.5) * step) * line[n].direction,
        sign * line[n].direction};
    plane.thickness = 2 * std::min({voxel, depth, reach - depth});
    return plane;
}

} // namespace

std::vector<FlowPlane> placePlanes(
    const GroundTruth& truth, const Mesh& mesh, const ImageGrid& grid,
    double echoTime, std::string& warnings)
{
    std::vector<bool> isOpening(mesh.nFaces());
    for (const FlowPlane& opening : truth.openings)
    {
        for (const Index face : opening.faces)
        {
            isOpening[face] = true;
        }
    }
    const CellNeighbours neighbours(mesh);
    const double voxel = grid.longestSide();
    const double step = voxel / 2;

    std::vector<FlowPlane> planes;
    for (const FlowPlane& given : truth.planes)
    {
        if (isZero(given.opening))
        {
            planes.push_back(given);
            continue;
        }

        // At the vessel's end the image rings. Blood that enters after the
        // pulse is dark, and blood that leaves before the echo is lost.
        const FlowPlane opening = movedWith(given, mesh);
        const double wanted = std::max(
            4 * voxel,
            travelAt(opening, echoTime) + 2 * voxel - truth.extension);
        if (opening.faces.empty())
        {
            planes.push_back(opening);
            planes.back().centre +=
                (wanted / mag(opening.opening)) * opening.opening;
            continue;
        }
        const std::vector<Station> line = centreLineFrom(
            opening, mesh, neighbours, isOpening, step, 2 * wanted);
        if (line.empty())
        {
            warnings += text(
                "Warning: no flow is measured at ", opening.name,
                ", since the vessel branches or ends right behind that "
                "opening. Name planes in mriProperties.\n");
            continue;
        }
        planes.push_back(planeOn(line, step, wanted, opening, voxel));
        if (sizeOf(line) * step < 3 * voxel)
        {
            warnings += text(
                "Warning: the vessel branches or ends within three voxels of "
                "the opening ",
                opening.name,
                ", so its flow rate may be mixed with a neighbour's. Use "
                "smaller voxels, or a mesh with a longer vessel there.\n");
        }
    }
    return planes;
}

void warnOfNearOpenings(
    const Gauge& gauge, const GroundTruth& truth, const Mesh& mesh,
    const ImageGrid& grid, double echoTime, std::string& warnings)
{
    const bool isSlice = grid.size[2] == 1;
    const double halfSlice = isSlice ? grid.spacing[2] / 2 : 0;
    const Vec3 centre =
        gauge.centre
        - (isSlice ? dot(gauge.centre - grid.centre, gauge.normal) : 0)
              * gauge.normal;
    for (const FlowPlane& given : truth.openings)
    {
        const FlowPlane opening = movedWith(given, mesh);
        const Vec3 inward = (1 / mag(opening.opening)) * opening.opening;
        const double depth = dot(centre - opening.centre, inward);
        const double aside = mag(centre - opening.centre - depth * inward);
        if (std::abs(dot(inward, gauge.normal)) < 0.5 || depth < -halfSlice
            || aside
                   > (std::sqrt(mag(opening.opening)) + std::sqrt(gauge.area()))
                         / 2)
        {
            continue;
        }

        // A slice's signal is of blood that was in it, wherever that came from
        const double travel = isSlice ? opening.fastestOut * echoTime
                                      : travelAt(opening, echoTime);
        const std::string where = text(
            "Warning: ", gauge.name, " is measured ", millimetres(depth),
            " from the opening ", opening.name);
        const double lacking =
            std::max(0.9 * halfSlice, travel + halfSlice / 2) - depth;
        if (lacking > truth.extension)
        {
            warnings += text(
                where,
                ", where the mesh ends. Some of its blood is outside the "
                "mesh at the pulse or the echo, so the flow rate is too low; a "
                "scanner would not lose it. Measure further in, or set "
                "flow/extend to ",
                std::setprecision(2), 1.5 * lacking + halfSlice,
                " in mriProperties and scan again.\n");
        }
        else if (&mesh != truth.extendedMesh && depth < 0.9 * halfSlice)
        {
            warnings += where
                        + ", so a part of the slice is outside the moving mesh "
                          "and is not counted. Move the slice further in.\n";
        }
    }
}

} // namespace mri
