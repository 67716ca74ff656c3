// SPDX-License-Identifier: GPL-3.0-or-later

#include "readNumerics.H"

#include "ReferenceFrame.H"

namespace Foam
{
namespace
{

//- An enumeration from the names of its values, of which the first is default
template<class Enum, std::size_t N>
Enum readEnum(
    const checkedDict& dict, const word& key, const char* const (&names)[N])
{
    checkedDict::choices<Enum> options;
    options.reserve(N);
    for (const char* name : names)
    {
        options.emplace_back(name, static_cast<Enum>(options.size()));
    }
    return dict.optionalChoice(key, options);
}

void readSchemes(const checkedDict& dict, mri::Numerics& numerics)
{
    numerics.scheme = readEnum<mri::Scheme>(dict, "scheme", mri::schemeNames);
    numerics.timeScheme =
        readEnum<mri::TimeScheme>(dict, "timeScheme", mri::timeSchemeNames);

    const auto onlyIf =
        [&](bool applies, const checkedDict::keyList& keys, const char* needed)
    {
        for (const std::string& key : keys)
        {
            if (!applies && dict.found(key))
            {
                dict.fail(
                    key,
                    mri::text(
                        "has no meaning with scheme ", nameOf(numerics.scheme),
                        " and timeScheme ", nameOf(numerics.timeScheme),
                        ". Remove it, or use ", needed));
            }
        }
    };
    const bool galerkin = numerics.hasModes();
    onlyIf(galerkin, {"degree", "penalty"}, "scheme dG");
    onlyIf(
        numerics.controlsSteps(), {"relTol", "absTol"},
        "timeScheme RK32 or RK54");
    numerics.precision =
        readEnum<mri::Precision>(dict, "precision", mri::precisionNames);
    onlyIf(
        numerics.precision == mri::Precision::full || numerics.storesSingle(),
        {"precision"},
        "scheme upwind or linearUpwind with timeScheme Strang or Lie");
    onlyIf(
        numerics.followsPaths(), {"particlesPerVoxel", "gridSize"},
        "scheme paths");
    onlyIf(
        !galerkin && !numerics.coupled(), {"maxHalvings"},
        "scheme upwind or linearUpwind with timeScheme Strang or Lie");

    if (dict.number("degree", anyNumber, 1) == 0)
    {
        dict.fail("degree", "must be 1 or 2; for degree 0 use scheme upwind");
    }
    numerics.degree = dict.count("degree", 1, 2, numerics.degree);
    numerics.penalty = dict.number("penalty", {0, 1}, numerics.penalty);
    numerics.relTol = dict.number("relTol", {0, 0.1}, numerics.relTol);
    numerics.absTol = dict.number("absTol", {1e-14, 0.1}, numerics.absTol);
    numerics.maxHalvings =
        dict.count("maxHalvings", 0, 7, numerics.maxHalvings);
}

void readPaths(const checkedDict& dict, mri::Numerics& numerics)
{
    for (const auto& [key, suits, needed] :
         {std::tuple{"timeScheme", !numerics.coupled(), "Strang"},
          {"frame", !frameOf(numerics.frame).obstacleToPoints(), "moving"},
          {"echo", numerics.echo == mri::EchoOn::points, "points"}})
    {
        if (numerics.followsPaths() && !suits)
        {
            dict.fail(
                key, mri::text(
                         "does not go with scheme paths. Set it to ", needed,
                         ", or use scheme linearUpwind"));
        }
    }
    numerics.particlesPerVoxel = dict.number(
        "particlesPerVoxel", {1, mri::Numerics::mostPerVoxel},
        numerics.particlesPerVoxel);
    numerics.gridSize = dict.number("gridSize", {1e-7, 0.1}, numerics.gridSize);
    numerics.checksHistory = dict.flag("checkHistory", true);
}

} // namespace

mri::Numerics readNumerics(const checkedDict& dict)
{
    dict.allow({"scheme",         "degree",
                "penalty",        "timeScheme",
                "relTol",         "absTol",
                "frame",          "backend",
                "maxCo",          "maxHalvings",
                "maxStates",      "stateTolerance",
                "mergePhase",     "foldWarning",
                "shearDamping",   "echo",
                "pointsPerVoxel", "pointsPerBatch",
                "boxSize",        "history",
                "precision",      "particlesPerVoxel",
                "gridSize",       "checkHistory"});

    mri::Numerics numerics;
    readSchemes(dict, numerics);
    numerics.frame = readEnum<mri::Frame>(dict, "frame", mri::frameNames);
    numerics.echo = readEnum<mri::EchoOn>(dict, "echo", mri::echoNames);
    for (const char* key : {"pointsPerVoxel", "pointsPerBatch", "boxSize"})
    {
        if (numerics.echo != mri::EchoOn::points && dict.found(key))
        {
            dict.fail(
                key, "has no meaning with echo cells. Remove it, or use echo "
                     "points");
        }
    }
    readPaths(dict, numerics);
    numerics.boxSize = dict.number("boxSize", {1e-7, 0.1}, numerics.boxSize);
    numerics.pointsPerBatch =
        dict.count("pointsPerBatch", 256, 20'000'000, numerics.pointsPerBatch);
    numerics.pointsPerVoxel = dict.number(
        "pointsPerVoxel", {1, mri::Numerics::mostPerVoxel},
        numerics.pointsPerVoxel);
    numerics.history =
        readEnum<mri::HistoryPlay>(dict, "history", mri::historyNames);
    numerics.maxCo = dict.number("maxCo", {1e-6, 1}, numerics.maxCo);
    numerics.maxStates = dict.count(
        "maxStates", 1, mri::Numerics::mostStates, numerics.maxStates);
    numerics.stateTolerance =
        dict.number("stateTolerance", {0, 1}, numerics.stateTolerance);
    numerics.mergePhase =
        dict.number("mergePhase", {0, 3}, numerics.mergePhase);
    numerics.foldWarning =
        dict.number("foldWarning", {0, 1}, numerics.foldWarning);
    numerics.shearDamping =
        dict.number("shearDamping", {0, 10}, numerics.shearDamping);
    return numerics;
}

} // namespace Foam
