// SPDX-License-Identifier: GPL-3.0-or-later

#include "Stencil.H"
#include "Transport.H"

namespace mri
{
namespace
{

//- Frees the host's copy at once, to keep the peak of memory low
template<class Type>
Buffer<Type> moveTo(Backend& backend, std::vector<Type>& values)
{
    return Buffer<Type>(backend, std::exchange(values, {}));
}

} // namespace

Transport::Transport(
    const Mesh& mesh, const Points& points, const Numerics& numerics,
    bool flowing, Index maxWidth, Halo& halo, Backend& backend,
    const Communicator& ranks)
    : backend_(backend),
      halo_(halo),
      nCells_(mesh.nCells()),
      winding_(numerics, flowing, maxWidth, backend)
{
    if (!flowing)
    {
        return;
    }
    Stencil stencil(mesh, numerics.scheme, halo, ranks);
    halo.connect(maxWidth);

    sideStart_ = moveTo(backend, stencil.sideStart);
    across_ = moveTo(backend, stencil.across);
    face_ = moveTo(backend, stencil.face);
    rowStart_ = moveTo(backend, stencil.rowStart);
    pattern_ = moveTo(backend, stencil.pattern);
    termStart_ = moveTo(backend, stencil.termStart);
    termSlot_ = moveTo(backend, stencil.termSlot);
    termWeight_ = moveTo(backend, stencil.termWeight);
    if (winding_.enabled())
    {
        dampingWeight_ = moveTo(backend, stencil.dampingWeight);
    }

    const bool upwind = numerics.scheme == Scheme::upwind;
    const Buffer<Index>& pattern = upwind ? across_ : pattern_;
    count_ = Buffer<Index>(backend, nCells_);
    column_ = Buffer<Index>(backend, pattern.size());
    coefficient_ = Buffer<double>(backend, pattern.size());
    exitRate_ = Buffer<double>(backend, std::vector<double>(points.size()));

    assemble_.matrix = {
        (upwind ? sideStart_ : rowStart_).data(), count_.data(), column_.data(),
        coefficient_.data()};
    assemble_.sides = {sideStart_.data(), across_.data()};
    assemble_.volume = points.volume();
    assemble_.firstInflow = halo.firstInflow();
    assemble_.firstTransverseInflow = halo.firstTransverseInflow();
    assemble_.firstGhost = halo.firstGhost();
    assemble_.exitRate = exitRate_.data();
    assemble_.face = face_.data();
    assemble_.pattern = pattern.data();
    assemble_.termStart = termStart_.data();
    assemble_.termSlot = termSlot_.data();
    assemble_.termWeight = termWeight_.data();
}

bool Transport::assemble(FlowCache& flow, double time)
{
    const FlowBlend blend = flow.flow().at(time);
    if (!(blend == assembled_))
    {
        assembled_ = blend;
        assemble_.flux = flow.flux(blend);
        backend_.run(assemble_, nCells_);
    }
    return !blend.still();
}

void Transport::addRate(
    const FieldView& state, const FieldView& rate, const CarriersView& carriers,
    FlowCache& flow, double time)
{
    if (sideStart_.size() > 0 && assemble(flow, time))
    {
        halo_.update(state, carriers);
        backend_.run(
            Advect{state, rate, assemble_.matrix, 0, false, true}, nCells_);
    }
}

void Transport::advect(
    Envelopes& envelopes, FlowCache& flow, double middle, double dt)
{
    if (!assemble(flow, middle))
    {
        return;
    }

    const FieldView state = envelopes.field();
    const FieldView stage = envelopes.scratch();
    halo_.update(state, envelopes.carriers());
    backend_.run(Advect{state, stage, assemble_.matrix, dt, false}, nCells_);
    halo_.update(stage, envelopes.carriers());
    backend_.run(Advect{stage, state, assemble_.matrix, dt, true}, nCells_);
}

void Transport::damp(
    Envelopes& envelopes, const VectorsView& velocity,
    const Vec3& kappaIntegral, double dt)
{
    if (assembled_.still() || !winding_.set(envelopes, kappaIntegral, dt))
    {
        return;
    }

    halo_.update(envelopes.field(), envelopes.carriers());
    backend_.run(
        Damp{
            envelopes.field(), envelopes.scratch(), assemble_.sides, velocity,
            dampingWeight_.data(), winding_.view()},
        nCells_);
    envelopes.keepScratch();
}

} // namespace mri
