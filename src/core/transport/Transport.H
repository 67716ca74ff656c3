// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Transport_H
#define mri_Transport_H

#include "LocalSteps.H"
#include "Points.H"
#include "TransportScheme.H"

namespace mri
{

//- This is finite-volume transport, upwind or linear upwind, by a two-stage
//  Runge-Kutta step. The upwind scheme is the paper's at degree 0:
//
//  dM_i/dt = (1/V_i) sum over inflow faces of |phi_f| (M_upwind - M_i)
//
//  Written as differences, it keeps a uniform M uniform and a single envelope
//  bounded, even where a stored flux is not quite free of divergence. Either
//  order is one sparse matrix, which the back end assembles whenever the flux
//  changes.
class Transport : public TransportScheme
{
    Backend& backend_;
    Halo& halo_;
    Index nCells_;
    ShearWinding winding_;

    //- The Stencil in the back end's memory; its members are explained there.
    //  freeze() frees those that serve only to assemble the matrix.
    Buffer<Index> sideStart_;
    Buffer<Index> across_;
    Buffer<Index> face_;
    Buffer<float> dampingWeight_;
    Buffer<Index> rowStart_;
    Buffer<Index> pattern_;
    Buffer<Index> termStart_;
    Buffer<std::uint16_t> termSlot_;
    Buffer<double> termWeight_;

    //- The matrix: the number of entries in each row, and each entry's column
    //  and coefficient [1/s]
    Buffer<Index> count_;
    Buffer<Index> column_;
    Buffer<double> coefficient_;

    //- See TransportScheme::exitRate [1/s]
    Buffer<double> exitRate_;

    LocalSteps localSteps_;

    //- The kernel that fills the matrix, and the flow that it last ran for
    Assemble assemble_;
    FlowBlend assembled_;

    //- Returns whether anything moves
    bool assemble(FlowCache& flow, double time);

    //- One step of a level, with two of the next finer between its stages
    void advectLevel(Envelopes& envelopes, LevelsView levels, double dt);

public:
    //- Connects the halo. With no flow, nothing is built. Collective.
    Transport(
        const Mesh& mesh, const Points& points, const Numerics& numerics,
        bool flowing, Index maxWidth, Halo& halo, Backend& backend,
        const Communicator& ranks);

    void freeze(FlowCache& flow) override;

    void advect(Envelopes& envelopes, FlowCache& flow, double middle, double dt)
        override;

    void addRate(
        const FieldView& state, const FieldView& rate,
        const CarriersView& carriers, FlowCache& flow, double time) override;

    void damp(
        Envelopes& envelopes, const VectorsView& velocity,
        const Vec3& kappaIntegral, double dt) override;

    PropertyView exitRate() const override
    {
        return {assembled_.still() ? nullptr : exitRate_.data(), 0};
    }
};

} // namespace mri

#endif
