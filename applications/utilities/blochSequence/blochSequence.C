// SPDX-License-Identifier: GPL-3.0-or-later

// Checks, summarises and draws a sequence.

#include "imageCase.H"
#include "readOption.H"
#include "runProgram.H"

int main(int argc, char* argv[])
{
    using Foam::argList;
    argList::addNote("Check, summarise and draw the sequence of an MRI case, "
                     "or a Pulseq file.\n"
                     "Example: blochSequence -file gre.seq -picture gre.png");
    argList::noParallel();
    argList::noFunctionObjects();
    argList::addOption(
        "file", "seq", "A Pulseq file, in place of the case's sequence");
    argList::addOption(
        "picture", "png", "Where to draw (default: sequence.png in the case)");
    argList::addOption(
        "write", "seq", "Also write the sequence as a Pulseq file");
    argList::addOption("from", "s", "Start of the timing diagram");
    argList::addOption("to", "s", "End of the timing diagram");
    argList::addOption(
        "scan", "output", "One of several live scans (default: the first)");
    Foam::prepareProgram(argc, argv);
    const argList args(argc, argv);

    Foam::showOptions options;
    readOption(args, "file", options.pulseqFile);
    readOption(args, "picture", options.picture);
    readOption(args, "write", options.writtenFile);
    readOption(args, "from", options.from);
    readOption(args, "to", options.to);
    args.readIfPresent("scan", options.scan);
    Foam::runProgram([&]
                     { Foam::showCaseSequence(args.globalPath(), options); });
    return 0;
}
