// SPDX-License-Identifier: GPL-3.0-or-later

#include "Points.H"
#include "hostFormulas.H"

#include <algorithm>

namespace mri
{

SpinExtremes::SpinExtremes(
    const Mesh& mesh, const Spins& spins, const Communicator& ranks)
{
    const Index nCells = mesh.nCells();
    for (Index i = 0; i < nCells; ++i)
    {
        // With T2 above 2 T1, relaxation alone can lengthen M
        const double reach =
            std::sqrt(std::max(spins.T2[i] / (2 * spins.T1[i]), 1.0));
        largestM = std::max(
            {largestM, reach * std::abs(spins.M0[i]),
             spins.initial.empty() ? 0 : mag(spins.initial[i])});
        largestTransmit =
            std::max(largestTransmit, std::abs(spins.transmit[i]));
    }
    for (Index face = 0; spins.inflow && face < mesh.nFaces(); ++face)
    {
        if (mesh.face(face).neighbour == Mesh::boundary)
        {
            largestM = std::max(largestM, mag(spins.inflow(face)));
        }
    }
    measureRates(spins, nCells);
    for (double* extreme :
         {&largestM, &fastestRelaxation, &largestOmega, &largestTransmit,
          &largestDiffusivity, &largestR2prime})
    {
        ranks.max(extreme, 1);
    }
}

Points::Points(
    const Mesh& mesh, const Spins& spins, Backend& backend,
    const Communicator& ranks)
    : SpinExtremes(mesh, spins, ranks),
      size_(padded(mesh.nCells())),
      position_(backend, size_)
{
    const Index nCells = mesh.nCells();
    position_.assign([&](Index i)
                     { return i < nCells ? mesh.centre(i) : Vec3{}; });

    std::vector<double> values(size_);
    for (Index i = 0; i < nCells; ++i)
    {
        values[i] = mesh.volume(i);
    }
    volume_ = Buffer<double>(backend, values);

    const PropertyStore store = storeIn(properties_, backend, size_);
    const auto same = [](double value) { return value; };
    view_.position = position_.view();
    view_.volume = volume_.data();
    view_.M0 = store(spins.M0, same);
    view_.store(spins, store);
    view_.transmit = store(spins.transmit, same);
}

void SpinExtremes::measureRates(const Spins& spins, Index nCells)
{
    std::vector<std::vector<double>> arrays;
    Terms terms;
    terms.store(
        spins,
        [&](const Property& property, double (*convert)(double))
        {
            std::vector<double>& values = arrays.emplace_back(property.values);
            std::transform(
                values.begin(), values.end(), values.begin(), convert);
            return values.empty()
                       ? PropertyView{nullptr, convert(property.uniform)}
                       : PropertyView{values.data(), 0};
        });
    for (Index i = 0; i < nCells; ++i)
    {
        using onHost::Scalar;
        auto rates = onHost::ratesAt<Scalar>(terms, i);
        onHost::addAgent<Scalar>(terms, spins.agent.peak, rates);
        largestDiffusivity = std::max(
            largestDiffusivity, onHost::load<Scalar>(terms.diffusivity, i));
        largestR2prime =
            std::max(largestR2prime, onHost::load<Scalar>(terms.R2prime, i));
        fastestRelaxation =
            std::max({fastestRelaxation, rates.longitudinal, rates.transverse});
        largestOmega = std::max(largestOmega, std::abs(rates.frequency));
    }
}

} // namespace mri
