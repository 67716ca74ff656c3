// SPDX-License-Identifier: GPL-3.0-or-later

#include "CellFit.H"

#include "BufferBuilder.H"
#include "ProgressLog.H"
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
    const Polyhedra& cells, Index cell, bool withWalls,
    std::vector<Index>& found, std::vector<Datum>& data)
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
            for (Index n = cells.faceStart[from]; n < cells.faceStart[from + 1];
                 ++n)
            {
                const PathFace& face = cells.faces[n];
                if (face.across >= 0 && face.detail < 0
                    && std::find(found.begin(), found.end(), face.across)
                           == found.end())
                {
                    found.push_back(face.across);
                    data.push_back(
                        {cells.frames[face.across].centre, face.across, false});
                }
            }
            for (Index n = cells.faceStart[from];
                 withWalls && n < cells.faceStart[from + 1]; ++n)
            {
                if (cells.shapes[n].noSlip)
                {
                    data.push_back({cells.shapes[n].centre, from, true});
                }
            }
        }
    }
}

//- Second moments in the units of a cell
Eigen::Matrix3d inUnitsOf(const CellFrame& frame, const Eigen::Matrix3d& spread)
{
    const Eigen::Matrix3d shrink = toEigen(frame.shrink);
    return shrink * spread * shrink.transpose();
}

//- The second moments over which a datum is a mean [m^2]
Eigen::Matrix3d spreadOf(
    const Datum& datum, const CellFrame& frame, const Tensor3& spreadOfCell)
{
    if (!datum.isWall)
    {
        return toEigen(spreadOfCell);
    }

    // A wall spreads as its cell does, but has no depth
    const Eigen::Matrix3d shrink = toEigen(frame.shrink);
    const Eigen::Vector3d outwards =
        toEigen(frame.shrink * (datum.position - frame.centre)).normalized();
    const Eigen::Matrix3d flatten =
        shrink.inverse()
        * (Eigen::Matrix3d::Identity() - outwards * outwards.transpose())
        * shrink;
    return flatten * toEigen(spreadOfCell) * flatten.transpose();
}

void findTerms(
    const Polyhedra& cells, Index cell, const CellFit::Rule& rule,
    std::vector<Datum>& data)
{
    const CellFrame& frame = cells.frames[cell];
    for (Datum& datum : data)
    {
        datum.terms = Terms(onHost::FitBasis(frame, datum.position).terms);
        if (rule.spreads)
        {
            // The quadratic terms gain this as means, beyond their own cell's
            const Eigen::Matrix3d gain = inUnitsOf(
                frame, spreadOf(
                           datum, cells.frames[datum.cell],
                           (*rule.spreads)[datum.cell])
                           - toEigen((*rule.spreads)[cell]));
            datum.terms.tail<6>() += Eigen::Matrix<double, 6, 1>(
                gain(0, 0), gain(1, 1), gain(2, 2), gain(0, 1), gain(1, 2),
                gain(2, 0));
        }
    }
}

void addEntries(
    const std::vector<Datum>& data, const CellFit::Rule& rule,
    std::vector<FitEntry>& entries)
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
        FitEntry& entry = entries.emplace_back();
        Eigen::Map<Eigen::Matrix<float, nFitTerms, 1>>(entry.weights) =
            (weightOf(terms) * inverse * terms).cast<float>();
        Eigen::Map<Eigen::Vector3f>(entry.offset) =
            terms.head<3>().cast<float>();
        entry.column = datum.isWall ? -1 : datum.cell;
    }
}

} // namespace

CellFit::CellFit(const Polyhedra& cells, const Rule& rule, Backend& backend)
    : backend_(&backend)
{
    const Phase phase("Preparing a fit");
    std::vector<Index> start{0};
    BufferBuilder<FitEntry> entries;

    // Threads share a batch of cells, whose entries are then added in order
    constexpr Index cellsAtOnce = 4096;
    std::vector<std::vector<FitEntry>> ofCells(cellsAtOnce);
    for (Index first = 0; first < cells.size(); first += cellsAtOnce)
    {
        phase.reach(1.0 * first / cells.size());
        const Index count = std::min(cellsAtOnce, cells.size() - first);
        std::vector<Index> found;
        std::vector<Datum> data;
#pragma omp parallel for num_threads(backend.nHostThreads())                   \
    schedule(dynamic, 64) private(found, data)
        for (Index n = 0; n < count; ++n)
        {
            ofCells[n].clear();
            if (cells.cells[first + n].isFitted)
            {
                findData(cells, first + n, rule.zeroAtWalls, found, data);
                findTerms(cells, first + n, rule, data);
                addEntries(data, rule, ofCells[n]);
            }
        }
        for (Index n = 0; n < count; ++n)
        {
            for (const FitEntry& entry : ofCells[n])
            {
                entries.add(entry);
            }
            start.push_back(sizeOf(entries));
        }
    }
    start_ = Buffer<Index>(backend, start);
    entries_ = entries.moveTo(backend);

    std::vector<Tensor3> spreads;
    for (Index cell = 0; rule.spreads && cell < cells.size(); ++cell)
    {
        spreads.push_back(toTensor3(
            inUnitsOf(cells.frames[cell], toEigen((*rule.spreads)[cell]))));
    }
    spreads_ = Buffer<Tensor3>(backend, spreads);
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
            spreads_.data()},
        sizeOf(start_) - 1);
    return result;
}

} // namespace mri
