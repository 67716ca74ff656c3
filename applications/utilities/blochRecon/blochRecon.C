// SPDX-License-Identifier: GPL-3.0-or-later

// Turns raw data into images and velocity maps, and compares them with the CFD.

#include "Error.H"
#include "ReconOptions.H"
#include "imageCase.H"
#include "readOption.H"
#include "runProgram.H"

#include <map>

static mri::ReconOptions readOptions(const Foam::argList& args)
{
    using Method = mri::ReconOptions::Method;
    const std::map<std::string, Method> methods{
        {"auto", Method::automatic},
        {"fourier", Method::fourier},
        {"sense", Method::sense},
        {"compressed", Method::compressed}};
    const auto method =
        methods.find(args.getOrDefault<Foam::word>("method", "auto"));
    const auto maps = args.getOrDefault<Foam::word>("maps", "calibration");
    if (method == methods.end())
    {
        throw mri::Error("-method must be auto, fourier, sense or compressed");
    }
    if (maps != "calibration" && maps != "true")
    {
        throw mri::Error("-maps must be calibration or true");
    }
    mri::ReconOptions options{
        method->second, maps == "true", 0, args.found("unwrap")};
    options.correctBackground = args.found("correctBackground");
    options.mapTurbulence = args.found("turbulence");
    readOption(args, "regularization", options.regularization);
    readOption(args, "density", options.density);
    if (!(options.density >= 0.01 && options.density <= 1e5))
    {
        throw mri::Error("-density must be from 0.01 to 1e5 kg/m3");
    }
    if (args.found("regularization")
        && !(options.regularization > 0 && options.regularization <= 1))
    {
        throw mri::Error("-regularization must be above 0 and at most 1");
    }
    if (options.method == Method::fourier
        && (args.found("maps") || args.found("regularization")))
    {
        throw mri::Error(
            "-maps and -regularization have no meaning with -method fourier");
    }
    return options;
}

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
    argList::addOption(
        "method", "name", "auto (default), fourier, sense or compressed");
    argList::addOption(
        "maps", "source", "Of the coils: calibration (default) or true");
    argList::addOption(
        "regularization", "weight",
        "Of sense (default: by the noise) or compressed (1e-3)");
    argList::addBoolOption(
        "unwrap", "Unwrap aliased velocities in space and time");
    argList::addBoolOption(
        "correctBackground",
        "Remove the phase of concomitant fields and eddy currents");
    argList::addBoolOption(
        "turbulence", "Map turbulence, even if the flow has no model of it");
    argList::addOption(
        "density", "kg/m3", "For turbulent energy and stress (default: 1060)");
    Foam::prepareProgram(argc, argv);
    const argList args(argc, argv);
    Foam::runProgram(
        [&]
        {
            Foam::reconstructCase(
                args.globalPath(), args.getOrDefault<Foam::word>("scan", ""),
                readOptions(args));
        });
    return 0;
}
