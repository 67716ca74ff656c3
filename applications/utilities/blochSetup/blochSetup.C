// SPDX-License-Identifier: GPL-3.0-or-later

// Makes an MRI case for an existing flow case.

#include "Error.H"
#include "readOption.H"
#include "runProgram.H"
#include "setupOptions.H"

static Foam::setupOptions readOptions(const Foam::argList& args)
{
    Foam::setupOptions options;
    options.flowCase = args[1];
    options.mriCase = args[2];
    if (args.found("like"))
    {
        takeDefaultsFrom(args["like"], options);
    }
    options.force = args.found("force");
    args.readIfPresent("sequence", options.sequence);
    readOption(args, "fieldStrength", options.fieldStrength);
    readOption(args, "centre", options.centre);
    readOption(args, "normal", options.normal);
    readOption(args, "thickness", options.thickness);
    readOption(args, "venc", options.venc);
    readOption(args, "voxel", options.voxel);
    readOption(args, "cardiacPhases", options.cardiacPhases);
    readOption(args, "encoding", options.encoding);
    if (args.found("matrix"))
    {
        options.matrix = args["matrix"];
    }
    readOption(args, "period", options.period);
    readOption(args, "scale", options.scale);
    readOption(args, "region", options.region);
    readOption(args, "U", options.U);
    readOption(args, "phi", options.phi);
    readOption(args, "TE", options.TE);
    readOption(args, "TR", options.TR);
    readOption(args, "flipAngle", options.flipAngle);
    readOption(args, "asymmetricEcho", options.asymmetricEcho);
    readOption(args, "snr", options.snr);
    readOption(args, "coils", options.nCoils);
    options.hasBody = args.found("body");
    const auto axes = args.getOrDefault<Foam::word>("patientAxes", "RAS");
    if (axes != "RAS" && axes != "LPS")
    {
        throw mri::Error("-patientAxes must be RAS or LPS");
    }
    options.caseIsLps = axes == "LPS";
    return options;
}

int main(int argc, char* argv[])
{
    using Foam::argList;
    argList::addNote("Look at a flow case and write an MRI case for it. The "
                     "flow case is only read.\n"
                     "Example: blochSetup aorta aortaMri -fieldStrength 3 "
                     "-normal '(0 0 1)'");
    argList::noParallel();
    argList::noFunctionObjects();
    argList::removeOption("case");
    argList::addArgument("flowCase");
    argList::addArgument("mriCase");
    argList::addBoolOption(
        "force", "Replace the dictionaries of an existing MRI case");
    argList::addOption(
        "sequence", "name",
        "phaseContrast (default), flow4D, flash, timeOfFlight, balanced, "
        "blackBlood or radialFlow");
    argList::addOption("fieldStrength", "T", "Default: 1.5");
    argList::addOption("centre", "vector", "Centre of the slice, in metres");
    argList::addOption("normal", "vector", "Normal of the slice");
    argList::addOption("thickness", "m", "Thickness of the slice");
    argList::addOption(
        "voxel", "m",
        "Side of a voxel (default: an eighth of the narrowest lumen)");
    argList::addOption(
        "matrix", "n", "Voxels across the image, or '(read phase)'");
    argList::addOption(
        "encoding", "name",
        "Velocity to measure: slice, read, phase, inPlane, all, balanced or "
        "icosahedral (default: "
        "what suits the slice)");
    argList::addOption(
        "cardiacPhases", "n", "Image frames over the flow's period");
    argList::addOption("venc", "m/s", "Velocity that gives a phase of pi");
    argList::addOption("TE", "s", "Echo time (default: the shortest)");
    argList::addOption("TR", "s", "Repetition time (default: the shortest)");
    argList::addOption(
        "flipAngle", "degrees",
        "Default: 15, or 7 for flow4D; the other sequences have their own");
    argList::addOption(
        "asymmetricEcho", "share",
        "Of each line that is read, for a shorter TE");
    argList::addOption("coils", "n", "Loops in a ring about the image");
    argList::addBoolOption(
        "body", "Put a torso around the vessel, with eight coils unless -coils "
                "is given");
    argList::addOption(
        "snr", "ratio", "Of the scanner's noise (default: none)");
    argList::addOption(
        "like", "path",
        "Copy the grid and protocol of a NIfTI file with its JSON sidecar, or "
        "of a DICOM folder");
    argList::addOption(
        "patientAxes", "name",
        "What the mesh's x, y and z are in a patient: RAS (default) or LPS");
    argList::addOption(
        "period", "s", "Of a transient flow, whose last cycle is used");
    argList::addOption("scale", "m", "Metres in a unit of the mesh");
    argList::addOption(
        "region", "name", "Region of the mesh that holds the flow");
    argList::addOption("U", "name", "Name of the velocity field");
    argList::addOption("phi", "name", "Name of the flux field");
    Foam::prepareProgram(argc, argv);
    const argList args(argc, argv);

    Foam::runProgram([&] { Foam::setUpCase(readOptions(args)); });
    return 0;
}
