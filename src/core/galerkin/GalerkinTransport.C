// SPDX-License-Identifier: GPL-3.0-or-later

#include "GalerkinTransport.H"

#include "UpwindForm.H"

#include <algorithm>

namespace mri
{
namespace
{

std::ptrdiff_t modeStep(const FieldView& modes)
{
    return modes.width * modes.componentStride;
}

} // namespace

GalerkinTransport::GalerkinTransport(
    const QuadratureMesh& points, const Numerics& numerics, bool flowing,
    Index maxWidth, Halo& halo, Backend& backend, const Communicator& ranks)
    : points_(points),
      backend_(backend),
      halo_(halo),
      flowing_(flowing),
      nCells_(points.cells().nCells()),
      nModes_(nMonomials(points.degree())),
      form_(
          std::make_unique<UpwindForm>(points, numerics.penalty, halo, ranks)),
      stiffness_(ranks.maxOf(form_->stiffness())),
      winding_(numerics, flowing, maxWidth, backend),
      velocity_(backend, points.nCells()),
      exitRate_(backend, std::vector<double>(padded(points.nCells())))
{
    halo.connect(nModes_ * maxWidth);
    velocity_.assign([](Index) { return Vec3{}; });
    if (flowing)
    {
        evaluation_ = Buffer<double>(backend, form_->evaluation());
        projection_ = Buffer<double>(backend, form_->projection());
        for (Buffer<StateNumber>& buffer : modes_)
        {
            buffer = Buffer<StateNumber>(
                backend,
                static_cast<std::size_t>(halo.nRows()) * nModes_ * maxWidth);
        }
    }
}

GalerkinTransport::~GalerkinTransport() = default;

const GalerkinTransport::Slot&
GalerkinTransport::slotFor(FlowCache& flow, const FlowBlend& blend, int term)
{
    const Index number = blend.fields[term];
    const double sign = blend.weights[term] < 0 ? -1 : 1;
    Slot* const last = slots_ + flow.flow().nTerms();
    Slot* slot = std::find_if(
        slots_, last, [&](const Slot& held) { return held.field == number; });
    if (slot != last && slot->sign == sign)
    {
        return *slot;
    }
    slot = slot != last
               ? slot
               : std::find_if(
                   slots_, last,
                   [&](const Slot& held) { return !blend.holds(held.field); });

    *slot = {};
    const UpwindForm::Assembled form =
        form_->assemble(flow.download(blend, term, sign));
    slot->field = number;
    slot->sign = sign;
    slot->start = Buffer<Index>(backend_, form.matrix.start);
    slot->column = Buffer<Index>(backend_, form.matrix.column);
    slot->blocks = Buffer<double>(backend_, form.matrix.blocks);
    slot->exitRate = Buffer<double>(backend_, form.exitRate);
    slot->velocity = VectorBuffer(backend_, points_.nCells());
    slot->velocity.assign(
        [&](Index i)
        { return i < points_.nCells() ? form.velocity[i] : Vec3{}; });
    return *slot;
}

template<class Select>
Mix GalerkinTransport::mix(
    FlowCache& flow, const FlowBlend& blend, const Select& arrayOf)
{
    Mix result;
    for (int term = 0; term < maxFlowFields; ++term)
    {
        if (blend.weights[term] != 0)
        {
            result.weights[term] = std::abs(blend.weights[term]);
            result.arrays[term] = arrayOf(slotFor(flow, blend, term));
        }
    }
    return result;
}

FieldView GalerkinTransport::modes(int buffer, Index width) const
{
    FieldView view =
        backend_.layOut(modes_[buffer].data(), halo_.nRows(), nModes_ * width);
    view.width = width;
    return view;
}

void GalerkinTransport::toModes(
    const FieldView& atPoints, const FieldView& modes)
{
    backend_.run(
        MultiplyBlocks{
            atPoints, modes, nCells_ * atPoints.rowStride, modeStep(modes),
            points_.pointsPerCell(), nModes_, projection_.data()},
        nCells_);
}

void GalerkinTransport::toPoints(
    const FieldView& modes, const FieldView& atPoints)
{
    backend_.run(
        MultiplyBlocks{
            modes, atPoints, modeStep(modes), nCells_ * atPoints.rowStride,
            nModes_, points_.pointsPerCell(), evaluation_.data()},
        nCells_);
}

void GalerkinTransport::addTransport(
    FieldView from, const FieldView& base, const FieldView& to,
    const CarriersView& carriers, FlowCache& flow, const FlowBlend& blend,
    double dt)
{
    MultiplyBlocks multiply{from,         to,      modeStep(from),
                            modeStep(to), nModes_, nModes_};
    multiply.base = base.data;

    from.width *= nModes_;
    halo_.update(from, carriers, nModes_);
    for (int term = 0; term < maxFlowFields; ++term)
    {
        if (blend.weights[term] != 0)
        {
            const Slot& slot = slotFor(flow, blend, term);
            multiply.blocks = slot.blocks.data();
            multiply.start = slot.start.data();
            multiply.column = slot.column.data();
            multiply.factor = dt * std::abs(blend.weights[term]);
            backend_.run(multiply, nCells_);
            multiply.base = to.data;
        }
    }
}

void GalerkinTransport::advect(
    Envelopes& envelopes, FlowCache& flow, double middle, double dt)
{
    const FlowBlend blend = flow.flow().at(middle);
    if (!(blend == exitBlend_))
    {
        exitBlend_ = blend;
        const auto rateOf = [](const Slot& slot)
        { return slot.exitRate.data(); };
        backend_.run(
            MixArrays{mix(flow, blend, rateOf), exitRate_.data()},
            sizeOf(exitRate_));
    }
    if (blend.still())
    {
        return;
    }

    // For a constant operator, Runge-Kutta is its Taylor series
    const FieldView start = modes(0, envelopes.width());
    toModes(envelopes.field(), start);
    FieldView sum = start;
    for (int order = points_.degree() + 1; order > 0; --order)
    {
        const FieldView next = modes(1 + order % 2, envelopes.width());
        addTransport(
            sum, start, next, envelopes.carriers(), flow, blend, dt / order);
        sum = next;
    }
    toPoints(sum, envelopes.field());
}

void GalerkinTransport::addRate(
    const FieldView& state, const FieldView& rate, const CarriersView& carriers,
    FlowCache& flow, double time)
{
    if (flowing_)
    {
        const FieldView stateModes = modes(0, state.width);
        const FieldView rateModes = modes(1, state.width);
        toModes(state, stateModes);
        toModes(rate, rateModes);
        addTransport(
            stateModes, rateModes, rateModes, carriers, flow,
            flow.flow().at(time), 1);
        toPoints(rateModes, rate);
    }
}

void GalerkinTransport::project(Envelopes& envelopes)
{
    if (flowing_)
    {
        toModes(envelopes.field(), modes(0, envelopes.width()));
        toPoints(modes(0, envelopes.width()), envelopes.field());
    }
}

void GalerkinTransport::damp(
    Envelopes& envelopes, const VectorsView& velocity,
    const Vec3& kappaIntegral, double dt)
{
    if (winding_.set(envelopes, kappaIntegral, dt))
    {
        const FieldView view = modes(0, envelopes.width());
        toModes(envelopes.field(), view);
        backend_.run(
            DampModes{
                view, nMonomials(points_.degree() - 1), nModes_, velocity,
                nCells_, points_.pointsPerCell(), winding_.view()},
            nCells_);
        toPoints(view, envelopes.field());
    }
}

VectorsView GalerkinTransport::velocity(FlowCache& flow, double time)
{
    const FlowBlend blend = flow.flow().at(time);
    if (!(blend == velocityBlend_))
    {
        velocityBlend_ = blend;
        const auto velocityOf = [](const Slot& slot)
        { return slot.velocity.view().data; };
        backend_.run(
            MixArrays{mix(flow, blend, velocityOf), velocity_.view().data},
            velocity_.nNumbers());
    }
    return velocity_.view();
}

} // namespace mri
