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
