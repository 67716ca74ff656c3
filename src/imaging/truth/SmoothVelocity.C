// SPDX-License-Identifier: GPL-3.0-or-later

#include "SmoothVelocity.H"

#include "CellNeighbours.H"
#include "eigenTypes.H"
#include "hostFormulas.H"

namespace mri
{
namespace
{

//- All that a CellFit needs of the cells
Polyhedra polyhedraOf(
    const Mesh& mesh, const FlowSurvey& survey,
    const std::vector<Tensor3>& spreads)
{
    const CellNeighbours neighbours(mesh);
    Polyhedra all;
    all.cells.resize(mesh.nCells());
    for (Index cell = 0; cell < mesh.nCells(); ++cell)
    {
        all.frames.push_back(
            {mesh.centre(cell), toTensor3(stretchOf(spreads[cell]).inverse())});
        for (const Index n : neighbours.faces[cell])
        {
            const Mesh::Face face = mesh.face(n);
            all.addFace(
                {},
                {face.centre, 0,
                 face.neighbour == Mesh::boundary && isNoSlip(survey, n)},
                neighbours.across(cell, n), nullptr);
        }
        all.faceStart.push_back(sizeOf(all.faces));
    }
    return all;
}

template<class VectorOf>
std::vector<StateNumber> rowsOf(Index nCells, const VectorOf& vectorOf)
{
    std::vector<StateNumber> rows;
    rows.reserve(std::size_t{vectorWidth} * nCells);
    for (Index cell = 0; cell < nCells; ++cell)
    {
        const Vec3 v = vectorOf(cell);
        rows.insert(rows.end(), {v.x, v.y, v.z, 0});
    }
    return rows;
}

//- The coefficients of one mode of a cell's fit
Vec3 modeOf(const Buffer<StateNumber>& modes, Index cell, int mode)
{
    const StateNumber* const first =
        onHost::vectorFitOf(modes.data(), cell) + vectorWidth * mode;
    return {first[0], first[1], first[2]};
}

} // namespace

SmoothVelocity::SmoothVelocity(
    const Mesh& mesh, const FlowSurvey& survey, const std::vector<Index>& cells,
    bool meetsWalls)
    : modes_(*backend_, std::size_t{nFitModes} * vectorWidth * mesh.nCells())
{
    std::vector<Tensor3> spreads(mesh.nCells());
    for (Index cell = 0; cell < mesh.nCells(); ++cell)
    {
        spreads[cell] = mesh.spread(cell);
    }
    Polyhedra all = polyhedraOf(mesh, survey, spreads);
    for (const Index cell : cells)
    {
        all.cells[cell].isFitted = true;
    }
    fit_ = CellFit(
        all, {meetsWalls, 4, survey.holdsMeans ? &spreads : nullptr},
        *backend_);
    frames_ = std::move(all.frames);
}

void SmoothVelocity::fit(const FlowField& field)
{
    const Buffer<StateNumber> ofFluid(
        *backend_,
        rowsOf(
            sizeOf(frames_), [&](Index cell) { return field.velocity[cell]; }));
    const Buffer<StateNumber> ofWalls(
        *backend_, rowsOf(
                       sizeOf(field.moved),
                       [&](Index cell) { return field.moved[cell].velocity; }));
    fit_(ofFluid.data(), vectorWidth, modes_, ofWalls.data());
}

Vec3 SmoothVelocity::at(Index cell, const Vec3& place) const
{
    const onHost::FitBasis basis(frames_[cell], place);
    const auto component = [&](int n)
    {
        return onHost::fitted<onHost::Scalar>(
            onHost::vectorFitOf(modes_.data(), cell) + n, vectorWidth, basis);
    };
    return {component(0), component(1), component(2)};
}

Vec3 SmoothVelocity::derivative(
    Index cell, const Vec3& place, const Vec3& direction) const
{
    // A central difference is exact for a quadratic
    const CellFrame& frame = frames_[cell];
    const double step = 1 / mag(frame.shrink * direction);
    const onHost::FitBasis ahead(frame, place + step * direction);
    const onHost::FitBasis behind(frame, place - step * direction);
    Vec3 change;
    for (int term = 0; term < nFitTerms; ++term)
    {
        change += (ahead.terms[term] - behind.terms[term])
                  * modeOf(modes_, cell, 1 + term);
    }
    return (0.5 / step) * change;
}

} // namespace mri
