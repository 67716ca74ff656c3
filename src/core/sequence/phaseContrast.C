// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "mriConstants.H"
#include "phaseContrast.H"
#include "playShots.H"

namespace mri
{
namespace
{

//- For one image: the sets of a line follow each other
std::vector<Shot> shotsOf(const PhaseContrastSettings& settings)
{
    std::vector<Shot> shots;
    for (const auto& [line, partition] :
         settings.sampling.lines({settings.matrix[1], settings.partitions}))
    {
        for (Index set = 0; set <= sizeOf(settings.directions); ++set)
        {
            Shot& shot = shots.emplace_back();
            shot.offset = {
                0,
                phaseEncoding(
                    line, settings.matrix[1], settings.fieldOfView[1]),
                phaseEncoding(
                    partition, settings.partitions, settings.sliceThickness)};
            shot.firstMoment =
                (-0.5 / settings.venc)
                    * (set ? settings.directions[set - 1] : settings.reference)
                + Vec3{};
            shot.counters.line = line;
            shot.counters.partition = partition;
            shot.counters.set = set;
        }
    }
    return shots;
}

} // namespace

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

Sequence phaseContrast(const PhaseContrastSettings& settings)
{
    const Index nSets = sizeOf(settings.directions) + 1;
    checkRepetitions(
        1.0 * settings.partitions * settings.matrix[1] * nSets
        + settings.dummies);
    const std::vector<Shot> shots = shotsOf(settings);
    GradientEcho echo(settings, shots);
    Sequence sequence = playShots(echo, settings, shots);
    sequence.hints.matrix = {
        settings.matrix[0], settings.matrix[1], settings.partitions};
    return sequence;
}

} // namespace mri
