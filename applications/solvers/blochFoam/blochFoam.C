// SPDX-License-Identifier: GPL-3.0-or-later

// Simulates the MRI of spins in a precomputed or prescribed flow.

#include "runProgram.H"
#include "solve.H"

#include "UPstream.H"
#include "argList.H"

int main(int argc, char* argv[])
{
    using Foam::argList;
    argList::addNote(
        "Simulate the MRI of flowing spins, as constant/mriProperties and\n"
        "constant/sequenceDict describe it.\n"
        "Example: blochSetup aorta aortaMri && blochFoam -case aortaMri");
    argList::addBoolOption(
        "dry-run", "Check the case, print the plan and stop");

    // The flow case's decomposition is linked in later
    argList::noCheckProcessorDirectories();
    Foam::prepareProgram(argc, argv);
    const argList args(argc, argv);

    int status = 0;
    Foam::runProgram(
        [&] {
            status =
                Foam::solveMriCase(args.globalPath(), args.found("dry-run"));
        });
    if (status != 0)
    {
        // Leaving main() would exit with zero, from argList's destructor
        Foam::UPstream::exit(status);
    }
    Foam::Info << "\nEnd\n" << Foam::endl;
    return 0;
}
