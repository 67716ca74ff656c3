// SPDX-License-Identifier: GPL-3.0-or-later

// An installed copy serves a user who has neither root nor the checkout.

#include "foamCases.H"

#include <gtest/gtest.h>

using namespace support;

namespace
{

//- The start of a command that runs as no root, with nothing sourced
const char* const asStranger =
    "$([ $EUID != 0 ] || echo setpriv --reuid=65534 --regid=65534 "
    "--clear-groups) env -i PATH=/usr/bin:/bin HOME=\"$PWD\" "
    "OMP_NUM_THREADS=1 ";

class Installed : public testing::Test
{
protected:
    Scratch top;
    Folder home = top / "home";

    void SetUp() override
    {
        if (!std::getenv("BLOCH_DEBIAN_FOAM"))
        {
            GTEST_SKIP()
                << "a user with nothing sourced needs Debian's OpenFOAM";
        }
        top.run("chmod 755 .; chmod 777 home");
    }
};

TEST_F(Installed, ACopyOfATutorialRunsFromAPrefix)
{
    top.run("umask 077; for i in 1 2; do \"$BLOCH_DIR\"/etc/scripts/install "
            "\"$PWD/my apps\"; done");
    home.run(
        cat(asStranger,
            "bash -ec 'cp -r ../my*/share/blochFoam/tutorials/timeOfFlight "
            "mine; mine/Allrun'"));
    EXPECT_TRUE(home.has("mine/run/mine.png"));

    // It takes no program, library or setting from the checkout
    const Outcome used = home.run(
        cat(asStranger, "bash -ec '. ../my*/share/blochFoam/etc/bashrc; env; "
                        "ldd \"$(command -v blochFoam)\"'"));
    EXPECT_TRUE(used.says("my apps/lib/blochFoam/libblochCore.so")) << used.log;
    EXPECT_FALSE(used.says(cat(std::getenv("BLOCH_DIR"), "/build")))
        << used.log;

    top.write("other/libOpenFOAM.so", "");
    const Outcome mixed =
        top.attempt("FOAM_LIBBIN=$PWD/other my*/bin/blochFoam -help");
    EXPECT_TRUE(mixed.status == 1 && mixed.says("built against Debian's"))
        << mixed.log;
}

TEST_F(Installed, ThePackageNamesWhatItNeedsAndEachProgramHasAnExample)
{
    const Outcome fields =
        top.run(""
                "\"$BLOCH_DIR\"/etc/scripts/makePackage -no-build .; dpkg-deb "
                "-x *.deb root; dpkg-deb -f *.deb Depends");
    for (const char* package :
         {"libopenfoam (>= ", " openfoam,", "libismrmrd", "libhwy", "libfftw3",
          "bart", "gnuplot"})
    {
        EXPECT_PRED_FORMAT2(testing::IsSubstring, package, fields.log);
    }
    for (const char* program :
         {"blochFoam", "blochGpuCheck", "blochImport", "blochRecon",
          "blochSequence", "blochSetup"})
    {
        const std::string help =
            home.run(cat(asStranger, "../root/usr/bin/", program, " -help"))
                .log;
        EXPECT_NE(help.find(program, help.find("Example: ")), std::string::npos)
            << help;
    }
}

TEST(Allwmake, ExplainsItselfAndRefusesABadPrefixBeforeItBuilds)
{
    const Scratch folder;
    EXPECT_TRUE(folder.run("\"$BLOCH_DIR\"/Allwmake -help").says("Example: "));
    EXPECT_EQ(folder.attempt("\"$BLOCH_DIR\"/Allwmake -prefx=a").status, 2);
    const Outcome outcome =
        folder.attempt("touch file; \"$BLOCH_DIR\"/Allwmake -prefix=file/a");
    EXPECT_EQ(outcome.status, 1);
    EXPECT_TRUE(outcome.says(
        "Cannot write to " + (canonical(folder.path()) / "file/a").string()))
        << outcome.log;
}

} // namespace
