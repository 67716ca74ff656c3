// SPDX-License-Identifier: GPL-3.0-or-later

// A solved flow that has been exported and imported again is the same flow.

#include "foamCases.H"

#include <gtest/gtest.h>

using namespace oracle;
using namespace support;

namespace
{

class ImportedArch : public testing::Test
{
protected:
    Scratch top;

    void SetUp() override
    {
        (top / "arch")
            .run("cp -r \"$BLOCH_DIR\"/tutorials/arch/flow/{0,constant,system} "
                 ".; blockMesh; pimpleFoam");
        top.run("blochSetup arch ofArch -period 0.3 -sequence flow4D -voxel "
                "2e-3 -cardiacPhases 3");
        top.run("blochFoam -case ofArch; blochRecon -case ofArch");
    }

    //- The same scan of a file's flow
    Folder
    scanOf(const std::string& fileAndOptions, const std::string& name) const
    {
        top.run(cat("blochImport ", fileAndOptions, ' ', name));
        EXPECT_TRUE((top / name).run("checkMesh").says("Mesh OK"));
        Folder mri = top / (name + "Mri");
        mri.run("mkdir constant; cp ../ofArch/constant/*{Dict,Properties} "
                "constant; cp -r ../ofArch/system .");
        mri.replace("constant/mriProperties", "../arch", "../" + name);
        mri.run("blochFoam");
        return mri;
    }
};

TEST_F(ImportedArch, GivesTheSameSignalFromCellsAndTheSameFlowRatesFromPoints)
{
    top.run("cd arch; foamToVTK -time 0.6:; foamToEnsight -time 0.6: "
            "-nodeValues; mv EnSight nodes; foamToEnsight -time 0.6:");
    const Signal original = (top / "ofArch").signal();
    for (const auto& [file, name] :
         {std::pair{"arch/VTK/arch.vtm.series", "vtk"},
          {"arch/EnSight/arch.case", "ensight"}})
    {
        const double error =
            relativeError(scanOf(file, name).signal(), original);
        std::cout << "    " << name << ": the signal differs by " << 100 * error
                  << " %\n";
        EXPECT_LT(error, 0.01) << name;
    }

    const std::string table = "postProcessing/mri/images/vessels.csv";
    const auto exact = (top / "ofArch").table(table);
    for (const auto& [file, name] :
         {std::pair{"arch/VTK/arch.vtm.series -onPoints", "vtkPoints"},
          {"arch/nodes/arch.case", "ensightPoints"}})
    {
        const Folder mri = scanOf(file, name);
        mri.run("blochRecon");
        const auto rows = mri.table(table);
        ASSERT_EQ(rows.size(), exact.size());
        double largest = 0;
        for (std::size_t n = 0; n < rows.size(); ++n)
        {
            // The openings come in the order of their flow, so either is first
            const std::size_t twin =
                mri.read("postProcessing/mri/images/vesselPlaces.csv")
                            .find("0,inlet")
                        == std::string::npos
                    ? (n + 3) % 6
                    : n;
            largest = std::max(
                {largest, std::abs(rows[n][6] / exact[twin][6] - 1),
                 std::abs(rows[n][7] / exact[twin][7] - 1)});
        }
        std::cout << "    " << name << ": flow rates differ by up to "
                  << 100 * largest << " %\n";
        EXPECT_LT(largest, 0.02) << name;
    }
}

} // namespace
