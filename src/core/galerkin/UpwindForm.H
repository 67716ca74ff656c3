// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_UpwindForm_H
#define mri_UpwindForm_H

#include "CellBasis.H"
#include "Flow.H"
#include "Stencil.H"

namespace mri
{

//- Dense blocks in compressed rows, each stored row by row
struct BlockMatrix
{
    std::vector<Index> start{0};
    std::vector<Index> column;
    std::vector<double> blocks;
};

//- This is the paper's upwind form, for any polyhedra and for a flow known only
//  by cell velocities and face fluxes. Its penalty on jumps of the gradient is
//  scaled by the square of the cell's size across the face.
//
//  The velocity is made linear in each cell. Its volume term is skew-symmetric,
//  so that no mismatch with the faces can create energy. It also gains the
//  gradient that makes it agree weakly with them, so that a uniform field stays
//  uniform.
class UpwindForm
{
public:
    //- What one field of a flow does
    struct Assembled
    {
        //- The rate of change of the modes
        BlockMatrix matrix;

        //- At each quadrature point; see Receive for the second
        std::vector<Vec3> velocity;
        std::vector<double> exitRate;
    };

private:
    struct LinearFlow;
    struct CellTerms;

    const QuadratureMesh& points_;
    const Mesh& mesh_;
    const Halo& halo_;
    double penalty_;
    Index nModes_;
    Stencil stencil_;

    //- Those of the cells, then one for each coupling
    std::vector<CellBasis> bases_;

    //- For each side; -1 on the boundary
    std::vector<Index> basisAcross_;

    //- For each cell, the rows and weights of its least-squares gradient
    std::vector<std::vector<std::pair<Index, Vec3>>> gradients_;

    LinearFlow makeLinear(const FlowField& field) const;

    //- What leaves a cell through each point of one of its sides [m^3/s]
    std::vector<double> outflows(
        const LinearFlow& flow, Index cell, Index side,
        const std::vector<FacePoint>& rule) const;

    void addSide(
        CellTerms& terms, const LinearFlow& flow, Index cell, Index side) const;

    void addVolume(CellTerms& terms, const LinearFlow& flow, Index cell) const;

public:
    //- Adds the rows that it needs to the halo. Collective.
    UpwindForm(
        const QuadratureMesh& points, double penalty, Halo& halo,
        const Communicator& ranks);

    //- From a cell's modes to its points, and back: one block for each cell
    std::vector<double> evaluation() const;
    std::vector<double> projection() const;

    //- How much shorter than upwind's a step must be. For this rank.
    double stiffness() const;

    //- The velocity must cover the halo's rows too. Collective.
    Assembled assemble(const FlowField& field) const;
};

} // namespace mri

#endif
