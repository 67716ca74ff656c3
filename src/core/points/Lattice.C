// SPDX-License-Identifier: GPL-3.0-or-later

#include "Lattice.H"

#include <numeric>

namespace mri
{

namespace
{

//- At the default of pointsPerVoxel: a small scan has no fewer points than
//  this, and a large one no more unless a voxel would have under a sixth of
//  its due
constexpr double fewestPoints = 8192;
constexpr double mostPoints = 8e4;

//- Bound the memory and the time of the set-up, whatever the sequence asks for
constexpr double pointLimit = 2e7;
constexpr double placeLimit = 5e8;
constexpr long mostCorrectedPlaces = 3e7;

constexpr int nHeights = 4096;

double fraction(double value)
{
    return value - std::floor(value);
}

} // namespace

Lattice::Lattice(
    const Domain& domain, const SignalZone& zone,
    const std::vector<Bounds>& cells, bool isForMesh)
    : axes_(zone.axes)
{
    const Communicator& ranks = domain.ranks;
    const std::vector<Index> inBox = tissueNumbers(domain);

    // Of the fluid and of the tissue, weighted by the density
    double volumes[2] = {0, 0};
    for (Index cell = 0; cell < sizeOf(cells); ++cell)
    {
        const Interval heights = cells[cell].heights();
        if (!cells[cell].empty() && heights.meets(zone.extent))
        {
            box.include(cells[cell].low);
            box.include(cells[cell].high);
            const Interval common{
                std::max(heights.low, zone.extent.low),
                std::min(heights.high, zone.extent.high)};
            volumes[inBox[cell] >= 0] +=
                domain.mesh.volume(cell)
                * zone.density((common.low + common.high) / 2) * common.length()
                / heights.length();
        }
    }
    ranks.sum(volumes, 2);
    for (double Vec3::*axis : {&Vec3::x, &Vec3::y, &Vec3::z})
    {
        box.low.*axis = -ranks.maxOf(-(box.low.*axis));
        box.high.*axis = ranks.maxOf(box.high.*axis);
    }
    const double volume = std::max(volumes[0], volumes[1]);
    if (volume == 0)
    {
        box = {};
        return;
    }
    box.low.z = std::max(box.low.z, zone.extent.low);
    box.high.z = std::min(box.high.z, zone.extent.high);
    const Vec3 size = box.size();
    weightedHeights_ = {0};
    for (int n = 0; n < nHeights; ++n)
    {
        const double step = size.z / nHeights;
        weightedHeights_.push_back(
            weightedHeights_.back()
            + step * zone.density(box.low.z + (n + 0.5) * step));
    }

    const Vec3 detail = zone.detailIn(size);
    const double nVoxels =
        volume * detail.x * detail.y * detail.z / (pi * pi * pi);
    const double usual = Numerics().pointsPerVoxel;
    const double nPoints = std::min(
        pointLimit,
        domain.numerics.pointsPerVoxel / usual
            * std::max(
                std::clamp(usual * nVoxels, fewestPoints, mostPoints),
                usual * nVoxels / 6));

    // The offset keeps round numbers away from a border that rounding would
    // decide
    const double boxVolume = size.x * size.y * weightedHeights_.back();
    voxels_ = (1 / pi)
              * Vec3{
                  size.x * detail.x, size.y * detail.y,
                  weightedHeights_.back() * detail.z};
    spread(static_cast<long>(
        std::min(nPoints * boxVolume / volume, placeLimit) + 1.318));
    isCorrected = !isForMesh && nPlaces <= mostCorrectedPlaces;
    if (!isForMesh && ranks.size() > 1)
    {
        countPoints(domain, cells);
    }

    // Other carriers than the samples' own are taken as far as both the cells
    // and the points resolve them. The rest would cancel, but for noise. On
    // particles the flow also winds each state, which nothing damps. That needs
    // the upper half of the points' band, or it would alias.
    const double share = isForMesh ? 1 : 0.5;
    band = cmptMax(
        1.05 * zone.detail,
        cmptMin(zone.cellBand, share * std::cbrt(nPoints / nVoxels) * detail));
}

//- A lattice mistakes a wave for a constant if it has i and j turns across the
//  box and N (i alpha + j beta) along it, modulo N. Of some generic pairs, take
//  the one whose such waves are finest, and so weakest in any object.
void Lattice::spread(long count)
{
    nPlaces = count;
    const auto N = static_cast<double>(nPlaces);
    const Vec3& voxels = voxels_;
    const double acrossVoxel = std::cbrt(N / (voxels.x * voxels.y * voxels.z));
    distance = (1 / acrossVoxel)
               * Vec3{
                   box.size().x / voxels.x, box.size().y / voxels.y,
                   weightedHeights_.back() / voxels.z};

    const double reach = 2 * acrossVoxel;
    const auto mostI =
        static_cast<int>(std::min(reach * voxels.x, 600.0) + 1.318);
    const auto mostJ =
        static_cast<int>(std::min(reach * voxels.y, 600.0) + 1.318);
    double best = unlimited;
    for (int trial = 1; trial <= 64; ++trial)
    {
        const double alpha = fraction(trial * 0.7548776662466927);
        const double beta = fraction(trial * 0.5698402909980532);
        double aliasing = 0;
        for (int i = 0; i <= mostI; ++i)
        {
            for (int j = i ? -mostJ : 1; j <= mostJ; ++j)
            {
                // A slice's profile is smooth, so waves along it count less
                const double turns = i * alpha + j * beta;
                const Vec3 wave{
                    i / voxels.x, j / voxels.y,
                    1.5 * N * (fraction(turns + 0.5) - 0.5) / voxels.z};
                aliasing += 1 / (dot(wave, wave) * dot(wave, wave));
            }
        }
        if (aliasing < best)
        {
            best = aliasing;
            alpha_ = alpha;
            beta_ = beta;
        }
    }
}

void Lattice::countPoints(
    const Domain& domain, const std::vector<Bounds>& cells)
{
    // A layer has as many points as its cross-section has fluid
    constexpr Index nLayers = 1024;
    std::vector<double> middles;
    middles.reserve(nLayers);
    for (Index layer = 0; layer < nLayers; ++layer)
    {
        middles.push_back(
            (*this)[nPlaces * (2L * layer + 1) / (2L * nLayers)].position.z);
    }
    pointsBelow_.assign(nLayers + 1, 0);
    for (Index cell = 0; cell < sizeOf(cells); ++cell)
    {
        const Interval heights = cells[cell].heights();
        for (auto middle =
                 std::lower_bound(middles.begin(), middles.end(), heights.low);
             middle != middles.end() && *middle < heights.high; ++middle)
        {
            pointsBelow_[middle - middles.begin() + 1] +=
                domain.mesh.volume(cell) / heights.length();
        }
    }
    domain.ranks.sum(pointsBelow_.data(), sizeOf(pointsBelow_));
    std::partial_sum(
        pointsBelow_.begin(), pointsBelow_.end(), pointsBelow_.begin());
}

long Lattice::firstOf(int rank, int nRanks) const
{
    if (pointsBelow_.empty() || rank == nRanks)
    {
        return nPlaces * rank / nRanks;
    }
    const auto layer = std::lower_bound(
        pointsBelow_.begin(), pointsBelow_.end(),
        pointsBelow_.back() * rank / nRanks);
    return nPlaces * (layer - pointsBelow_.begin())
           / (sizeOf(pointsBelow_) - 1);
}

Lattice::Place Lattice::operator[](long n) const
{
    // A little off the middle, so that no place lies exactly in a face
    const double number = static_cast<double>(n) + 0.500318;
    const double spacing =
        weightedHeights_.back() / static_cast<double>(nPlaces);
    const auto above = std::upper_bound(
        weightedHeights_.begin() + 1, weightedHeights_.end() - 1,
        number * spacing);
    const double rise = above[0] - above[-1];
    const double layer = static_cast<double>(above - weightedHeights_.begin())
                         - (*above - number * spacing) / rise;
    const Vec3 size = box.size();
    return {
        box.low
            + Vec3{size.x * fraction(number * alpha_), size.y * fraction(number * beta_), size.z * layer / nHeights},
        size.x * size.y * size.z / nHeights * spacing / rise};
}

} // namespace mri
