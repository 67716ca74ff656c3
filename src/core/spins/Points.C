// SPDX-License-Identifier: GPL-3.0-or-later

#include "Points.H"
#include "mriConstants.H"

#include <algorithm>

namespace mri
{

Points::Points(
    const Mesh& mesh, const Spins& spins, Backend& backend,
    const Communicator& ranks)
    : size_(padded(mesh.nCells())), position_(backend, size_)
{
    const Index nCells = mesh.nCells();
    position_.assign([&](Index i)
                     { return i < nCells ? mesh.centre(i) : Vec3{}; });

    std::vector<double> values(size_);
    for (Index i = 0; i < nCells; ++i)
    {
        values[i] = mesh.volume(i);

        // With T2 above 2 T1, relaxation alone can lengthen M
        const double reach =
            std::sqrt(std::max(spins.T2[i] / (2 * spins.T1[i]), 1.0));
        largestM = std::max(
            {largestM, reach * std::abs(spins.M0[i]),
             spins.initial.empty() ? 0 : mag(spins.initial[i])});
        fastestRelaxation =
            std::max({fastestRelaxation, 1 / spins.T1[i], 1 / spins.T2[i]});
        largestOmega =
            std::max(largestOmega, twoPi * std::abs(spins.offResonance[i]));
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
    for (double* extreme :
         {&largestM, &fastestRelaxation, &largestOmega, &largestTransmit})
    {
        ranks.max(extreme, 1);
    }
    volume_ = Buffer<double>(backend, values);

    const auto store = [&](const Property& property,
                           double (*convert)(double)) -> PropertyView
    {
        if (property.values.empty())
        {
            return {nullptr, convert(property.uniform)};
        }
        std::transform(
            property.values.begin(), property.values.end(), values.begin(),
            convert);
        return {properties_.emplace_back(backend, values).data(), 0};
    };
    const auto same = [](double value) { return value; };
    const auto inverse = [](double time) { return 1 / time; };
    view_.position = position_.view();
    view_.volume = volume_.data();
    view_.M0 = store(spins.M0, same);
    view_.R1 = store(spins.T1, inverse);
    view_.R2 = store(spins.T2, inverse);
    view_.omega =
        store(spins.offResonance, [](double hertz) { return twoPi * hertz; });
    view_.transmit = store(spins.transmit, same);
}

} // namespace mri
