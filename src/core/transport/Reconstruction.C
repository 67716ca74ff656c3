// SPDX-License-Identifier: GPL-3.0-or-later

#include "Reconstruction.H"
#include "eigenTypes.H"

#include <Eigen/LU>

#include <algorithm>

namespace mri
{
namespace
{

using CellList = std::vector<CellVector>;

//- Sum of the sizes of the weights for one face; 1/2 on a uniform mesh
constexpr double maxAmplification = 1;

CellList faceNeighbours(const Neighbours& neighbours, Index cell)
{
    CellList stencil;
    for (const Index face : neighbours.cellFaces()[cell])
    {
        const auto across = neighbours.across(cell, face);
        if (across && !across->cyclic)
        {
            stencil.push_back({across->id, across->centre});
        }
    }
    return stencil;
}

//- Replace the centres of a stencil by their weights in the gradient
CellList
leastSquares(const Neighbours& neighbours, Index cell, CellList stencil)
{
    const auto byId = [](const CellVector& a, const CellVector& b)
    { return a.id < b.id; };
    const auto sameId = [](const CellVector& a, const CellVector& b)
    { return a.id == b.id; };
    const auto isSelf = [&](const CellVector& a)
    { return a.id == neighbours.idOf(cell); };
    std::sort(stencil.begin(), stencil.end(), byId);
    stencil.erase(
        std::remove_if(
            stencil.begin(),
            std::unique(stencil.begin(), stencil.end(), sameId), isSelf),
        stencil.end());

    // Distances are in units of the cell, so thin wall cells are like any other
    const Mesh& mesh = neighbours.mesh();
    const Eigen::Matrix3d shrink = stretchOf(mesh.spread(cell)).inverse();
    Eigen::Matrix3d moments = Eigen::Matrix3d::Zero();
    for (CellVector& neighbour : stencil)
    {
        const Eigen::Vector3d offset =
            shrink * toEigen(neighbour.vector - mesh.centre(cell));
        const Eigen::Vector3d weighted = offset / offset.norm();
        moments += weighted * offset.transpose();
        neighbour.vector = toVec3(weighted);
    }

    // No slope in a direction that the stencil barely spans, as in 2D
    const Eigen::Matrix3d solve = shrink * inverseWhereLarge(moments, 0, 0.05);
    for (CellVector& neighbour : stencil)
    {
        neighbour.vector = toVec3(solve * toEigen(neighbour.vector));
    }
    return stencil;
}

double amplification(
    const Neighbours& neighbours, Index cell, const CellList& gradient)
{
    double largest = 0;
    for (const Index face : neighbours.cellFaces()[cell])
    {
        const Vec3 offset = neighbours.mesh().face(face).centre
                            - neighbours.mesh().centre(cell);
        double sum = 0;
        for (const CellVector& term : gradient)
        {
            sum += std::abs(dot(term.vector, offset));
        }
        largest = std::max(largest, sum);
    }
    return largest;
}

//- The last item of the list is the cell itself, with its offset to the face
std::vector<Reconstruction::Term> extrapolate(const CellList& gradient)
{
    const auto& [self, offset] = gradient.back();
    std::vector<Reconstruction::Term> terms;
    double total = 0;
    for (auto term = gradient.begin(); term + 1 != gradient.end(); ++term)
    {
        const double weight = dot(term->vector, offset);
        if (std::abs(weight) > 1e-13)
        {
            terms.push_back({term->id, weight});
            total += weight;
        }
    }
    terms.push_back({self, -total});
    return terms;
}

} // namespace

Reconstruction::Reconstruction(
    const Neighbours& neighbours, const Communicator& ranks)
    : neighbours_(neighbours)
{
    const Mesh& mesh = neighbours.mesh();
    const auto swapLists = [&](const auto& listAt)
    {
        std::vector<Communicator::Message> ours;
        for (const Mesh::Coupling& coupling : mesh.couplings())
        {
            ours.push_back(toMessage(
                listAt(mesh.face(coupling.face).owner, coupling.face)));
        }
        std::vector<CellList> theirs;
        for (const Communicator::Message& message : ranks.swap(mesh, ours))
        {
            theirs.push_back(fromMessage(message));
        }
        return theirs;
    };
    const std::vector<CellList> coupledNeighbours =
        swapLists([&](Index cell, Index /*face*/)
                  { return faceNeighbours(neighbours, cell); });

    for (Index cell = 0; cell < mesh.nCells(); ++cell)
    {
        CellList stencil = faceNeighbours(neighbours, cell);
        CellList gradient = leastSquares(neighbours, cell, stencil);
        if (neighbours.cellFaces()[cell].size() < 6
            || amplification(neighbours, cell, gradient) > maxAmplification)
        {
            for (const Index face : neighbours.cellFaces()[cell])
            {
                const auto across = neighbours.across(cell, face);
                if (across && !across->cyclic)
                {
                    const CellList next =
                        across->coupling < 0
                            ? faceNeighbours(neighbours, across->id.cell)
                            : coupledNeighbours[across->coupling];
                    stencil.insert(stencil.end(), next.begin(), next.end());
                }
            }
            gradient = leastSquares(neighbours, cell, stencil);
        }

        const double scale =
            maxAmplification
            / std::max(
                amplification(neighbours, cell, gradient), maxAmplification);
        for (const auto& [id, weight] : gradient)
        {
            gradients_.push_back({id, scale * weight});
        }
        start_.push_back(gradients_.size());
    }
    coupledGradients_ = swapLists([this](Index cell, Index face)
                                  { return gradientOf(cell, face); });
}

std::vector<CellVector> Reconstruction::gradientOf(Index cell, Index face) const
{
    const Mesh& mesh = neighbours_.mesh();
    CellList terms = gradient(cell);
    terms.push_back(
        {neighbours_.idOf(cell), mesh.face(face).centre - mesh.centre(cell)});
    return terms;
}

std::vector<Reconstruction::Term>
Reconstruction::fromCell(Index cell, Index face) const
{
    return extrapolate(gradientOf(cell, face));
}

std::vector<Reconstruction::Term>
Reconstruction::fromAcross(const Neighbours::Cell& across, Index face) const
{
    return across.coupling < 0
               ? fromCell(across.id.cell, face)
               : extrapolate(coupledGradients_[across.coupling]);
}

} // namespace mri
