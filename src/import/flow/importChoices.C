// SPDX-License-Identifier: GPL-3.0-or-later

#include "importChoices.H"

#include "Findings.H"

#include <map>
#include <regex>
#include <set>

namespace mri
{
namespace
{

template<class Test>
std::vector<ArrayName>
arraysWhere(const std::vector<ArrayName>& arrays, const Test& passes)
{
    std::vector<ArrayName> some;
    std::copy_if(
        arrays.begin(), arrays.end(), std::back_inserter(some), passes);
    return some;
}

std::set<std::string> namesOf(const std::vector<ArrayName>& arrays)
{
    std::set<std::string> names;
    for (const ArrayName& array : arrays)
    {
        names.insert(array.name);
    }
    return names;
}

bool isNamed(const std::string& name, const char* pattern)
{
    return std::regex_search(plainName(name), std::regex(pattern));
}

void putPreferredFirst(
    std::vector<ArrayName>& arrays, const ImportOptions& options)
{
    std::stable_partition(
        arrays.begin(), arrays.end(),
        [&](const ArrayName& array)
        { return array.isOnPoints == options.prefersPoints; });
}

} // namespace

ArrayName chooseVelocity(
    const std::vector<ArrayName>& arrays, const ImportOptions& options)
{
    const std::vector<ArrayName> vectors = arraysWhere(
        arrays, [](const ArrayName& array)
        { return array.nComponents == 2 || array.nComponents == 3; });
    const std::vector<ArrayName> possible = arraysWhere(
        vectors,
        [](const ArrayName& array)
        {
            return !isNamed(
                array.name, "displacement|vortic|wss|shear|traction|normal|"
                            "acceler|deriv|grad|force|mesh|coord");
        });
    const std::vector<ArrayName> likely = arraysWhere(
        possible, [](const ArrayName& array)
        { return isNamed(array.name, "^u|vel|^v$"); });
    std::vector<ArrayName> chosen =
        options.velocity ? arraysWhere(
            vectors, [&](const ArrayName& array)
            { return array.name == *options.velocity; })
        : likely.empty() ? possible
                         : likely;
    if (namesOf(chosen).size() != 1)
    {
        throw Error(
            "",
            options.velocity ? "it has no vectors named " + *options.velocity
            : chosen.empty() ? "no array seems to be the velocity"
                             : "several arrays could be the velocity",
            ". Give one of these as -velocity: ", joined(namesOf(vectors)));
    }
    putPreferredFirst(chosen, options);
    if (options.prefersPoints && !chosen.front().isOnPoints)
    {
        throw Error(
            "-onPoints is given, but ", chosen.front().name,
            " is only on its cells");
    }
    return chosen.front();
}

double chooseTimeScale(const SolverResult& result, const ImportOptions& options)
{
    const std::vector<double>& times = result.times;
    if (options.timeScale || times.size() == 1)
    {
        return options.timeScale.value_or(1);
    }

    // No flow of blood is stored with a second between its snapshots
    const double gap = (times.back() - times.front()) / (sizeOf(times) - 1);
    if (result.countsSteps || gap >= 1)
    {
        throw Error(
            "its ", times.size(), " results, from ", times.front(), " to ",
            times.back(),
            result.countsSteps
                ? ", are numbered by steps of unknown length. Give the seconds "
                  "in a step as -timeScale"
                : ", may be in seconds (-timeScale 1), in milliseconds "
                  "(-timeScale 1e-3) or in steps (-timeScale with the seconds "
                  "in a step). Give one of these",
            ", or -latest for the last result alone");
    }
    return 1;
}

std::vector<Index> chooseFluid(
    const ResultStep& step, const ArrayName& velocity,
    const std::vector<double>& peakSpeeds, const ImportOptions& options,
    ImportedCase& log)
{
    const std::vector<int> dimensions = step.dimensions();
    const int highest =
        dimensions.empty()
            ? 0
            : *std::max_element(dimensions.begin(), dimensions.end());
    if (highest < 2)
    {
        throw Error("it has no cells with an area or a volume");
    }
    const auto domainArray = findArray(
        arraysWhere(
            step.arrays(),
            [](const ArrayName& array) { return !array.isOnPoints; }),
        "domainid|modelregionid");
    const std::vector<Vec3> ids =
        domainArray ? step.values(*domainArray) : std::vector<Vec3>();

    struct Domain
    {
        std::vector<Index> cells;
        double speed = -1;
    };

    std::map<std::pair<std::string, double>, Domain> domains;
    double fastest = 0;
    for (Index cell = 0; cell < step.nCells(); ++cell)
    {
        if (dimensions[cell] == highest)
        {
            Domain& domain = domains[{
                step.partNameOf(cell),
                domainArray && isKnown(ids[cell]) ? ids[cell].x : -1}];
            domain.cells.push_back(cell);
            domain.speed = std::max(
                domain.speed,
                peakSpeeds
                    [velocity.isOnPoints ? step.firstPointOf(cell)
                                               + step.cell(cell).GetPointId(0)
                                         : cell]);
            fastest = std::max(fastest, domain.speed);
        }
    }

    std::vector<Index> fluid;
    for (const auto& [key, domain] : domains)
    {
        const bool seemsSolid =
            domains.size() > 1
            && (domain.speed < 0.1 * fastest || isNamed(key.first, "solid"));
        if (seemsSolid && !options.keepsAllParts)
        {
            log.tell(text(
                "Warning: ",
                key.second < 0 ? "the part " + key.first
                               : text("domain ", key.second),
                ", of ", domain.cells.size(),
                " cells, is taken for a solid by its name or its low speed, "
                "and is left out. To keep it, give -allParts."));
            continue;
        }
        fluid.insert(fluid.end(), domain.cells.begin(), domain.cells.end());
    }
    if (fluid.empty())
    {
        throw Error("all its parts seem solid. To keep them, give -allParts");
    }
    std::sort(fluid.begin(), fluid.end());
    return fluid;
}

bool seemsAveraged(
    const ResultStep& step, const ArrayName& velocity,
    const std::vector<Index>& cells)
{
    // No finite elements are polyhedra, and OpenFOAM has its own name
    const bool hasPolyhedra = std::any_of(
        cells.begin(), cells.end(),
        [&](Index cell) { return step.typeOf(cell) == VTK_POLYHEDRON; });
    const bool hasHexahedra = std::any_of(
        cells.begin(), cells.end(),
        [&](Index cell) { return step.typeOf(cell) == VTK_HEXAHEDRON; });
    return hasPolyhedra || (hasHexahedra && velocity.name == "U");
}

std::vector<ChosenScalar> chooseScalars(
    std::vector<ArrayName> arrays, double scale, double velocityScale,
    const ImportOptions& options)
{
    arrays = arraysWhere(
        arrays, [](const ArrayName& array) { return array.nComponents == 1; });
    putPreferredFirst(arrays, options);
    std::vector<ChosenScalar> chosen;
    const auto add = [&](const char* pattern, const char* name,
                         const std::array<int, 3>& dimensions, double factor)
    {
        const std::optional<ArrayName> array = findArray(arrays, pattern);
        if (array)
        {
            chosen.push_back({*array, {name, dimensions, {}}, factor});
        }
        return array.has_value();
    };

    // Those who measure in centimetres or millimetres weigh in grams. OpenFOAM
    // and FEniCS call the pressure over the density p.
    const double square = velocityScale * velocityScale;
    const double pascals = scale != 1 && scale == velocityScale
                               ? 1e-3 * square / std::pow(scale, 3)
                               : 1;
    if (!add(
            options.pressureScale ? "p|(static)?pressure" : "(static)?pressure",
            "p", {1, -1, -2}, options.pressureScale.value_or(pascals)))
    {
        add("p", "p", {0, 2, -2}, square);
    }
    add("k|tke|turb.*kineticenergy", "k", {0, 2, -2}, square);
    add("epsilon|turb.*diss.*", "epsilon", {0, 2, -3},
        square * velocityScale / scale);
    add("omega|specificdiss.*|turb.*eddyfrequency", "omega", {0, 0, -1},
        velocityScale / scale);
    return chosen;
}

} // namespace mri
