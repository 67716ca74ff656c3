// SPDX-License-Identifier: GPL-3.0-or-later

// Turns raw data into images and velocity maps, and compares them with the CFD.

#include "imageCase.H"
#include "runProgram.H"

#include "argList.H"

int main(int argc, char* argv[])
{
    using Foam::argList;
    argList::addNote("Reconstruct the signal of an MRI case into "
                     "postProcessing/mri/images,\n"
                     "and compare its velocity maps with the flow.\n"
                     "Example: blochRecon -case aortaMri");
    argList::noParallel();
    argList::noFunctionObjects();
    argList::addOption("scan", "output", "Only this one of several live scans");
    Foam::prepareProgram(argc, argv);
    const argList args(argc, argv);
    Foam::runProgram(
        [&]
        {
            Foam::reconstructCase(
                args.globalPath(), args.getOrDefault<Foam::word>("scan", ""));
        });
    return 0;
}
