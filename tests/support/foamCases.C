// SPDX-License-Identifier: GPL-3.0-or-later

#include "foamCases.H"

#include <random>

namespace support
{
namespace
{

void makeHexahedra(const Folder& folder, const Box& box)
{
    std::string body = "vertices (";
    for (const int corner : {0, 1, 3, 2, 4, 5, 7, 6})
    {
        const auto at = [&](int axis)
        { return box.size[axis] * ((corner >> axis & 1) - 0.5); };
        body += vec({at(0), at(1), at(2)});
    }
    body +=
        cat(");\nblocks (hex (0 1 2 3 4 5 6 7) (", box.counts[0], ' ',
            box.counts[1], ' ', box.counts[2], ") simpleGrading (",
            box.gradingX, " 1 1));\nboundary (\n");
    const char* faces[] = {"0 4 7 3", "1 2 6 5", "0 1 5 4",
                           "3 7 6 2", "0 3 2 1", "4 5 6 7"};
    for (int side = 0; side < 6; ++side)
    {
        const char axis = "xyz"[side / 2];
        const std::string& type = box.patchTypes[side / 2];
        body +=
            cat(axis, side % 2 ? "Max" : "Min", " { type ", type, "; faces ((",
                faces[side], "));",
                type == "cyclic"
                    ? cat(" neighbourPatch ", axis, side % 2 ? "Min;" : "Max;")
                    : "",
                " }\n");
    }
    folder.writeFoam("system/blockMeshDict", body + ");");
    folder.run("blockMesh");
}

std::string jitteredNodes(const Box& box)
{
    const auto [nx, ny, nz] = box.counts;
    std::mt19937 random(7);
    std::string nodes = cat((nx + 1) * (ny + 1) * (nz + 1), '\n');
    for (int node = 0; node < (nx + 1) * (ny + 1) * (nz + 1); ++node)
    {
        const int place[] = {
            node % (nx + 1), node / (nx + 1) % (ny + 1),
            node / ((nx + 1) * (ny + 1))};
        nodes += cat(node + 1);
        for (int axis = 0; axis < 3; ++axis)
        {
            const bool inner =
                place[axis] > 0 && place[axis] < box.counts[axis];
            const double jitter =
                inner ? 0.36
                            * (std::ldexp(static_cast<double>(random()), -32)
                               - 0.5)
                      : 0;
            nodes += cat(
                ' ', box.size[axis]
                         * ((place[axis] + jitter) / box.counts[axis] - 0.5));
        }
        nodes += '\n';
    }
    return nodes;
}

//- By way of Gmsh's format
void makeCutCells(const Folder& folder, const Box& box)
{
    using Shapes = std::vector<std::vector<int>>;
    const bool prisms = box.cells == Cells::prisms;
    const Shapes shapes =
        prisms ? Shapes{{0, 1, 3, 4, 5, 7}, {0, 3, 2, 4, 7, 6}}
               : Shapes{{0, 1, 3, 7}, {0, 3, 2, 7}, {0, 2, 6, 7},
                        {0, 6, 4, 7}, {0, 4, 5, 7}, {0, 5, 1, 7}};

    const auto [nx, ny, nz] = box.counts;
    std::string elements;
    int nElements = 0;
    for (int cube = 0; cube < nx * ny * nz; ++cube)
    {
        for (const std::vector<int>& shape : shapes)
        {
            elements += cat(++nElements, prisms ? " 6" : " 4", " 2 1 1");
            for (const int corner : shape)
            {
                const int i = cube % nx + (corner & 1);
                const int j = cube / nx % ny + (corner >> 1 & 1);
                const int k = cube / (nx * ny) + (corner >> 2);
                elements += cat(' ', 1 + i + (nx + 1) * (j + (ny + 1) * k));
            }
            elements += '\n';
        }
    }
    folder.write(
        "box.msh", cat("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n",
                       jitteredNodes(box), "$EndNodes\n$Elements\n", nElements,
                       '\n', elements, "$EndElements\n"));
    folder.run("gmshToFoam box.msh; rm -rf box.msh "
               "constant/polyMesh/{sets,cellZones}");
    if (box.cells == Cells::polyhedra)
    {
        folder.run("polyDualMesh 60 -overwrite");
    }
}

} // namespace

const char* const openBoundary = "\".*\" { type zeroGradient; } #includeEtc "
                                 "\"caseDicts/setConstraintTypes\"\n";

void writeSystem(const Folder& folder)
{
    folder.writeFoam(
        "system/controlDict", "startFrom startTime; startTime 0; stopAt "
                              "endTime; endTime 1000; deltaT 1;\n"
                              "writeControl runTime; writeInterval 1000; "
                              "writeFormat ascii; writePrecision 17;");
    folder.writeFoam(
        "system/fvSchemes",
        "ddtSchemes { default Euler; } gradSchemes { default Gauss linear; } "
        "divSchemes { default Gauss linear; }\n"
        "laplacianSchemes { default Gauss linear corrected; } "
        "interpolationSchemes { default linear; } snGradSchemes { default "
        "corrected; }");
    folder.writeFoam("system/fvSolution", "");
}

void makeMesh(const Folder& folder, const Box& box)
{
    writeSystem(folder);
    (box.cells == Cells::hexahedra ? makeHexahedra : makeCutCells)(folder, box);
}

void makeWedge(const Folder& folder, int nAcross, int nAlong)
{
    writeSystem(folder);
    folder.writeFoam(
        "system/blockMeshDict",
        cat("scale 0.001; vertices ((0 0 -10) (5 -0.2 -10) (5 0.2 -10) (0 0 "
            "10) (5 -0.2 10) (5 0.2 10));\n"
            "blocks (hex (0 1 2 0 3 4 5 3) (",
            nAcross, " 1 ", nAlong,
            ") simpleGrading (1 1 1));\n"
            "boundary (front { type wedge; faces ((0 1 4 3)); } back { type "
            "wedge; faces ((0 3 5 2)); }\n"
            "rest { type patch; faces ((0 2 1 0) (3 4 5 3) (1 2 5 4)); });"));
    folder.run("blockMesh");
}

void makeBricks(const Folder& folder, const std::vector<Brick>& bricks)
{
    std::string vertices;
    std::string blocks;
    std::string patches;
    int first = 0;
    for (const Brick& brick : bricks)
    {
        const auto labels = [first](const std::vector<int>& corners)
        {
            std::string list = "(";
            for (const int corner : corners)
            {
                list += cat(first + corner, ' ');
            }
            return list + ')';
        };
        for (const int corner : {0, 1, 3, 2, 4, 5, 7, 6})
        {
            const auto at = [&](int axis)
            { return (corner >> axis & 1 ? brick.high : brick.low)[axis]; };
            vertices += vec({at(0), at(1), at(2)});
        }
        blocks +=
            cat("hex ", labels({0, 1, 2, 3, 4, 5, 6, 7}), " (", brick.counts[0],
                ' ', brick.counts[1], ' ', brick.counts[2],
                ") simpleGrading (1 1 1)\n");
        patches +=
            cat("low", first / 8, " { ", brick.ends[0], " faces (",
                labels({0, 3, 2, 1}), "); }\nhigh", first / 8, " { ",
                brick.ends[1], " faces (", labels({4, 5, 6, 7}), "); }\n");
        first += 8;
    }
    writeSystem(folder);
    folder.writeFoam(
        "system/blockMeshDict",
        cat("scale 0.001; vertices (", vertices, ");\nblocks (", blocks,
            ");\ndefaultPatch { name walls; type wall; }\nboundary (", patches,
            ");"));
    folder.run("blockMesh");
}

std::vector<Triple> cellCentres(const Folder& folder)
{
    folder.run("mkdir -p 777; postProcess -func writeCellCentres -time 777");
    std::vector<Triple> centres = folder.vectors("777/C");
    std::filesystem::remove_all(folder.path() / "777");
    return centres;
}

void writeVectors(
    const Folder& folder, const std::string& file,
    const std::vector<Triple>& centres, const VectorFunction& valueAt,
    const std::string& boundary)
{
    std::string values;
    for (const Triple& centre : centres)
    {
        values += vec(valueAt(centre)) + '\n';
    }
    folder.writeFoam(
        file,
        cat("dimensions [0 1 -1 0 0 0 0];\ninternalField nonuniform "
            "List<vector> ",
            centres.size(), "\n(\n", values, ");\nboundaryField\n{\n", boundary,
            "\n}"),
        "volVectorField");
}

void writeScalars(
    const Folder& folder, const std::string& file,
    const std::vector<Triple>& centres,
    const std::function<double(const Triple&)>& valueAt)
{
    std::string values;
    for (const Triple& centre : centres)
    {
        values += cat(valueAt(centre), '\n');
    }
    folder.writeFoam(
        file,
        cat("dimensions [0 0 0 0 0 0 0];\ninternalField nonuniform "
            "List<scalar> ",
            centres.size(), "\n(\n", values, ");\nboundaryField\n{\n",
            openBoundary, "\n}"),
        "volScalarField");
}

void writeMri(
    const Folder& folder, const std::string& sequence,
    const oracle::Tissue& tissue, const std::string& flow,
    const std::string& numerics)
{
    if (!folder.has("system/controlDict"))
    {
        writeSystem(folder);
    }
    folder.writeFoam("constant/sequenceDict", sequence);
    folder.writeFoam(
        "constant/mriProperties",
        cat("spins { T1 ", tissue.T1, "; T2 ", tissue.T2, "; offResonance ",
            tissue.offResonance, "; }\nflow { ", flow, " }\nnumerics { ",
            numerics, " }"));
}

void decompose(const Folder& folder, int nParts, int axis)
{
    Triple cuts{1, 1, 1};
    cuts[axis] = nParts;
    folder.writeFoam(
        "system/decomposeParDict",
        cat("numberOfSubdomains ", nParts, "; method simple; coeffs { n ",
            vec(cuts), "; }"));
    folder.run("decomposePar -force -time 0:");
}

void makePulsingChannel(const Folder& folder, const std::string& controls)
{
    makeMesh(
        folder, {{4e-3, 1e-3, 12e-3},
                 {8, 1, 24},
                 Cells::hexahedra,
                 "1",
                 {"wall", "empty", "patch"}});
    folder.writeFoam(
        "system/controlDict",
        "startFrom latestTime; startTime 0; stopAt endTime; writeFormat "
        "binary; writePrecision 17; timePrecision 12;\n"
            + controls);
    folder.writeFoam(
        "system/fvSolution",
        "solvers { \"p.*\" { solver PCG; preconditioner DIC; tolerance 1e-12; "
        "relTol 0; }\n"
        "\"U.*\" { solver smoothSolver; smoother symGaussSeidel; tolerance "
        "1e-12; relTol 0; } }\nPISO { nCorrectors 2; } PIMPLE { nCorrectors 2; "
        "}");
    folder.writeFoam(
        "constant/transportProperties", "transportModel Newtonian; nu 3e-5;");
    folder.writeFoam(
        "constant/turbulenceProperties", "simulationType laminar;");
    folder.writeFoam(
        "0/U",
        "dimensions [0 1 -1 0 0 0 0]; internalField uniform (0 0 "
        "0.2);\nboundaryField { \"x.*\" { type noSlip; } \"y.*\" { type empty; "
        "} zMax { type zeroGradient; }\n"
        "zMin { type uniformFixedValue; uniformValue table ((0 (0 0 0.2)) "
        "(0.005 (0 0 0.4)) (0.012 (0 0 -0.1)) (0.02 (0 0 0.2))); value uniform "
        "(0 0 0.2); } }",
        "volVectorField");
    folder.writeFoam(
        "0/p",
        "dimensions [0 2 -2 0 0 0 0]; internalField uniform 0;\nboundaryField "
        "{ \"(x.*|zMin)\" { type zeroGradient; } \"y.*\" { type empty; } zMax "
        "{ type fixedValue; value uniform 0; } }",
        "volScalarField");
}

double
noiseLeftInVortex(const Box& box, double duration, const std::string& numerics)
{
    const Scratch top;
    const Folder flow = top / "flow";
    const Folder mri = top / "mri";
    makeMesh(flow, box);
    const std::vector<Triple> centres = cellCentres(flow);
    const double k = oracle::pi / box.size[0];
    writeVectors(
        flow, "0/U", centres,
        [k](const Triple& r)
        {
            return Triple{
                std::cos(k * r[0]) * std::sin(k * r[1]),
                -std::sin(k * r[0]) * std::cos(k * r[1]), 0};
        },
        "\".*\" { type slip; }");
    writeMri(
        mri, oracle::asDictionary({{duration}}), {1e20, 1e20},
        "type steady; case \"../flow\";", numerics);
    writeVectors(
        mri, "0/M", centres,
        [](const Triple& r) {
            return Triple{
                0, 0, std::sin(1e6 * (r[0] + 2.3 * r[1] + 5.9 * r[2]))};
        });
    mri.run("blochFoam");
    return largestDifference(mri.finalM(), std::vector<Triple>(centres.size()));
}

oracle::Scan shortScan(int nRepetitions)
{
    using namespace oracle;
    Scan scan;
    for (int i = 0; i < nRepetitions; ++i)
    {
        const double phase = std::fmod(117.0 * i * (i + 1) / 2, 360);
        scan = scan + excite(30, phase, 4e-3) + bipolar(0.6)
               + Scan{
                   lobe({-200, 0, 0}, 3e-4), lobe({400, 0, 0}, 6e-4, 4, phase),
                   lobe({0, 0, 900}, 6e-4)};
    }
    return scan;
}

} // namespace support
