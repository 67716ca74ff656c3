// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_smallScan_H
#define blochFoam_smallScan_H

#include "foamCases.H"

#include <gtest/gtest.h>

namespace support
{

//- An 8 x 8 image of a stored flow through 16 cells, which takes no time
class SmallScan : public testing::Test
{
protected:
    static constexpr const char* properties = "constant/mriProperties";
    static constexpr const char* sequenceDict = "constant/sequenceDict";
    static constexpr const char* controlDict = "system/controlDict";
    static constexpr const char* flash =
        "type flash; flipAngle 20; sliceThickness 0.005; fieldOfView 0.016; "
        "matrix 8;";

    Scratch top;
    Folder flow = top / "flow";
    Folder mri = top / "mri";

    void SetUp() override
    {
        makeMesh(flow, {{4e-3, 4e-3, 8e-3}, {2, 2, 4}});
        writeVectors(
            flow, "0/U", std::vector<Triple>(16),
            [](const Triple&) {
                return Triple{0, 0, 0.1};
            });
        write(flash);
    }

    void write(
        const std::string& sequence,
        const std::string& flowEntries = "type steady;") const
    {
        writeMri(
            mri, sequence, {}, "case \"../flow\"; " + flowEntries,
            "maxStates 5;");
    }

    //- An error of the program's own: no crash, and no kill by a timeout
    static testing::AssertionResult
    refuses(const Outcome& outcome, const std::string& words)
    {
        return outcome.status == 1 && outcome.says(words)
                   ? testing::AssertionSuccess()
                   : testing::AssertionFailure()
                         << "status " << outcome.status << ", expected '"
                         << words << "' in\n"
                         << outcome.log.substr(
                                outcome.log.size()
                                - std::min<std::size_t>(
                                    outcome.log.size(), 700));
    }
};

} // namespace support

#endif
