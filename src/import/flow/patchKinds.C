// SPDX-License-Identifier: GPL-3.0-or-later

#include "patchKinds.H"

#include "Findings.H"
#include "numbersBelow.H"

#include <map>
#include <regex>

namespace mri
{
namespace
{

using Kind = ImportedPatch::Kind;

//- The sums of BoundaryFlow::OnFace over a group, each times its area
struct GroupFlow
{
    const BoundaryGroup* group;
    Vec3 areaVector;
    double area = 0;
    double speed = 0;
    double across = 0;
    double outwards = 0;
    bool hasOwnValues = true;

    GroupFlow(
        const BoundaryGroup& faces, const BoundaryFlow& flow, Index firstFace)
        : group(&faces)
    {
        for (const Index n : faces.faces)
        {
            const BoundaryFlow::OnFace& face = flow.faces[n - firstFace];
            areaVector += face.area;
            area += mag(face.area);
            speed += mag(face.area) * face.speed;
            across += mag(face.area) * face.across;
            outwards += mag(face.area) * face.outwards;
            hasOwnValues = hasOwnValues && face.isOwnValue;
        }
    }

    Kind kind(double typicalSpeed, bool meshMoves) const
    {
        // A wall that moves has a velocity across itself too, but is not flat.
        // The cells at a wall have one, but far more along it.
        const bool isFlat = mag(areaVector) > 0.8 * area;
        const std::string name = plainName(group->name);
        const bool isCalledWall = name.find("wall") != std::string::npos;
        const bool isCalledOpening =
            !isCalledWall
            && std::regex_search(
                name, std::regex("(in|out)(let|flow)|^cap|opening"));

        // Through an opening with swirl, the little that crosses has one sign
        const double leastShare =
            isCalledOpening ? 0.05
            : hasOwnValues || (isFlat && std::abs(outwards) > 0.9 * across)
                ? 0.25
                : 0.5;
        const bool isCrossed =
            across > (meshMoves && !isCalledOpening ? 0.1 : 0.01) * typicalSpeed
                         * area
            && across > leastShare * speed;
        const bool mayBeOpening =
            isCalledOpening
            || (meshMoves ? isFlat && !isCalledWall
                          : isFlat || (hasOwnValues && !isCalledWall));
        if (isCrossed && mayBeOpening)
        {
            return Kind::opening;
        }
        return hasOwnValues && !meshMoves && speed > 0.3 * typicalSpeed * area
                   ? Kind::slipWall
                   : Kind::noSlipWall;
    }
};

//- A word that OpenFOAM takes, and that no other patch has
std::string
freeName(const std::string& wanted, const std::vector<ImportedPatch>& patches)
{
    std::string stem =
        std::regex_replace(wanted.substr(0, 60), std::regex(R"(\W)"), "_");
    stem = std::isalpha(stem.front()) ? stem : "patch" + stem;
    std::string name = stem;
    for (int n = 2; std::any_of(
             patches.begin(), patches.end(),
             [&name](const ImportedPatch& patch)
             { return patch.name == name; });
         ++n)
    {
        name = text(stem, n);
    }
    return name;
}

} // namespace

void BoundaryFlow::add(
    const FaceMesh& mesh, const std::vector<Vec3>& places,
    const ImportedTime& flow)
{
    for (const Vec3& velocity : flow.velocity)
    {
        typicalSpeed += mag(velocity) / sizeOf(flow.velocity);
    }
    faces.resize(flow.boundaryVelocity.size());
    for (Index n = 0; n < sizeOf(faces); ++n)
    {
        OnFace& face = faces[n];
        const Index number = mesh.nInternalFaces + n;
        face.isOwnValue = face.isOwnValue && isKnown(flow.boundaryVelocity[n]);
        const Vec3& velocity = face.isOwnValue
                                   ? flow.boundaryVelocity[n]
                                   : flow.velocity[mesh.faces[number].owner];
        face.area = mesh.shapeOf(number, places).area;
        const double outwards =
            dot(velocity, face.area) / (mag(face.area) + 1e-300);
        face.speed += mag(velocity);
        face.across += std::abs(outwards);
        face.outwards += outwards;
    }
}

std::pair<std::vector<ImportedPatch>, std::vector<Index>> makePatches(
    const FaceMesh& mesh, const std::vector<BoundaryGroup>& groups,
    const BoundaryFlow& flow, bool meshMoves, ImportedCase& log)
{
    std::vector<GroupFlow> sums;
    sums.reserve(groups.size());
    for (const BoundaryGroup& group : groups)
    {
        sums.emplace_back(group, flow, mesh.nInternalFaces);
    }
    std::stable_sort(
        sums.begin(), sums.end(),
        [](const GroupFlow& a, const GroupFlow& b)
        { return a.across > b.across; });

    std::vector<ImportedPatch> patches;
    std::vector<Index> order = numbersBelow(mesh.nInternalFaces);
    const auto add =
        [&](const std::string& name, Kind kind, std::vector<Index> faces)
    {
        std::sort(faces.begin(), faces.end());
        patches.push_back(
            {freeName(name, patches), kind, sizeOf(order), sizeOf(faces)});
        order.insert(order.end(), faces.begin(), faces.end());
    };
    std::map<Kind, std::vector<Index>> unnamed;
    double throughOpenings = 0;
    double throughWalls = 0;
    for (const GroupFlow& sum : sums)
    {
        const Kind kind = sum.kind(flow.typicalSpeed, meshMoves);
        const BoundaryGroup& group = *sum.group;
        (kind == Kind::opening ? throughOpenings : throughWalls) +=
            kind == Kind::opening ? sum.across
            : sum.hasOwnValues    ? sum.across
                                  : 0;
        if (kind == Kind::opening || !group.name.empty())
        {
            add(!group.name.empty() ? group.name
                : sum.outwards < 0  ? "inlet"
                                    : "outlet",
                kind, group.faces);
        }
        else
        {
            unnamed[kind].insert(
                unnamed[kind].end(), group.faces.begin(), group.faces.end());
        }
    }
    for (Index face = mesh.nInternalFaces; face < sizeOf(mesh.faces); ++face)
    {
        if (mesh.faces[face].side == FaceMesh::lid)
        {
            unnamed[Kind::lids].push_back(face);
        }
    }
    for (const auto& [kind, faces] : unnamed)
    {
        add(kind == Kind::lids       ? "frontAndBack"
            : kind == Kind::slipWall ? "slipWall"
                                     : "wall",
            kind, faces);
    }
    if (!meshMoves && throughWalls > 0.1 * throughOpenings)
    {
        log.tell("Warning: fluid crosses faces that are taken for walls. If an "
                 "opening meets its wall at a blunt edge, lower -featureAngle. "
                 "If the walls move, export their displacement too.");
    }
    return {patches, order};
}

} // namespace mri
