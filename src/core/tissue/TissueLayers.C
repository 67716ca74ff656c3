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

//- Finds what a voxel of the grid holds
class VoxelSampler
{
    const Anatomy& anatomy_;
    const TissueGrid& grid_;
    std::vector<Anatomy::Part> atCentre_;
    std::vector<Anatomy::Part> atPoint_;

    void
    add(const std::vector<Anatomy::Part>& parts, const Vec3& place,
        double weight)
    {
        for (const Anatomy::Part& part : parts)
        {
            auto same = std::find_if(
                contents.begin(), contents.end(),
                [&](const auto& known) {
                    return known.first.type == part.type
                           && known.first.source == part.source;
                });
            if (same == contents.end())
            {
                same =
                    contents.insert(same, {{part.type, part.source, 0}, place});
            }
            same->first.M0 += weight * part.M0;
        }
    }

public:
    //- Each part with its mean M0, and a place where it is
    std::vector<std::pair<Anatomy::Part, Vec3>> contents;

    VoxelSampler(const Anatomy& anatomy, const TissueGrid& grid)
        : anatomy_(anatomy), grid_(grid)
    {
    }

    void sample(const Vec3& indices)
    {
        contents.clear();
        anatomy_.findParts(grid_.placeOf(indices), atCentre_);
        const auto isLikeCentre = [&](const Vec3& corner)
        {
            anatomy_.findParts(
                grid_.placeOf(indices + 0.98 * (corner - Vec3{0.5, 0.5, 0.5})),
                atPoint_);
            return atPoint_ == atCentre_;
        };
        if (std::all_of(
                cornersOfUnitCube.begin(), cornersOfUnitCube.end(),
                isLikeCentre))
        {
            add(atCentre_, grid_.placeOf(indices), 1);
            return;
        }

        // No two points of this lattice have the same place on any axis, so a
        // border along the axes is found to a 67th of the voxel
        constexpr int nPoints = 67;
        const auto offset = [](int n)
        { return (n % nPoints + 0.5) / nPoints - 0.5; };
        for (int n = 0; n < nPoints; ++n)
        {
            const Vec3 place = grid_.placeOf(
                indices + Vec3{offset(n), offset(14 * n), offset(24 * n)});
            anatomy_.findParts(place, atPoint_);
            add(atPoint_, place, 1.0 / nPoints);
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
            for (const auto& [part, place] : sampler.contents)
            {
                table.forEachKind(
                    part.type, anatomy.valuesAt(part.type, place),
                    [&, M0 = left * part.M0](Index kind, double share)
                    {
                        auto& voxels =
                            ofKind.try_emplace(kind, Sheet{layer, kind})
                                .first->second.voxels;
                        if (voxels.empty() || voxels.back().first != voxel)
                        {
                            voxels.emplace_back(voxel, 0);
                        }
                        voxels.back().second += static_cast<float>(share * M0);
                    });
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
