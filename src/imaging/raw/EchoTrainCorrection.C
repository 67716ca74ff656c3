// SPDX-License-Identifier: GPL-3.0-or-later

#include "EchoTrainCorrection.H"

#include "fourier.H"

namespace mri
{
namespace
{

//- Where each sample of a line lies in a transform that has k = 0 first
std::vector<Index>
placesOf(const ScanLayout& layout, const ScanLayout::Entry& entry)
{
    const Index size = layout.encoded.size[0];
    std::vector<Index> places(entry.acquisition.window().nSamples);
    for (Index sample = 0; sample < sizeOf(places); ++sample)
    {
        places[sample] = (layout.kSpace.indexOf(entry.acquisition.k(sample), 0)
                          - size / 2 + size)
                         % size;
    }
    return places;
}

std::vector<Complex>
profileOf(const Complex* values, const std::vector<Index>& places, Index size)
{
    std::vector<Complex> profile(size);
    for (std::size_t sample = 0; sample < places.size(); ++sample)
    {
        profile[places[sample]] = values[sample];
    }
    transformInPlace(profile, {size, 1, 1}, Towards::image);
    return profile;
}

//- From the centre, of a voxel in such a transform
Index offCentre(Index voxel, Index size)
{
    return voxel < size - size / 2 ? voxel : voxel - size;
}

} // namespace

void EchoTrainCorrection::Navigators::fit(Index size)
{
    std::vector<Complex> products(size);
    for (std::size_t n = 0; n < std::min(sums[0].size(), sums[1].size()); ++n)
    {
        products[n % size] += sums[1][n] * std::conj(sums[0][n]);
    }
    Complex turn;
    for (Index voxel = 0; voxel < size; ++voxel)
    {
        turn += products[(voxel + 1) % size] * std::conj(products[voxel]);
    }
    slope = std::arg(turn);
    Complex rest;
    for (Index voxel = 0; voxel < size; ++voxel)
    {
        rest +=
            products[voxel] * std::polar(1.0, -slope * offCentre(voxel, size));
    }
    constant = std::arg(rest);
}

void EchoTrainCorrection::pass(
    const ScanLayout::Entry& entry, std::vector<Complex>& values)
{
    if (!entry.onGrid
        || !(
            entry.correctsPhase
            || (entry.reversed && slices_.count(entry.counters.slice))))
    {
        return;
    }
    const Index size = layout_.encoded.size[0];
    const std::vector<Index> places = placesOf(layout_, entry);
    Navigators& latest = slices_[entry.counters.slice];
    if (entry.correctsPhase && latest.excited != entry.acquisition.excited)
    {
        latest = {entry.acquisition.excited, {}};
    }
    for (std::size_t coil = 0; coil * places.size() < values.size(); ++coil)
    {
        Complex* const line = &values[coil * places.size()];
        std::vector<Complex> profile = profileOf(line, places, size);
        if (entry.correctsPhase)
        {
            std::vector<Complex>& sum = latest.sums[entry.reversed];
            sum.resize(values.size() / places.size() * size);
            std::transform(
                profile.begin(), profile.end(), &sum[coil * size],
                &sum[coil * size], std::plus<>());
            continue;
        }
        for (Index voxel = 0; voxel < size; ++voxel)
        {
            profile[voxel] *= std::polar(
                1.0 / size,
                -latest.constant - latest.slope * offCentre(voxel, size));
        }
        transformInPlace(profile, {size, 1, 1}, Towards::kSpace);
        std::transform(
            places.begin(), places.end(), line,
            [&](Index place) { return profile[place]; });
    }

    // Off resonance, the phase also runs on from echo to echo. That cancels
    // between the mean of two and the one between them.
    if (entry.correctsPhase)
    {
        latest.fit(size);
    }
}

} // namespace mri
