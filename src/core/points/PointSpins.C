// SPDX-License-Identifier: GPL-3.0-or-later

#include "PointSpins.H"

namespace mri
{

PointSpins::PointSpins(const Spins& ofBoxes, Index size, Backend& backend)
    : backend_(backend),
      size_(size),
      transmitInBoxes_(backend, ofBoxes.transmit.values),
      uniformTransmit_(ofBoxes.transmit.uniform),
      transmit_(backend, size)
{
    const PropertyStore store =
        [&](const Property& property, double (*convert)(double))
    {
        if (property.values.empty())
        {
            return PropertyView{nullptr, convert(property.uniform)};
        }
        std::vector<double> values = property.values;
        std::transform(values.begin(), values.end(), values.begin(), convert);
        varying_.push_back({{backend, values}, Buffer<double>(backend, size)});
        return PropertyView{varying_.back().atPoints.data(), 0};
    };
    view_.M0 = store(ofBoxes.M0, [](double M0) { return M0; });
    view_.store(ofBoxes, store);

    for (const auto& coil : ofBoxes.coils)
    {
        std::vector<double> real;
        std::vector<double> imaginary;
        for (const Complex& sensitivity : coil)
        {
            real.push_back(sensitivity.real());
            imaginary.push_back(sensitivity.imag());
        }
        coilParts_.emplace_back(backend, real);
        coilParts_.emplace_back(backend, imaginary);
    }
}

PointsView PointSpins::on(const Segment& segment) const
{
    const SegmentView path = segment.view();
    for (const auto& [inBoxes, atPoints] : varying_)
    {
        backend_.run(
            GatherValues{{inBoxes.data()}, path.cell, atPoints.data()}, size_);
    }
    PointsView view = view_;
    view.position = path.position;
    view.velocity = path.velocity;
    view.volume = path.volume;
    return view;
}

PointsView
PointSpins::inPulse(const Segment& segment, Index part, Index nParts) const
{
    PointsView view = on(segment);
    backend_.run(
        GatherValues{
            {transmitInBoxes_.data(), uniformTransmit_},
            segment.view().cell,
            transmit_.data(),
            {view.volume},
            part,
            nParts},
        size_);
    view.transmit = {transmit_.data()};
    return view;
}

void PointSpins::putCoils(const Segment& segment, double* coils) const
{
    for (const Buffer<double>& part : coilParts_)
    {
        backend_.run(
            GatherValues{{part.data()}, segment.view().cell, coils}, size_);
        coils += size_;
    }
}

} // namespace mri
