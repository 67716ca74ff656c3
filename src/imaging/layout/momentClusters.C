// SPDX-License-Identifier: GPL-3.0-or-later

#include "momentClusters.H"

#include "eigenTypes.H"

#include <Eigen/Cholesky>

#include <algorithm>
#include <map>

namespace mri
{
namespace
{

constexpr Index nTraits = 7;
constexpr Index mostSets = 64;

//- The position of a value in a list, to which it is added if none is near
int placeIn(std::vector<Vec3>& list, const Vec3& value, double tolerance)
{
    const auto found = std::find_if(
        list.begin(), list.end(),
        [&](const Vec3& other) { return mag(other - value) < tolerance; });
    const auto place = static_cast<int>(found - list.begin());
    if (found == list.end())
    {
        list.push_back(value);
    }
    return place;
}

Index countSets(const std::vector<ShotMoment>& shots)
{
    int last = 0;
    for (const ShotMoment& shot : shots)
    {
        last = std::max(last, shot.set);
    }
    return last + 1;
}

//- Set the shots' sets by some values of theirs; false if that makes too many
bool cluster(
    std::vector<ShotMoment>& shots, const std::vector<Vec3>& values,
    double tolerance)
{
    std::vector<Vec3> centres;
    for (std::size_t n = 0; n < shots.size() && sizeOf(centres) <= mostSets;
         ++n)
    {
        shots[n].set = placeIn(centres, values[n], tolerance);
    }
    return sizeOf(centres) <= mostSets;
}

//- The moments by least squares, as linear in the traits plus a constant for
//  each set
class MomentFit
{
    //- Rows for the traits, a common constant, and the sets
    Eigen::MatrixX3d terms_;

public:
    explicit MomentFit(const std::vector<ShotMoment>& shots)
    {
        const Index size = nTraits + 1 + countSets(shots);
        Eigen::MatrixXd normal = Eigen::MatrixXd::Zero(size, size);
        Eigen::MatrixX3d right = Eigen::MatrixX3d::Zero(size, 3);
        for (const ShotMoment& shot : shots)
        {
            Eigen::VectorXd row =
                Eigen::VectorXd::Unit(size, nTraits + 1 + shot.set);
            std::copy(shot.traits.begin(), shot.traits.end(), row.data());
            row[nTraits] = 1;
            normal += row * row.transpose();
            right += row * toEigen(shot.moment).transpose();
        }

        // What a trait can explain, such as the sign of a half pulse, is no
        // encoding
        normal.diagonal().head(nTraits + 1).array() += 1e-9 * sizeOf(shots);
        normal.diagonal().tail(size - nTraits - 1).array() +=
            1e-5 * sizeOf(shots) / size;
        terms_ = normal.ldlt().solve(right);
    }

    Vec3 ofSet(int set) const
    {
        return toVec3(Eigen::Vector3d(terms_.row(nTraits + 1 + set)));
    }

    //- A shot's moment less that of its traits
    Vec3 encodingOf(const ShotMoment& shot) const
    {
        const Eigen::Map<const Eigen::Matrix<double, nTraits, 1>> traits(
            shot.traits.data());
        return shot.moment
               - toVec3(Eigen::Vector3d(
                   terms_.topRows(nTraits).transpose() * traits
                   + terms_.row(nTraits).transpose()));
    }

    double worstMiss(const std::vector<ShotMoment>& shots) const
    {
        double worst = 0;
        for (const ShotMoment& shot : shots)
        {
            worst = std::max(worst, mag(encodingOf(shot) - ofSet(shot.set)));
        }
        return worst;
    }
};

//- For each path, its distinct moments
std::map<Index, std::vector<Vec3>>
momentsByPath(const std::vector<ShotMoment>& shots)
{
    std::map<Index, std::vector<Vec3>> byPath;
    for (const ShotMoment& shot : shots)
    {
        placeIn(byPath[shot.path], shot.moment, smallestMomentStep);
    }
    return byPath;
}

//- If every path is played in every set, their mean cancels whatever the
//  imaging gradients add
bool clusterWithinPaths(std::vector<ShotMoment>& shots)
{
    const std::map<Index, std::vector<Vec3>> byPath = momentsByPath(shots);
    const std::vector<Vec3>& first = byPath.begin()->second;
    if (first.size() < 2
        || std::any_of(
            byPath.begin(), byPath.end(),
            [&](const auto& item)
            { return item.second.size() != first.size(); }))
    {
        return false;
    }
    double nearest = mag(first[1] - first[0]);
    for (std::size_t i = 0; i < first.size(); ++i)
    {
        for (std::size_t j = 0; j < i; ++j)
        {
            nearest = std::min(nearest, mag(first[i] - first[j]));
        }
    }
    std::vector<Vec3> encodings;
    for (const ShotMoment& shot : shots)
    {
        Vec3& encoding = encodings.emplace_back(shot.moment);
        for (const Vec3& moment : byPath.at(shot.path))
        {
            encoding += (-1.0 / sizeOf(first)) * moment;
        }
    }
    return cluster(shots, encodings, 0.05 * nearest + smallestMomentStep / 2)
           && countSets(shots) == sizeOf(first);
}

//- Few shots to a set would fit any moments
bool setsAreFull(const std::vector<ShotMoment>& shots)
{
    std::vector<Index> counts(countSets(shots));
    for (const ShotMoment& shot : shots)
    {
        ++counts[shot.set];
    }
    return *std::min_element(counts.begin(), counts.end())
           >= std::max(4, sizeOf(shots) / sizeOf(counts) / 8);
}

void joinSets(std::vector<ShotMoment>& shots)
{
    for (ShotMoment& shot : shots)
    {
        shot.set = 0;
    }
}

} // namespace

bool findSets(std::vector<ShotMoment>& shots)
{
    if (clusterWithinPaths(shots))
    {
        return true;
    }

    // Otherwise the imaging gradients' share is fitted. Each finer split of the
    // moments improves that fit for the next.
    joinSets(shots);
    MomentFit fit(shots);
    const double spread = fit.worstMiss(shots);
    const double tolerance = smallestMomentStep + 0.02 * spread;
    std::vector<Vec3> encodings(shots.size());
    const auto split = [&](double apart)
    {
        std::transform(
            shots.begin(), shots.end(), encodings.begin(),
            [&](const ShotMoment& shot) { return fit.encodingOf(shot); });
        return cluster(shots, encodings, apart);
    };
    for (int pass = 0;
         pass < 8 && fit.worstMiss(shots) > tolerance
         && split(std::max(spread * std::pow(0.65, pass), 2 * tolerance));
         ++pass)
    {
        fit = MomentFit(shots);
        if (fit.worstMiss(shots) <= tolerance && split(2.5 * tolerance)
            && setsAreFull(shots))
        {
            return true;
        }
    }
    joinSets(shots);

    // Less than this would be a venc above 5 m/s
    return spread < 0.05;
}

bool setsAreDistinct(const std::vector<ShotMoment>& shots)
{
    std::map<std::pair<Index, int>, Vec3> known;
    return std::all_of(
        shots.begin(), shots.end(),
        [&](const ShotMoment& shot)
        {
            return mag(known.try_emplace({shot.path, shot.set}, shot.moment)
                           .first->second
                       - shot.moment)
                   < 5 * smallestMomentStep;
        });
}

std::vector<Vec3> stepsOfSets(const std::vector<ShotMoment>& shots)
{
    std::map<Index, Vec3> references;
    for (const ShotMoment& shot : shots)
    {
        if (shot.set == 0)
        {
            references[shot.path] = shot.moment;
        }
    }
    std::vector<Vec3> steps(countSets(shots));
    std::vector<double> counts(steps.size());
    for (const ShotMoment& shot : shots)
    {
        if (const auto reference = references.find(shot.path);
            reference != references.end())
        {
            steps[shot.set] +=
                (1 / ++counts[shot.set])
                * (shot.moment - reference->second - steps[shot.set]);
        }
    }

    std::optional<MomentFit> fit;
    for (int set = 0; set < sizeOf(steps); ++set)
    {
        if (counts[set] == 0)
        {
            fit = fit ? fit : MomentFit(shots);
            steps[set] = fit->ofSet(set) - fit->ofSet(0);
        }
        steps[set] = mag(steps[set]) < smallestMomentStep ? Vec3{} : steps[set];
    }
    return steps;
}

} // namespace mri
