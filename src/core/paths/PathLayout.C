// SPDX-License-Identifier: GPL-3.0-or-later

#include "PathLayout.H"

#include "eigenTypes.H"

#include <Eigen/Eigenvalues>

namespace mri
{
namespace
{

//- Bound the memory, whatever is asked for
constexpr double gridCellLimit = 4e7;
constexpr double particleLimit = 5e7;

//- With more voxels than this would serve, each gets fewer particles
constexpr double manyParticles = 2.5e5;

bool hasShiftedCyclic(const Domain& domain)
{
    const Mesh& mesh = domain.mesh;
    std::vector<Communicator::Message> centres;
    for (const Mesh::Coupling& coupling : mesh.couplings())
    {
        const Vec3 centre = mesh.face(coupling.face).centre;
        centres.push_back({centre.x, centre.y, centre.z});
    }
    centres = domain.ranks.swap(mesh, centres);
    bool shifts = false;
    for (std::size_t n = 0; n < centres.size(); ++n)
    {
        const Mesh::Face face = mesh.face(mesh.couplings()[n].face);
        const Vec3 shift =
            Vec3{centres[n][0], centres[n][1], centres[n][2]} - face.centre;
        shifts = shifts
                 || (mesh.couplings()[n].cyclic
                     && std::abs(dot(shift, face.area))
                            > 0.5 * mesh.volume(face.owner));
    }
    return domain.ranks.maxOf(shifts) > 0;
}

//- A walk that could cross several faces at once takes the first. Particles
//  amplify any change, so the faces' order may not depend on the ranks.
void sortFacesByPlace(Polyhedra& mesh)
{
    std::vector<std::pair<PathFace, Polyhedra::FaceShape>> faces;
    for (Index cell = 0; cell < mesh.size(); ++cell)
    {
        faces.clear();
        const Index first = mesh.faceStart[cell];
        for (Index n = first; n < mesh.faceStart[cell + 1]; ++n)
        {
            faces.emplace_back(mesh.faces[n], mesh.shapes[n]);
        }
        std::sort(
            faces.begin(), faces.end(),
            [](const auto& a, const auto& b) {
                return obliqueHeight(a.second.centre)
                       < obliqueHeight(b.second.centre);
            });
        for (Index n = 0; n < sizeOf(faces); ++n)
        {
            std::tie(mesh.faces[first + n], mesh.shapes[first + n]) = faces[n];
        }
    }
}

Region wholeMesh(const Domain& domain, const Spins& spins, const Tensor3& axes)
{
    Region region(
        domain, spins.ofCells(domain.mesh.original()), cellBounds(domain, axes),
        std::vector<Interval>(domain.ranks.size(), {-unlimited, unlimited}));
    sortFacesByPlace(region);
    return region;
}

//- The spacing that the voxels and the lumen ask for [m]
double usualSpacing(const PathLayout& layout)
{
    // A plug flow needs the grid only to tell where the mesh ends
    constexpr double fewestCells = 3e4;
    constexpr double mostCells = 2e6;
    const double coarsest = layout.edgeOfParts(fewestCells);
    if (!layout.domain.sheared())
    {
        return coarsest;
    }

    // A grid that is much finer than the particles are apart gains nothing
    const double forVoxel = std::clamp(
        layout.edgeOfParts(manyParticles), layout.voxel / 3, layout.voxel / 2);
    constexpr double acrossLumen = 22;
    const double diameter = 4 * layout.volume / (layout.wallArea + 1e-30);
    return std::clamp(
        std::min(forVoxel, diameter / acrossLumen),
        layout.edgeOfParts(mostCells), coarsest);
}

} // namespace

const char* obstacleToParticles(const Domain& domain, const Spins& spins)
{
    if (!domain.flowing())
    {
        return "nothing flows";
    }
    if (domain.ranks.maxOf(!spins.initial.empty()) > 0)
    {
        return "M starts from a field";
    }
    if (const char* reason = obstacleInMesh(domain, spins))
    {
        return reason;
    }
    if (hasShiftedCyclic(domain))
    {
        return "the mesh is periodic";
    }
    const MeshAxes axes(domain);
    if (!axes.fit)
    {
        return "the mesh is a wedge";
    }
    if (axes.isFlat == std::array<bool, 3>{})
    {
        return nullptr;
    }

    // A live flow keeps to the plane of its mesh, as its solver does
    const FlowField first = domain.flow.field(domain.flow.at(0).fields[0]);
    const Vec3 speed = domain.survey.peak.speed;
    const std::array rows{axes.rows.x, axes.rows.y, axes.rows.z};
    double across = 0;
    for (int axis = 0; axis < 3; ++axis)
    {
        for (Index cell = 0; axes.isFlat[axis] && cell < sizeOf(first.velocity);
             ++cell)
        {
            across = std::max(
                across, std::abs(dot(rows[axis], first.velocity[cell])));
        }
    }
    return domain.ranks.maxOf(across) > 1e-6 * mag(speed)
                   || domain.flow.nTerms() > 2
               ? "the flow may cross the empty patches of a flat mesh"
               : nullptr;
}

MeshAxes::MeshAxes(const Domain& domain)
{
    // The mean of normal normal^T over the closed faces
    Eigen::Matrix3d normals = Eigen::Matrix3d::Zero();
    for (Index n = 0; n < domain.mesh.nFaces(); ++n)
    {
        const Mesh::Face face = domain.mesh.face(n);
        if (face.neighbour == Mesh::closed && !isZero(face.area))
        {
            const Eigen::Vector3d normal = toEigen(face.area).normalized();
            normals += normal * normal.transpose();
        }
    }
    domain.ranks.sum(normals.data(), 9);
    if (normals.trace() == 0)
    {
        return;
    }
    normals /= normals.trace();

    // Axes that are the scan's own stay so, though a column has two alike
    if (!normals.isDiagonal(1e-9))
    {
        const Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver(normals);
        rows = toTensor3(solver.eigenvectors().transpose());
        normals = solver.eigenvalues().asDiagonal();
    }
    for (int axis = 0; axis < 3; ++axis)
    {
        isFlat[axis] = normals(axis, axis) > 0.2;
        fit = fit && (isFlat[axis] || normals(axis, axis) < 1e-8);
    }
    fit = fit && !(isFlat[0] && isFlat[1] && isFlat[2]);
}

PathLayout::PathLayout(
    const Domain& ofScan, const Spins& spins, const SignalZone& zone)
    : domain(ofScan),
      axes(domain),
      cells(wholeMesh(domain, spins, axes.rows)),
      boxes(cells, boxGridFor(domain, zone), domain.survey.holdsMeans)
{
    Bounds inZone;
    double slipArea = 0;
    for (Index cell = 0; cell < cells.size(); ++cell)
    {
        if (cells.cells[cell].isTissue)
        {
            continue;
        }
        bounds.include(cells.cells[cell].bounds.low);
        bounds.include(cells.cells[cell].bounds.high);
        volume += cells.cells[cell].volume;
        for (Index n = cells.faceStart[cell]; n < cells.faceStart[cell + 1];
             ++n)
        {
            const Vec3 normal = cmptMag(axes.rows * cells.faces[n].normal);
            const Vec3 flat{
                1.0 * axes.isFlat[0], 1.0 * axes.isFlat[1],
                1.0 * axes.isFlat[2]};
            inZone.include(zone.axes * cells.shapes[n].centre);
            wallArea += cells.shapes[n].noSlip ? cells.shapes[n].area : 0;
            const bool isSlipWall = cells.faces[n].across == PathFace::wall
                                    && !cells.shapes[n].noSlip
                                    && dot(normal, flat) < 0.5;
            slipArea += isSlipWall ? cells.shapes[n].area : 0;
        }
    }

    // Slip costs the whole grid its sharpness, which a few stray faces must not
    constexpr double strayShare = 0.01;
    slips = slipArea > strayShare * wallArea;

    const Vec3 detail = zone.detailIn(inZone.size());
    voxel = pi / maxMag(detail);
    nVoxels = volume * detail.x * detail.y * detail.z / (pi * pi * pi);
}

double PathLayout::edgeOfParts(double count) const
{
    const Vec3 size = bounds.size();
    const std::array lengths{size.x, size.y, size.z};
    double extent = volume;
    int nAxes = 3;
    for (int axis = 0; axis < 3; ++axis)
    {
        extent /= axes.isFlat[axis] ? lengths[axis] : 1;
        nAxes -= axes.isFlat[axis] ? 1 : 0;
    }

    // Fewer axes need fewer parts for the same number along each
    return std::pow(extent / std::pow(count, (nAxes + 3) / 6.0), 1.0 / nAxes);
}

PathResolution PathResolution::ofHistory(const PathLayout& layout)
{
    const Numerics& numerics = layout.domain.numerics;
    if (numerics.gridSize > 0
        && numerics.gridSize < layout.edgeOfParts(gridCellLimit))
    {
        throw Error(
            "entry 'numerics/gridSize' is too small for this mesh; it must be "
            "at least ",
            std::setprecision(2), 1.05 * layout.edgeOfParts(gridCellLimit));
    }

    // As for the lattice: a small scan has no fewer, and a large one no more
    // unless a voxel would have under a sixth of its due
    constexpr double fewest = 3e4;
    const double usual = Numerics().particlesPerVoxel;
    const double due = usual * layout.nVoxels;
    return {
        numerics.gridSize > 0 ? numerics.gridSize : usualSpacing(layout),
        std::min(
            particleLimit,
            numerics.particlesPerVoxel / usual
                * std::max(std::clamp(due, fewest, manyParticles), due / 6))};
}

PathResolution PathResolution::ofCheck(const PathLayout& layout, bool ofPaths)
{
    constexpr double fewest = 2000;
    constexpr double most = 2e4;
    if (ofPaths)
    {
        // Its own error is a little over twice the history's, so the two
        // differ by about the latter
        const PathResolution history = ofHistory(layout);
        return {
            1.5 * history.spacing,
            std::clamp(history.nParticles / 10, fewest, most), true};
    }

    // It must be the finer of the two, but cost far less
    const double nCells = layout.domain.measures.nCells;
    return {
        std::max(usualSpacing(layout), layout.edgeOfParts(8 * nCells + 4000)),
        std::clamp(nCells / 2, fewest, most), false};
}

} // namespace mri
