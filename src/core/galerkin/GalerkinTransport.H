// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_GalerkinTransport_H
#define mri_GalerkinTransport_H

#include "Numerics.H"
#include "QuadratureMesh.H"
#include "TransportScheme.H"

namespace mri
{

class UpwindForm;

//- Discontinuous Galerkin transport. The envelopes rest at the quadrature
//  points; they are projected on each cell's modes, carried, and evaluated.
//  Inflow conditions are weak, and shear damping acts on the highest modes.
class GalerkinTransport : public TransportScheme
{
    //- The form of one field of the flow, or of its reverse. That of a blend is
    //  the sum of these, so only a new field is assembled and uploaded.
    struct Slot
    {
        Index field = -1;
        double sign = 1;
        Buffer<Index> start;
        Buffer<Index> column;
        Buffer<double> blocks;
        VectorBuffer velocity;
        Buffer<double> exitRate;
    };

    const QuadratureMesh& points_;
    Backend& backend_;
    Halo& halo_;
    bool flowing_;
    Index nCells_;
    Index nModes_;
    std::unique_ptr<const UpwindForm> form_;
    double stiffness_;
    ShearWinding winding_;

    Buffer<double> evaluation_;
    Buffer<double> projection_;

    //- A row holds all modes of a cell, one after the other
    Buffer<StateNumber> modes_[3];

    Slot slots_[maxFlowFields];
    VectorBuffer velocity_;
    FlowBlend velocityBlend_;
    Buffer<double> exitRate_;
    FlowBlend exitBlend_;

    //- Assembles the slot if need be. Collective.
    const Slot& slotFor(FlowCache& flow, const FlowBlend& blend, int term);

    template<class Select>
    Mix mix(FlowCache& flow, const FlowBlend& blend, const Select& arrayOf);

    //- The first mode of a buffer, for envelopes of this width
    FieldView modes(int buffer, Index width) const;

    void toModes(const FieldView& atPoints, const FieldView& modes);
    void toPoints(const FieldView& modes, const FieldView& atPoints);

    //- to = base + dt A from
    void addTransport(
        FieldView from, const FieldView& base, const FieldView& to,
        const CarriersView& carriers, FlowCache& flow, const FlowBlend& blend,
        double dt);

public:
    //- Connects the halo, which must be one for a flow. Collective.
    GalerkinTransport(
        const QuadratureMesh& points, const Numerics& numerics, bool flowing,
        Index maxWidth, Halo& halo, Backend& backend,
        const Communicator& ranks);

    ~GalerkinTransport() override;

    void advect(Envelopes& envelopes, FlowCache& flow, double middle, double dt)
        override;

    void addRate(
        const FieldView& state, const FieldView& rate,
        const CarriersView& carriers, FlowCache& flow, double time) override;

    void project(Envelopes& envelopes) override;

    void damp(
        Envelopes& envelopes, const VectorsView& velocity,
        const Vec3& kappaIntegral, double dt) override;

    VectorsView velocity(FlowCache& flow, double time) override;

    PropertyView exitRate() const override { return {exitRate_.data(), 0}; }

    double stiffness() const override { return stiffness_; }
};

} // namespace mri

#endif
