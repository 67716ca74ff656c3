// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_TransportScheme_H
#define mri_TransportScheme_H

#include "Envelopes.H"
#include "FlowCache.H"
#include "Numerics.H"

namespace mri
{

//- Carries the envelopes with the flow, and damps what shear winds up.
//  Every call that takes the flow or changes a field is collective.
class TransportScheme
{
public:
    virtual ~TransportScheme() = default;

    //- Take in a flow that will never change, and free what that leaves unused
    virtual void freeze(FlowCache& /*flow*/) {}

    //- By one step, with the flux of the middle of the interval
    virtual void
    advect(Envelopes& envelopes, FlowCache& flow, double middle, double dt) = 0;

    //- Add transport to the rate at which the Bloch equations change a state
    virtual void addRate(
        const FieldView& state, const FieldView& rate,
        const CarriersView& carriers, FlowCache& flow, double time) = 0;

    //- Remove from the envelopes what the scheme cannot carry
    virtual void project(Envelopes& /*envelopes*/) {}

    //- Smooth the envelopes for a step of dt, over which kappa had this
    //  integral
    virtual void damp(
        Envelopes& envelopes, const VectorsView& velocity,
        const Vec3& kappaIntegral, double dt) = 0;

    //- The velocity at the points that hold the spins [m/s]
    virtual VectorsView velocity(FlowCache& flow, double time)
    {
        return flow.velocity(time);
    }

    //- The net share of each cell's signal that leaves the mesh in a second, in
    //  the flow of the last advect() [1/s]
    virtual PropertyView exitRate() const = 0;

    //- Factor on the Courant number: 1 is as long a step as upwind's
    virtual double stiffness() const { return 1; }
};

//- The argument `winding` of the kernels that damp
class ShearWinding
{
    //- numerics/shearDamping, or zero where nothing is damped
    double strength_;

    //- For each component, strength times the integral of its carrier [rad s/m]
    VectorBuffer buffer_;

public:
    ShearWinding(
        const Numerics& numerics, bool flowing, Index maxWidth,
        Backend& backend);

    bool enabled() const { return strength_ > 0; }

    //- Returns whether there is anything to damp
    bool set(const Envelopes& envelopes, const Vec3& kappaIntegral, double dt);

    VectorsView view() const { return buffer_.view(); }
};

} // namespace mri

#endif
