// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Transport_H
#define mri_Transport_H

#include "Envelopes.H"
#include "FlowCache.H"
#include "Numerics.H"
#include "Points.H"

namespace mri
{

//- Carries the envelopes with the flow, and damps what shear winds up
class Transport
{
    Backend& backend_;
    Halo& halo_;
    Index nCells_;
    double shearDamping_;

    Buffer<Index> sideStart_;
    Buffer<Index> across_;
    Buffer<Index> face_;
    Buffer<float> dampingWeight_;
    Buffer<Index> rowStart_;
    Buffer<Index> pattern_;
    Buffer<Index> termStart_;
    Buffer<std::uint16_t> termSlot_;
    Buffer<double> termWeight_;

    Buffer<Index> count_;
    Buffer<Index> column_;
    Buffer<double> coefficient_;
    Buffer<double> exitRate_;
    VectorBuffer winding_;

    Assemble assemble_;
    FlowBlend assembled_;

public:
    //- Connects the halo. With no flow, nothing is built. Collective.
    Transport(
        const Mesh& mesh, const Points& points, const Numerics& numerics,
        bool flowing, Index maxWidth, Halo& halo, Backend& backend,
        const Communicator& ranks);

    //- By one Runge-Kutta step, with the flux of the middle of the interval
    void
    advect(Envelopes& envelopes, FlowCache& flow, double middle, double dt);

    //- For a step of dt over which kappa had this integral
    void damp(
        Envelopes& envelopes, const VectorsView& velocity,
        const Vec3& kappaIntegral, double dt);

    PropertyView exitRate() const
    {
        return {assembled_.still() ? nullptr : exitRate_.data(), 0};
    }
};

} // namespace mri

#endif
