// SPDX-License-Identifier: GPL-3.0-or-later

#include "UpwindForm.H"

#include "Error.H"
#include "Reconstruction.H"

#include <Eigen/Cholesky>
#include <Eigen/LU>

#include <numeric>

namespace mri
{
namespace
{

using Block = Eigen::Matrix<
    double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor,
    nMonomials(maxDegree), nMonomials(maxDegree)>;

using Modes = Eigen::Matrix<
    double, Eigen::Dynamic, 1, Eigen::ColMajor, nMonomials(maxDegree), 1>;

Index faceOf(const Stencil& stencil, Index side)
{
    return std::max(stencil.face[side], ~stencil.face[side]);
}

} // namespace

struct UpwindForm::LinearFlow
{
    const FlowField& field;

    //- Derivatives along each axis, in every row
    std::vector<Vec3> slopes[3];

    Vec3 at(Index row, const Vec3& offset) const
    {
        return field.velocity[row] + offset.x * slopes[0][row]
               + offset.y * slopes[1][row] + offset.z * slopes[2][row];
    }
};

//- One cell's rows of the form, before they are divided by minus its volume
struct UpwindForm::CellTerms
{
    Block own;
    std::vector<std::pair<Index, Block>> others;

    //- Integral of each mode times the outflow: over all sides, and over those
    //  through which the mesh loses or gains signal
    Modes outflow;
    Modes exit;
};

UpwindForm::UpwindForm(
    const QuadratureMesh& points, double penalty, Halo& halo,
    const Communicator& ranks)
    : points_(points),
      mesh_(points.cells()),
      halo_(halo),
      penalty_(penalty),
      nModes_(nMonomials(points.degree())),
      stencil_(mesh_, Scheme::upwind, halo, ranks),
      gradients_(mesh_.nCells())
{
    const CellFaces cellFaces(mesh_);
    const Neighbours neighbours(mesh_, cellFaces, ranks);
    const Reconstruction reconstruction(neighbours, ranks);

    bases_.reserve(mesh_.nCells() + mesh_.couplings().size());
    for (Index cell = 0; cell < mesh_.nCells(); ++cell)
    {
        bases_.emplace_back(points, cell);
        for (const auto& [id, weight] : reconstruction.gradient(cell))
        {
            gradients_[cell].emplace_back(halo.row(id), weight);
        }
        for (Index side = stencil_.sideStart[cell];
             side < stencil_.sideStart[cell + 1]; ++side)
        {
            const auto across = neighbours.across(cell, faceOf(stencil_, side));
            basisAcross_.push_back(
                !across                ? -1
                : across->coupling < 0 ? across->id.cell
                                       : mesh_.nCells() + across->coupling);
        }
    }

    std::vector<Communicator::Message> messages;
    for (const Mesh::Coupling& coupling : mesh_.couplings())
    {
        const Mesh::Face face = mesh_.face(coupling.face);
        Communicator::Message& message =
            messages.emplace_back(bases_[face.owner].toMessage());
        message.insert(message.end(), {face.area.x, face.area.y, face.area.z});
    }
    messages = ranks.swap(mesh_, messages);
    for (std::size_t i = 0; i < messages.size(); ++i)
    {
        const Index face = mesh_.couplings()[i].face;
        const Mesh::Face sides = mesh_.face(face);
        const auto area = messages[i].end() - 3;
        if (mag(sides.area + Vec3{area[0], area[1], area[2]})
            > 1e-2 * mag(sides.area))
        {
            throw Error("scheme dG cannot cross a rotational cyclic; use "
                        "scheme upwind or linearUpwind");
        }
        bases_.emplace_back(
            points.degree(), messages[i],
            neighbours.across(sides.owner, face)->shift);
    }
}

std::vector<double> UpwindForm::evaluation() const
{
    std::vector<double> blocks;
    for (Index cell = 0; cell < mesh_.nCells(); ++cell)
    {
        for (Index n = 0; n < points_.pointsPerCell(); ++n)
        {
            const Jets modes =
                bases_[cell].at(points_.centre(points_.pointOf(cell, n)));
            blocks.insert(blocks.end(), modes.data(), modes.data() + nModes_);
        }
    }
    return blocks;
}

std::vector<double> UpwindForm::projection() const
{
    std::vector<double> blocks = evaluation();
    const Index nPoints = points_.pointsPerCell();
    double* block = blocks.data();
    for (Index cell = 0; cell < mesh_.nCells(); ++cell)
    {
        const std::vector<double> values(block, block + nPoints * nModes_);
        for (Index i = 0; i < nPoints * nModes_; ++i)
        {
            const Index n = i % nPoints;
            *block++ = values[n * nModes_ + i / nPoints]
                       * points_.volume(points_.pointOf(cell, n))
                       / mesh_.volume(cell);
        }
    }
    return blocks;
}

double UpwindForm::stiffness() const
{
    // On boxes, where a polynomial's mean square on a face is up to
    // (degree + 1)^2 times that in the cell, Runge-Kutta of order degree + 1 is
    // stable up to Courant numbers of 1/3 and 0.209
    const int degree = points_.degree();
    const double boxTrace = (degree + 1) * (degree + 1);
    double worstTrace = boxTrace;
    for (Index cell = 0; cell < mesh_.nCells(); ++cell)
    {
        double area = 0;
        double trace = 0;
        for (Index side = stencil_.sideStart[cell];
             side < stencil_.sideStart[cell + 1]; ++side)
        {
            Eigen::MatrixXd mass = Eigen::MatrixXd::Zero(nModes_, nModes_);
            for (const FacePoint& point :
                 faceRule(mesh_, faceOf(stencil_, side), degree))
            {
                const Modes modes = bases_[cell].at(point.position).col(0);
                mass += mag(point.area) * modes.lazyProduct(modes.transpose());
            }
            area += mass(0, 0);
            trace += mass.selfadjointView<Eigen::Lower>().operatorNorm();
        }
        worstTrace = area > 0 ? std::max(worstTrace, trace / area) : worstTrace;
    }
    return worstTrace / boxTrace * (degree == 1 ? 3 : 1 / 0.209)
           * (1 + 40 * degree * degree * penalty_);
}

UpwindForm::LinearFlow UpwindForm::makeLinear(const FlowField& field) const
{
    LinearFlow flow{field, {}};
    const std::vector<Vec3>& u = field.velocity;
    std::vector<Vec3>* slopes = flow.slopes;
    for (double Vec3::*axis : {&Vec3::x, &Vec3::y, &Vec3::z})
    {
        slopes->resize(mesh_.nCells());
        for (Index cell = 0; cell < mesh_.nCells(); ++cell)
        {
            for (const auto& [row, weight] : gradients_[cell])
            {
                (*slopes)[cell] += weight.*axis * (u[row] - u[cell]);
            }
        }
        halo_.extendToGhosts(*slopes++);
    }
    return flow;
}

std::vector<double> UpwindForm::outflows(
    const LinearFlow& flow, Index cell, Index side,
    const std::vector<FacePoint>& rule) const
{
    const Index other = basisAcross_[side];
    std::vector<double> fluxes;
    double area = 0;
    for (const FacePoint& point : rule)
    {
        const auto seenFrom = [&](Index row, Index basis)
        { return flow.at(row, point.position - bases_[basis].centre()); };
        const Vec3 own = seenFrom(cell, cell);
        fluxes.push_back(dot(
            other < 0 ? own
                      : 0.5 * (own + seenFrom(stencil_.across[side], other)),
            point.area));
        area += mag(point.area);
    }

    // The stored flux sets the mean, and the velocity only varies it. On the
    // boundary it may not turn it round, so that nothing crosses a wall.
    const double mean = flow.field.flux[faceOf(stencil_, side)] / area;
    const double ownMean =
        std::accumulate(fluxes.begin(), fluxes.end(), 0.0) / area;
    double share = 1;
    for (std::size_t i = 0; i < rule.size(); ++i)
    {
        const double size = mag(rule[i].area);
        fluxes[i] -= ownMean * size;
        if (other < 0 && share * std::abs(fluxes[i]) > std::abs(mean) * size)
        {
            share = std::abs(mean * size / fluxes[i]);
        }
    }
    const double outwards = stencil_.face[side] < 0 ? -1 : 1;
    for (std::size_t i = 0; i < rule.size(); ++i)
    {
        fluxes[i] = outwards * (mean * mag(rule[i].area) + share * fluxes[i]);
    }
    return fluxes;
}

void UpwindForm::addSide(
    CellTerms& terms, const LinearFlow& flow, Index cell, Index side) const
{
    const std::vector<FacePoint> rule =
        faceRule(mesh_, faceOf(stencil_, side), points_.degree());
    const std::vector<double> fluxes = outflows(flow, cell, side, rule);
    const Index row = stencil_.across[side];
    const Index other = basisAcross_[side];

    // The paper's h^2, taken along each direction so that thin cells stay tame
    Eigen::Matrix3d penalty = Eigen::Matrix3d::Zero();
    if (other >= 0)
    {
        penalty = 2 * penalty_
                  * (bases_[cell].inverseSizeSquared()
                     + bases_[other].inverseSizeSquared())
                        .inverse();
    }

    // What enters through the boundary has only the first mode
    Jets outside = Jets::Zero(nModes_, 4);
    outside(0, 0) = 1;

    Block across = Block::Zero(nModes_, nModes_);
    const double speed = mag(flow.field.velocity[cell]);
    for (std::size_t i = 0; i < rule.size(); ++i)
    {
        const double flux = fluxes[i];
        if (std::abs(flux) <= 1e-14 * speed * mag(rule[i].area))
        {
            continue;
        }
        const Jets inside = bases_[cell].at(rule[i].position);
        if (other >= 0)
        {
            outside = bases_[other].at(rule[i].position);
        }

        Jets test(nModes_, 4);
        test << std::abs(flux) / 2 * inside.col(0),
            std::abs(flux) * inside.rightCols<3>().lazyProduct(penalty);
        terms.own += test.lazyProduct(inside.transpose());
        test.col(0) *= flux < 0 ? 2 : 0;
        across -= test.lazyProduct(outside.transpose());

        terms.outflow += flux * inside.col(0);
        if (other < 0 && (flux > 0 || row >= halo_.firstTransverseInflow()))
        {
            terms.exit += flux * inside.col(0);
        }
    }
    if (!across.isZero(0))
    {
        terms.others.emplace_back(row, across);
    }
}

void UpwindForm::addVolume(
    CellTerms& terms, const LinearFlow& flow, Index cell) const
{
    const CellBasis& basis = bases_[cell];
    const auto forEachPoint = [&](const auto& visit)
    {
        for (Index n = 1; n < points_.pointsPerCell(); ++n)
        {
            const Index point = points_.pointOf(cell, n);
            const Vec3 position = points_.centre(point);
            visit(
                points_.volume(point), basis.at(position),
                toEigen(flow.at(cell, position - basis.centre())));
        }
    };

    // Find the potential whose gradient makes up for what the velocity misses
    // of the outflow. No velocity can explain the net outflow, in mode 0.
    Eigen::MatrixXd laplacian = Eigen::MatrixXd::Zero(nModes_, nModes_);
    Eigen::VectorXd potential = terms.outflow;
    forEachPoint(
        [&](double volume, const Jets& modes, const Eigen::Vector3d& u)
        {
            const auto gradients = modes.rightCols<3>();
            laplacian += volume * gradients.lazyProduct(gradients.transpose());
            potential -= volume * gradients.lazyProduct(u);
        });
    laplacian(0, 0) = 1;
    potential = laplacian.llt().solve(potential).eval();

    forEachPoint(
        [&](double volume, const Jets& modes, const Eigen::Vector3d& u)
        {
            const auto gradients = modes.rightCols<3>();
            const Eigen::Vector3d matched =
                u + gradients.transpose().lazyProduct(potential);
            const Modes slope = volume / 2 * gradients.lazyProduct(matched);
            terms.own += modes.col(0).lazyProduct(slope.transpose())
                         - slope.lazyProduct(modes.col(0).transpose());
        });
    terms.own.diagonal().array() -= terms.outflow[0] / 2;
}

UpwindForm::Assembled UpwindForm::assemble(const FlowField& field) const
{
    const LinearFlow flow = makeLinear(field);
    Assembled result;
    result.velocity.resize(points_.nCells());
    result.exitRate.resize(padded(points_.nCells()));

    for (Index cell = 0; cell < mesh_.nCells(); ++cell)
    {
        CellTerms terms{
            Block::Zero(nModes_, nModes_),
            {},
            Modes::Zero(nModes_),
            Modes::Zero(nModes_)};
        for (Index side = stencil_.sideStart[cell];
             side < stencil_.sideStart[cell + 1]; ++side)
        {
            addSide(terms, flow, cell, side);
        }
        addVolume(terms, flow, cell);

        BlockMatrix& matrix = result.matrix;
        terms.others.emplace_back(cell, terms.own);
        for (auto& [column, block] : terms.others)
        {
            block /= -mesh_.volume(cell);
            matrix.column.push_back(column);
            matrix.blocks.insert(
                matrix.blocks.end(), block.data(), block.data() + block.size());
        }
        matrix.start.push_back(sizeOf(matrix.column));

        for (Index n = 0; n < points_.pointsPerCell(); ++n)
        {
            const Index point = points_.pointOf(cell, n);
            const Vec3 position = points_.centre(point);
            result.velocity[point] =
                flow.at(cell, position - bases_[cell].centre());
            result.exitRate[point] =
                bases_[cell].at(position).col(0).dot(terms.exit)
                / mesh_.volume(cell);
        }
    }
    return result;
}

} // namespace mri
