// SPDX-License-Identifier: GPL-3.0-or-later

// Checks a GPU, and times it beside the processor.

#include "backendTrial.H"
#include "readOption.H"
#include "runProgram.H"

#include <iostream>

int main(int argc, char* argv[])
{
    using Foam::argList;
    argList::addNote("Check that the GPU gives the processor's results, and "
                     "time the two. Needs no case.\n"
                     "The status is 0 only if the GPU is fit for use.\n"
                     "Example: blochGpuCheck");
    argList::noBanner();
    argList::noParallel();
    argList::noFunctionObjects();
    Foam::prepareProgram(argc, argv);
    const argList args(argc, argv);

    bool isFit = false;
    Foam::runProgram(
        [&]
        {
            isFit = mri::reportOnGpu(
                [] { return mri::makeCudaBackend(); }, std::cout);
        });

    // The destructor of v1912's argList ends the program with the status 0
    std::exit(isFit ? 0 : 1);
}
