// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "mriConstants.H"
#include "phaseContrast.H"
#include "playShots.H"

namespace mri
{
std::vector<std::pair<std::string, std::vector<Vec3>>> namedEncodings()
{
    const Vec3 read{1, 0, 0};
    const Vec3 phase{0, 1, 0};
    const Vec3 slice{0, 0, 1};

    // Of the icosahedron's vertices, from the golden ratio
    const double a = std::sqrt(0.5 - std::sqrt(0.05));
    const double b = std::sqrt(1 - a * a);
    return {
        {"slice", {slice}},
        {"read", {read}},
        {"phase", {phase}},
        {"inPlane", {read, phase}},
        {"all", {read, phase, slice}},
        {"balanced", {{0.5, 0.5, -0.5}, {0.5, -0.5, 0.5}, {-0.5, 0.5, 0.5}}},
        {"icosahedral",
         {{a, b, 0},
          {a, -b, 0},
          {0, a, b},
          {0, a, -b},
          {b, 0, a},
          {-b, 0, a}}}};
}

std::vector<Vec3> directionsNamed(const std::string& encoding)
{
    for (const auto& [name, directions] : namedEncodings())
    {
        if (encoding == name)
        {
            return directions;
        }
    }
    return {};
}

Vec3 referenceNamed(const std::string& encoding)
{
    return encoding == "balanced" ? Vec3{-0.5, -0.5, -0.5} : Vec3{};
}

void addVencs(PhaseContrastSettings& settings, const std::vector<double>& vencs)
{
    std::vector<Vec3> repeated = settings.directions;
    if (!isZero(settings.reference))
    {
        repeated.insert(repeated.begin(), settings.reference);
    }
    for (const double venc : vencs)
    {
        for (const Vec3& direction : repeated)
        {
            settings.directions.push_back((settings.venc / venc) * direction);
        }
    }
}

FirstMoments firstMomentsOf(const PhaseContrastSettings& settings)
{
    if (settings.venc == 0)
    {
        return {std::nullopt};
    }

    // Adding zero turns a negative zero into a plain one
    FirstMoments moments{(-0.5 / settings.venc) * settings.reference + Vec3{}};
    for (const Vec3& direction : settings.directions)
    {
        moments.emplace_back((-0.5 / settings.venc) * direction + Vec3{});
    }
    return moments;
}

Sequence phaseContrast(const PhaseContrastSettings& settings)
{
    const std::vector<Shot> shots = cartesianShots(
        settings, settings.partitions, settings.sampling,
        firstMomentsOf(settings));
    GradientEcho echo(settings, shots);
    Sequence sequence = playShots(echo, settings, shots);
    sequence.hints.matrix = {
        settings.matrix[0], settings.matrix[1], settings.partitions};
    return sequence;
}

} // namespace mri
