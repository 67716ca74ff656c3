// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_ImportTest_H
#define blochFoam_ImportTest_H

#include "ResultFile.H"

#include <gtest/gtest.h>

namespace support
{

inline const CellShape hexahedron{
    12,
    {{0, 0, 0},
     {2, 0, 0},
     {2, 2, 0},
     {0, 2, 0},
     {0, 0, 2},
     {2, 0, 2},
     {2, 2, 2},
     {0, 2, 2}}};

//- It is zero on the duct's walls
inline Triple profile(const Triple& r)
{
    return {0, 0, 100 * (1 - r[0] * r[0] / 4) * (1 - r[1] * r[1] / 4)};
}

inline VectorFunction profileTimes(double factor)
{
    return [factor](const Triple& r) {
        return Triple{0, 0, factor * profile(r)[2]};
    };
}

class Import : public testing::Test
{
protected:
    Scratch top;
    const ResultFile duct{tetrahedra()};

    Folder flow() const { return top / "flow"; }

    Outcome import(const std::string& fileAndOptions) const
    {
        Outcome outcome =
            top.run("blochImport -force " + fileAndOptions + " flow");
        EXPECT_TRUE(flow()
                        .run("checkMesh -constant -noZero; foamDictionary "
                             "system/controlDict -entry writeFormat -set "
                             "ascii; foamFormatConvert")
                        .says("Mesh OK"));
        return outcome;
    }

    //- Of a linear field, whose mean over a cell is its value at the centre
    void expectVelocity(
        const std::string& time, const VectorFunction& exact,
        double tolerance = 1e-6) const
    {
        std::vector<Triple> centres = cellCentres(flow());
        std::transform(centres.begin(), centres.end(), centres.begin(), exact);
        EXPECT_LT(
            largestDifference(flow().vectors(time + "/U"), centres), tolerance);
    }

    void expectRefusal(
        const std::string& fileAndOptions, const std::string& words) const
    {
        const std::string before = top.checksum();
        const Outcome outcome = top.attempt("blochImport " + fileAndOptions);
        EXPECT_TRUE(outcome.status == 1 && outcome.says(words))
            << words << outcome.log;
        EXPECT_EQ(top.checksum(), before) << words;
    }

    //- In mm/s at a place in mm, and in SI units
    static Triple sheared(const Triple& r)
    {
        return {0, 0, 100 + 10 * r[0] + 5 * r[1]};
    }

    static Triple shearedInSi(const Triple& r)
    {
        return {0, 0, 0.1 + 10 * r[0] + 5 * r[1]};
    }
};

} // namespace support

#endif
