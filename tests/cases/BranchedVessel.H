// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_BranchedVessel_H
#define blochFoam_BranchedVessel_H

#include "foamCases.H"

#include <map>

namespace support
{

//- A vessel of cubic cells of 2 mm that fill some boxes, with the potential
//  flow that OpenFOAM finds for given flow rates. Lengths are in millimetres.
struct BranchedVessel
{
    using Corner = std::array<int, 3>;

    //- All of the boundary in a plane
    struct Opening
    {
        std::string name;
        int axis;
        int place;

        //- Inwards [ml/s]. The last opening takes what is left.
        double rate = 0;
    };

    static constexpr int side = 2;

    //- The low and the high corner of each
    std::vector<std::array<Corner, 2>> boxes;
    std::vector<Opening> openings;

    bool holds(const Corner& cell) const
    {
        return std::any_of(
            boxes.begin(), boxes.end(),
            [&](const std::array<Corner, 2>& box)
            {
                const auto within = [&](int n)
                { return cell[n] >= box[0][n] && cell[n] < box[1][n]; };
                return within(0) && within(1) && within(2);
            });
    }

    std::string blockMeshDict() const
    {
        std::map<Corner, std::size_t> numbers;
        std::string vertices;
        std::string blocks;
        std::map<std::string, std::string> faces;
        const auto labels =
            [&](const Corner& cell, const std::vector<int>& corners)
        {
            std::string list = "(";
            for (const int n : corners)
            {
                const Corner at{
                    cell[0] + side * (n & 1), cell[1] + side * (n >> 1 & 1),
                    cell[2] + side * (n >> 2)};
                const auto [found, isNew] = numbers.emplace(at, numbers.size());
                vertices +=
                    isNew ? cat('(', at[0], ' ', at[1], ' ', at[2], ")\n") : "";
                list += cat(found->second, ' ');
            }
            return list + ")\n";
        };
        const std::vector<int> sides[] = {{0, 4, 6, 2}, {1, 3, 7, 5},
                                          {0, 1, 5, 4}, {2, 6, 7, 3},
                                          {0, 2, 3, 1}, {4, 5, 7, 6}};
        constexpr int count = 30;
        for (int n = 0; n < count * count * count; ++n)
        {
            const Corner cell{
                side * (n % count), side * (n / count % count),
                side * (n / count / count)};
            if (!holds(cell))
            {
                continue;
            }
            blocks += "hex " + labels(cell, {0, 1, 3, 2, 4, 5, 7, 6})
                      + "(1 1 1) simpleGrading (1 1 1)\n";
            for (const Opening& opening : openings)
            {
                const int high = (opening.place - cell[opening.axis]) / side;
                Corner beyond = cell;
                beyond[opening.axis] += side * (2 * high - 1);
                if ((high == 0 || high == 1) && !holds(beyond))
                {
                    faces[opening.name] +=
                        labels(cell, sides[2 * opening.axis + high]);
                }
            }
        }
        std::string patches;
        for (const Opening& opening : openings)
        {
            patches +=
                cat(opening.name, " { type patch; faces (", faces[opening.name],
                    "); }\n");
        }
        return cat(
            "scale 0.001; vertices (", vertices, "); blocks (", blocks,
            "); defaultPatch { name walls; type wall; } boundary (", patches,
            ");");
    }

    void solve(const Folder& flow) const
    {
        writeSystem(flow);
        flow.writeFoam("system/blockMeshDict", blockMeshDict());
        std::string conditions = "walls { type slip; }";
        for (const Opening& opening : openings)
        {
            conditions +=
                &opening == &openings.back()
                    ? opening.name + " { type zeroGradient; }"
                    : cat(
                        opening.name,
                        " { type flowRateInletVelocity; volumetricFlowRate ",
                        1e-6 * opening.rate, "; value uniform (0 0 0); }");
        }
        flow.writeFoam(
            "0/U",
            "dimensions [0 1 -1 0 0 0 0]; internalField uniform (0 0 0); "
            "boundaryField {"
                + conditions + '}',
            "volVectorField");
        flow.writeFoam(
            "0/p",
            "dimensions [0 2 -2 0 0 0 0]; internalField uniform 0; "
            "boundaryField { \".*\" { type zeroGradient; } "
                + openings.back().name
                + " { type fixedValue; value uniform 0; } }",
            "volScalarField");
        flow.writeFoam(
            "system/fvSolution",
            "solvers { Phi { solver PCG; preconditioner DIC; tolerance 1e-12; "
            "} } potentialFlow { nNonOrthogonalCorrectors 0; }");
        flow.run("blockMesh; potentialFoam -initialiseUBCs -writephi");
    }
};

} // namespace support

#endif
