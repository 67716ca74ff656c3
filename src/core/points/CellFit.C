// SPDX-License-Identifier: GPL-3.0-or-later

#include "CellFit.H"

#include "BufferBuilder.H"
#include "eigenTypes.H"
#include "hostFormulas.H"

#include <Eigen/Cholesky>
#include <Eigen/LU>

namespace mri
{

namespace
{

//- Rings of neighbours are added until there are this many, twice the unknowns.
//  A cell at the boundary so gets more data than a quadratic can follow
//  blindly.
constexpr std::size_t enoughNeighbours = 20;
constexpr int mostRings = 3;

//- In its own units, every cell has the second moments of a unit cube
constexpr double meanSquareInCell = 1.0 / 12;

using Terms = Eigen::Matrix<double, nFitTerms, 1>;

struct Datum
{
    Vec3 position;

    //- The cell that it is of; for a wall, the cell beside it
    Index cell;
    bool isWall;

    //- The basis of the fit, there or as a mean over that cell or wall
    Terms terms = Terms::Zero();
};

//- Envelopes jump across a cyclic, so no stencil crosses one
void findData(
    const Region& region, Index cell, bool withWalls, std::vector<Index>& found,
    std::vector<Datum>& data)
{
    found.assign(1, cell);
    data.clear();
    std::size_t done = 0;
    for (int ring = 0; ring < mostRings && found.size() <= enoughNeighbours;
         ++ring)
    {
        for (const std::size_t end = found.size(); done < end; ++done)
        {
            const Index from = found[done];
            for (Index n = region.faceStart[from];
                 n < region.faceStart[from + 1]; ++n)
            {
                const PathFace& face = region.faces[n];
                if (face.across >= 0 && face.detail < 0
                    && std::find(found.begin(), found.end(), face.across)
                           == found.end())
                {
                    found.push_back(face.across);
                    data.push_back(
                        {region.frames[face.across].centre, face.across,
                         false});
                }
            }
            for (const Vec3& point : region.cells[from].wallPoints)
            {
                if (withWalls)
                {
                    data.push_back({point, from, true});
                }
            }
        }
    }
}

//- What the quadratic terms gain as means over a datum's cell or wall, less
//  their means over the fitted cell
Eigen::Matrix<double, 6, 1>
gainOfMeans(const Region& region, const CellFrame& frame, const Datum& datum)
{
    const CellFrame& other = region.frames[datum.cell];
    Eigen::Matrix3d spread = Eigen::Matrix3d::Identity();
    if (datum.isWall)
    {
        // A wall spreads as its cell does, but has no depth
        const Eigen::Vector3d outwards =
            toEigen(other.shrink * (datum.position - other.centre))
                .normalized();
        spread -= outwards * outwards.transpose();
    }
    const Eigen::Matrix3d stretch =
        toEigen(frame.shrink) * toEigen(other.shrink).inverse();
    const Eigen::Matrix3d gain = meanSquareInCell
                                 * (stretch * spread * stretch.transpose()
                                    - Eigen::Matrix3d::Identity());
    return {gain(0, 0), gain(1, 1), gain(2, 2),
            gain(0, 1), gain(1, 2), gain(2, 0)};
}

void findTerms(
    const Region& region, const CellFrame& frame, const CellFit::Rule& rule,
    std::vector<Datum>& data)
{
    for (Datum& datum : data)
    {
        datum.terms = Terms(onHost::FitBasis(frame, datum.position).terms);
        if (rule.ofMeans)
        {
            datum.terms.tail<6>() += gainOfMeans(region, frame, datum);
        }
        datum.terms.tail<6>() *= rule.degree - 1;
    }
}

void addEntries(
    const std::vector<Datum>& data, const CellFit::Rule& rule,
    BufferBuilder<FitEntry>& entries)
{
    using Moments = Eigen::Matrix<double, nFitTerms, nFitTerms>;
    const auto weightOf = [&](const Terms& terms)
    {
        // Nearer than half a cell, a datum would outweigh all others
        const double squared = std::max(terms.head<3>().squaredNorm(), 0.25);
        return std::pow(squared, -rule.falloff / 2);
    };

    Moments moments = Moments::Zero();
    for (const Datum& datum : data)
    {
        const Terms& terms = datum.terms;
        moments += weightOf(terms) * terms * terms.transpose();
    }

    // Terms that the data do not decide, as across a 2D mesh, stay near zero;
    // and where a slope would serve as well as a curvature, the slope is taken
    moments.diagonal().head<3>().array() += 1e-5;
    moments.diagonal().tail<6>().array() += 2e-3;
    const Moments inverse = moments.llt().solve(Moments::Identity());
    for (const Datum& datum : data)
    {
        const Terms& terms = datum.terms;
        FitEntry& entry = entries.add();
        Eigen::Map<Eigen::Matrix<float, nFitTerms, 1>>(entry.weights) =
            (weightOf(terms) * inverse * terms).cast<float>();
        Eigen::Map<Eigen::Vector3f>(entry.offset) =
            terms.head<3>().cast<float>();
        entry.column = datum.isWall ? -1 : datum.cell;
    }
}

} // namespace

CellFit::CellFit(const Region& region, const Rule& rule, Backend& backend)
    : backend_(&backend), meanSquare_(rule.ofMeans ? meanSquareInCell : 0)
{
    std::vector<Index> start{0};
    BufferBuilder<FitEntry> entries;
    std::vector<Index> found;
    std::vector<Datum> data;
    for (Index cell = 0; cell < region.size(); ++cell)
    {
        if (region.cells[cell].isFitted)
        {
            findData(region, cell, rule.zeroAtWalls, found, data);
            findTerms(region, region.frames[cell], rule, data);
            addEntries(data, rule, entries);
        }
        start.push_back(sizeOf(entries));
    }
    start_ = Buffer<Index>(backend, start);
    entries_ = entries.moveTo(backend);
}

FieldView CellFit::operator()(
    StateNumber* rows, Index width, const Buffer<StateNumber>& modes,
    StateNumber* atWalls) const
{
    const FieldView result = viewOf(modes, width);
    backend_->run(
        FitCells{
            {rows, width, 1, width},
            result,
            start_.data(),
            entries_.data(),
            {atWalls, width, 1, width},
            meanSquare_},
        sizeOf(start_) - 1);
    return result;
}

} // namespace mri
