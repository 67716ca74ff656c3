// SPDX-License-Identifier: GPL-3.0-or-later

#include "PeakSpeed.H"

namespace mri
{

template<class Items, class Function>
static double medianOf(const Items& items, const Function& numberOf)
{
    std::vector<double> numbers(items.size());
    std::transform(items.begin(), items.end(), numbers.begin(), numberOf);
    const auto middle = numbers.begin() + sizeOf(numbers) / 2;
    std::nth_element(numbers.begin(), middle, numbers.end());
    return *middle;
}

void PeakSpeed::add(
    const VesselVoxels& vessel, const Image& image, const Weights& voxels)
{
    for (const auto& [voxel, weight] : voxels)
    {
        const auto [around, count] = vessel.meanAround(image, voxel);
        if (vessel.hold(voxel) && count > 1)
        {
            candidates_.push_back(
                {mag(around),
                 dot(image.velocity[voxel], around) / (mag(around) + 1e-300),
                 image.magnitude[voxel], count});
        }
    }
}

double PeakSpeed::estimate(double mostNoise) const
{
    if (candidates_.empty())
    {
        return NAN;
    }

    // The noise is found from the data, since parallel imaging changes it. The
    // curvature of a smooth profile adds alike to each difference, but in a
    // narrow vessel the profile itself would pass for noise.
    constexpr double sigmasPerMedian = 1.4826;
    const double curvature = medianOf(
        candidates_, [](const Candidate& c) { return c.own - c.around; });
    const double scatter = sigmasPerMedian
                           * medianOf(
                               candidates_,
                               [&](const Candidate& c)
                               {
                                   return std::abs(c.own - c.around - curvature)
                                          / std::sqrt(1 + 1.0 / c.nNeighbours);
                               });

    const double bright =
        medianOf(candidates_, [](const Candidate& c) { return c.magnitude; });
    const double sigma = std::min(scatter, mostNoise / (bright + 1e-300));

    const Candidate& best = *std::max_element(
        candidates_.begin(), candidates_.end(),
        [](const Candidate& a, const Candidate& b)
        { return a.around < b.around; });
    const double least = best.around - sigma / std::sqrt(best.nNeighbours);
    double sum = 0;
    double count = 0;
    double fastest = 0;
    for (const Candidate& candidate : candidates_)
    {
        sum += candidate.around >= least ? candidate.own : 0;
        count += candidate.around >= least ? 1 : 0;

        fastest = std::max(
            fastest, candidate.magnitude >= bright ? candidate.own : 0);
    }

    // A jet may be too narrow for its neighbours to point to it, so a bright
    // voxel that is five standard deviations above the mean is believed.
    return fastest - sum / count > 5 * sigma ? fastest : sum / count;
}

} // namespace mri
