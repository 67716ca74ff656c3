// SPDX-License-Identifier: GPL-3.0-or-later

#include "TissueLayers.H"

#include "Error.H"
#include "ProgressLog.H"

#include <map>

namespace mri
{
namespace
{

//- Finds the kinds between which some values lie, and makes them as needed
class KindTable
{
    //- The steps of one of the values
    struct Scale
    {
        double TissueValues::*member;
        double step;
        bool isLogarithmic;
        bool isInterpolated;
    };

    using Key = std::array<long, 7>;

    const Anatomy& anatomy_;
    const std::array<Scale, 6> scales_;
    std::vector<TissueValues>& kinds_;
    std::map<Key, Index> known_;

    bool varies(Index type, const Scale& scale) const
    {
        const auto& maps = anatomy_.types[type].maps;
        return (scale.member == &TissueValues::offResonance
                && anatomy_.offResonance)
               || (scale.member == &TissueValues::transmit && anatomy_.transmit)
               || std::any_of(
                   maps.begin(), maps.end(),
                   [&](const auto& map) { return map.first == scale.member; });
    }

    Index kindOf(const Key& key, const TissueValues& values)
    {
        const auto [found, isNew] = known_.try_emplace(key, sizeOf(kinds_));
        if (isNew)
        {
            kinds_.push_back(values);
        }
        constexpr Index mostKinds = 20'000;
        if (sizeOf(kinds_) > mostKinds)
        {
            throw Error(
                "the maps hold more than ", mostKinds,
                " combinations of relaxation, off-resonance and B1 that this "
                "scan tells apart. Smooth them, or give numbers in place of "
                "some");
        }
        return found->second;
    }

public:
    //- Interpolation over these steps errs by at most about a percent
    KindTable(
        const Anatomy& anatomy, double frequencyStep,
        std::vector<TissueValues>& kinds)
        : anatomy_(anatomy),
          scales_{
              {{&TissueValues::R1, 0.25, true, true},
               {&TissueValues::R2, 0.25, true, true},
               {&TissueValues::R2prime, 0.1, true, false},
               {&TissueValues::diffusivity, 0.1, true, false},
               {&TissueValues::offResonance, frequencyStep, false, true},
               {&TissueValues::transmit, 0.1, false, true}}},
          kinds_(kinds)
    {
    }

    //- Call visit(kind, share) for those that make up a type's values
    template<class Visitor>
    void
    forEachKind(Index type, const TissueValues& values, const Visitor& visit)
    {
        // A rate that is zero, or nearly, has this logarithm
        constexpr double least = 1e-20;
        Key below{};
        below.back() = type;
        std::array<double, 6> shares{};
        std::array<bool, 6> isStepped{};
        unsigned between = 0;
        for (std::size_t n = 0; n < scales_.size(); ++n)
        {
            const Scale& scale = scales_[n];
            isStepped[n] = varies(type, scale);
            if (isStepped[n])
            {
                const double value = values.*scale.member;
                const double steps =
                    (scale.isLogarithmic ? std::log(value + least) : value)
                    / scale.step;
                below[n] = std::lround(
                    scale.isInterpolated ? std::floor(steps + 1e-3) : steps);
                shares[n] = steps - static_cast<double>(below[n]);
                between |=
                    scale.isInterpolated && shares[n] > 1e-3 ? 1U << n : 0;
            }
        }

        // Each subset of the values that lie between two steps takes the upper
        // ones
        for (unsigned upper = between;; upper = (upper - 1) & between)
        {
            Key key = below;
            TissueValues atSteps = values;
            double share = 1;
            for (std::size_t n = 0; n < scales_.size(); ++n)
            {
                const bool isUpper = (upper >> n & 1U) != 0;
                key[n] += isUpper;
                share *= isUpper                    ? shares[n]
                         : (between >> n & 1U) != 0 ? 1 - shares[n]
                                                    : 1;
                if (isStepped[n])
                {
                    const double value =
                        static_cast<double>(key[n]) * scales_[n].step;
                    atSteps.*scales_[n].member =
                        scales_[n].isLogarithmic ? std::exp(value) : value;
                }
            }
            visit(kindOf(key, atSteps), share);
            if (upper == 0)
            {
                return;
            }
        }
    }
};

//- Finds how much of each type a voxel of the grid holds
class VoxelSampler
{
    const Anatomy& anatomy_;
    const TissueGrid& grid_;
    std::vector<double> atPoint_;
    std::vector<double> densest_;

    void look(const Vec3& place)
    {
        std::fill(atPoint_.begin(), atPoint_.end(), 0);
        anatomy_.addDensities(place, 1, atPoint_.data());
    }

public:
    //- For each type: its mean M0, and where in the voxel it is densest
    std::vector<double> densities;
    std::vector<Vec3> places;

    VoxelSampler(const Anatomy& anatomy, const TissueGrid& grid)
        : anatomy_(anatomy),
          grid_(grid),
          atPoint_(anatomy.types.size()),
          places(anatomy.types.size())
    {
    }

    void sample(const Vec3& indices)
    {
        const Vec3 centre = grid_.placeOf(indices);
        look(centre);
        densest_ = densities = atPoint_;
        std::fill(places.begin(), places.end(), centre);
        const auto isLikeCentre = [&](const Vec3& corner)
        {
            look(
                grid_.placeOf(indices + 0.98 * (corner - Vec3{0.5, 0.5, 0.5})));
            return atPoint_ == densities;
        };
        if (std::all_of(
                cornersOfUnitCube.begin(), cornersOfUnitCube.end(),
                isLikeCentre))
        {
            return;
        }

        // No two points of this lattice have the same place on any axis, so a
        // border along the axes is found to a 67th of the voxel
        constexpr int nPoints = 67;
        const auto offset = [](int n)
        { return (n % nPoints + 0.5) / nPoints - 0.5; };
        std::fill(densities.begin(), densities.end(), 0);
        for (int n = 0; n < nPoints; ++n)
        {
            const Vec3 place = grid_.placeOf(
                indices + Vec3{offset(n), offset(14 * n), offset(24 * n)});
            look(place);
            for (std::size_t type = 0; type < atPoint_.size(); ++type)
            {
                densities[type] += atPoint_[type] / nPoints;
                places[type] =
                    atPoint_[type] > densest_[type] ? place : places[type];
                densest_[type] = std::max(densest_[type], atPoint_[type]);
            }
        }
    }
};

} // namespace

TissueLayers::TissueLayers(
    const Anatomy& anatomy, const TissueGrid& grid, const FluidShares& fluid,
    double frequencyStep)
{
    const Phase phase("Sampling the tissue's maps");
    const std::vector<std::pair<std::size_t, float>> inFluid = fluid(grid);
    auto nextInFluid = inFluid.begin();
    KindTable table(anatomy, frequencyStep, kinds);
    VoxelSampler sampler(anatomy, grid);
    std::size_t number = 0;
    for (Index layer = 0; layer < grid.axes[2].count; ++layer)
    {
        phase.reach(1.0 * layer / grid.axes[2].count);
        std::map<Index, Sheet> ofKind;
        for (Index voxel = 0; voxel < grid.nInLayer(); ++voxel, ++number)
        {
            const bool holdsFluid =
                nextInFluid != inFluid.end() && nextInFluid->first == number;
            const double left = 1 - (holdsFluid ? (nextInFluid++)->second : 0);
            const Index row = voxel / grid.axes[0].count;
            sampler.sample(
                {1.0 * (voxel % grid.axes[0].count), 1.0 * row, 1.0 * layer});
            for (Index type = 0; type < sizeOf(anatomy.types); ++type)
            {
                const double M0 = left * sampler.densities[type];
                if (M0 != 0)
                {
                    table.forEachKind(
                        type, anatomy.valuesAt(type, sampler.places[type]),
                        [&](Index kind, double share)
                        {
                            ofKind.try_emplace(kind, Sheet{layer, kind})
                                .first->second.voxels.emplace_back(
                                    voxel, share * M0);
                        });
                }
            }
        }
        for (auto& [kind, sheet] : ofKind)
        {
            sheet.voxels.shrink_to_fit();
            sheets.push_back(std::move(sheet));
        }
    }
}

Fingerprint TissueLayers::fingerprint() const
{
    Fingerprint print;
    for (const Sheet& sheet : sheets)
    {
        const TissueValues& kind = kinds[sheet.kind];
        print.add({kind.R1, kind.R2, kind.R2prime});
        print.add({1e9 * kind.diffusivity, kind.offResonance, kind.transmit});
        double moment = 0;
        for (const auto& [voxel, M0] : sheet.voxels)
        {
            moment += 1.0 * voxel * M0;
        }
        print.add(std::log1p(std::abs(moment)));
    }
    return print;
}

} // namespace mri
