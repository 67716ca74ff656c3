// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_SolvedFlow_H
#define blochFoam_SolvedFlow_H

#include "foamCases.H"

#include <gtest/gtest.h>

namespace support
{

//- A channel that icoFoam has solved, and the signal of its plain ASCII form
class SolvedFlow : public testing::Test
{
protected:
    static inline std::unique_ptr<Scratch> original;
    static inline Signal plain;

    Scratch top;
    Folder flow = top / "flow";
    Folder mri = top / "mri";

    static void SetUpTestSuite()
    {
        original = std::make_unique<Scratch>();
        makePulsingChannel(
            *original / "flow",
            "endTime 0.004; deltaT 5e-4; writeControl timeStep; writeInterval "
            "8; writeFormat ascii;");
        writeMri(
            *original / "mri", asDictionary(shortScan()), {1.5, 0.2},
            "type steady; case \"../flow\";", "scheme linearUpwind;");
        original->run("icoFoam -case flow; cp -r mri run; blochFoam -case run");
        plain = (*original / "run").signal();
    }

    static void TearDownTestSuite() { original.reset(); }

    void SetUp() override
    {
        top.run(cat("cp -r ", original->path(), "/{flow,mri} ."));
    }

    //- Also checks that the flow case is left as it was
    double difference(const std::string& command = "blochFoam")
    {
        const std::string before = flow.checksum();
        mri.run(command);
        EXPECT_EQ(flow.checksum(), before);
        return oracle::relativeError(mri.signal(), plain);
    }

    void addToFlowEntry(const std::string& entries)
    {
        mri.replace("constant/mriProperties", "flow {", "flow { " + entries);
    }

    void expectRefusal(
        const std::string& words, const std::string& command = "blochFoam")
    {
        const Outcome outcome = mri.attempt(command);
        EXPECT_NE(outcome.status, 0);
        EXPECT_PRED_FORMAT2(testing::IsSubstring, words, outcome.log);
    }
};

} // namespace support

#endif
