// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_WindingCase_H
#define blochFoam_WindingCase_H

#include "WindingChannel.H"
#include "foamCases.H"

#include <gtest/gtest.h>

namespace support
{

//- The oracle's winding channel as a flow case, and an MRI case beside it
class WindingCase : public testing::Test
{
protected:
    Scratch top;
    Folder flow = top / "flow";
    Folder mri = top / "mri";
    oracle::WindingChannel channel;
    std::vector<Triple> centres;

    //- Of the latest scan
    Outcome outcome;

    //- Cells of about this size [m], with the patch `walls` on both sides in x.
    //  Hexahedra are a quarter as thick there as in the middle.
    void makeFlow(Cells cells, double size, const std::string& yType = "patch")
    {
        const auto count = [&](int axis)
        { return static_cast<int>(std::lround(channel.size[axis] / size)); };
        const bool layers = cells == Cells::hexahedra;
        top.run("rm -rf flow/* mri/*");
        makeMesh(
            flow, {channel.size,
                   {layers ? 3 * count(0) / 2 : count(0),
                    yType == "empty" ? 1 : count(1), count(2)},
                   cells,
                   "((0.5 0.5 4) (0.5 0.5 0.25))",
                   {"patch", yType, "patch"}});

        const double side = channel.size[0] / 2 - 1e-7;
        flow.writeFoam(
            "system/topoSetDict",
            cat("actions ({ name sides; type faceSet; action new; source "
                "boxToFace; boxes ((-1 -1 -1) (",
                -side, " 1 1) (", side, " -1 -1) (1 1 1)); });"));
        flow.writeFoam(
            "system/createPatchDict",
            "pointSync false; patches ({ name walls; patchInfo { type wall; } "
            "constructFrom set; set sides; });");
        flow.run("topoSet; createPatch -overwrite; rm -rf "
                 "constant/polyMesh/sets");
        centres = cellCentres(flow);
        writeVelocity(0);
    }

    void writeVelocity(double time) const
    {
        writeVectors(
            flow, cat(time, "/U"), centres,
            [&](const Triple& r)
            {
                const double factor = 1 + channel.growth * time;
                const Triple u = channel.velocity(r);
                return Triple{factor * u[0], 0, factor * u[2]};
            },
            cat(openBoundary, "walls { type noSlip; }"));
    }

    //- RF-spoiled phase contrast with voxels of this size [m]. The slice lies
    //  across z and the readout along x, or with `alongTheFlow` the other way.
    static oracle::Scan phaseContrast(
        double voxel = 1e-3, bool alongTheFlow = false, int nRepetitions = 12)
    {
        using namespace oracle;
        const int nSamples = static_cast<int>(
            std::lround((alongTheFlow ? 0.024 : 0.012) / voxel));
        const auto turned = [alongTheFlow](Scan pieces)
        {
            for (Piece& piece : pieces)
            {
                std::swap(
                    piece.gradient[0], piece.gradient[alongTheFlow ? 2 : 0]);
            }
            return pieces;
        };
        Scan scan;
        for (int i = 0; i < nRepetitions; ++i)
        {
            const double phase = std::fmod(117.0 * i * (i + 1) / 2, 360);
            scan = scan + turned(excite(15, phase, 4e-3))
                   + bipolar(i % 2 ? 1.5 : -1.5)
                   + turned(
                       {lobe({-0.5 / voxel, 0, 0}, 4e-4),
                        lobe({1 / voxel, 0, 0}, 8e-4, nSamples, phase),
                        lobe({-0.5 / voxel, 0, 1000}, 1.3e-3)});
        }
        return scan;
    }

    void write(const oracle::Scan& scan, const std::string& numerics) const
    {
        writeMri(
            mri, oracle::asDictionary(scan), channel.tissue,
            cat("case \"../flow\"; type ",
                channel.growth != 0 ? "transient;" : "steady;"),
            numerics);
    }

    Signal run(const oracle::Scan& scan, const std::string& numerics)
    {
        write(scan, numerics);
        outcome = mri.run("blochFoam");
        return mri.signal();
    }

    double statedError() const
    {
        return figureAfter(outcome, "error of the signal   about ") / 100;
    }
};

} // namespace support

#endif
