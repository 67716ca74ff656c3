// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_foamCases_H
#define blochFoam_foamCases_H

// Small OpenFOAM cases, made with OpenFOAM's own tools.

#include "Folder.H"

namespace support
{

enum class Cells
{
    hexahedra,
    tetrahedra,
    prisms,
    polyhedra
};

//- A box about the origin
struct Box
{
    Triple size{};
    std::array<int, 3> counts{};
    Cells cells = Cells::hexahedra;

    // The rest is for hexahedra, whose patches are xMin, xMax, ... zMax

    std::string gradingX = "1";

    //- For the pair of patches across each axis
    std::array<std::string, 3> patchTypes{"patch", "patch", "patch"};
};

//- controlDict, and the files that OpenFOAM demands
void writeSystem(const Folder& folder);

//- Writes the system files too. Other cells than hexahedra are cut from a grid
//  whose inner points are moved at random.
void makeMesh(const Folder& folder, const Box& box);

//- Of a tube 5 mm in radius and 20 mm long, about the z axis and the plane y =
//  0. Its cross-section is a square millimetre.
void makeWedge(const Folder& folder, int nAcross, int nAlong);

//- A box in millimetres, with its cells on each axis
struct Brick
{
    Triple low;
    Triple high;
    std::array<int, 3> counts;

    //- The entries of its patches at the low and the high z
    std::array<std::string, 2> ends{"type patch;", "type patch;"};
};

//- Bricks that share no cell. The ends of brick n are the patches lowN and
//  highN, and all other faces are the patch walls.
void makeBricks(const Folder& folder, const std::vector<Brick>& bricks);

std::vector<Triple> cellCentres(const Folder& folder);

using VectorFunction = std::function<Triple(const Triple& position)>;

//- Conditions that let the cell's value stand on every patch
extern const char* const openBoundary;

void writeVectors(
    const Folder& folder, const std::string& file,
    const std::vector<Triple>& centres, const VectorFunction& valueAt,
    const std::string& boundary = openBoundary);

void writeScalars(
    const Folder& folder, const std::string& file,
    const std::vector<Triple>& centres,
    const std::function<double(const Triple&)>& valueAt);

//- The two dictionaries; `flow` and `numerics` are bodies
void writeMri(
    const Folder& folder, const std::string& sequence,
    const oracle::Tissue& tissue, const std::string& flow,
    const std::string& numerics = "");

//- Into slabs across one axis
void decompose(const Folder& folder, int nParts, int axis = 2);

//- A channel 4 mm wide and 12 mm long, ready for an incompressible solver, with
//  an inflow that pulsates
void makePulsingChannel(const Folder& folder, const std::string& controls);

//- The largest |M| left of noise of amplitude 1 that has circled in a square
//  box for `duration` [s], without relaxation
double
noiseLeftInVortex(const Box& box, double duration, const std::string& numerics);

//- A few RF-spoiled, velocity-encoded repetitions with a readout along x
oracle::Scan shortScan(int nRepetitions = 3);

} // namespace support

#endif
