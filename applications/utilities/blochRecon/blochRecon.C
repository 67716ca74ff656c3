// SPDX-License-Identifier: GPL-3.0-or-later

// Turns raw data into images and velocity maps, and compares them with the CFD.

#include "Error.H"
#include "ProgressLog.H"
#include "ReconOptions.H"
#include "imageCase.H"
#include "readOption.H"
#include "runProgram.H"

#include <map>

//- Set a value if its option is given, which must then lie in a range
template<class Type>
static void readInRange(
    const Foam::argList& args, const char* name, Type& value, double least,
    double most, const char* unit = "")
{
    readOption(args, name, value);
    if (args.found(name) && !(value >= least && value <= most))
    {
        throw mri::Error(
            "-", name, " must be from ", least, " to ", most, unit);
    }
}

static void
readStudyOptions(const Foam::argList& args, mri::ReconOptions& options)
{
    options.output =
        args.found("output") ? std::string(args["output"]) : options.output;
    options.writesDicom = args.found("dicom");
    options.writesTrainingPairs = args.found("trainingPairs");
    Foam::label seed = 1;
    Foam::label nSeeds = 1;
    Foam::label refinement = 0;
    readInRange(args, "snr", options.snr, 1e-6, 1e12);
    readInRange(args, "seed", seed, 0, 1e9);
    readInRange(args, "seeds", nSeeds, 1, 1000);
    readInRange(args, "correlation", options.correlation, 0, 1);
    readInRange(args, "acceleration", options.acceleration, 1, 64);
    readInRange(args, "voxel", options.voxel, 1e-6, 0.1, " m");
    readInRange(args, "refine", refinement, 1, 16);
    readInRange(args, "viscosity", options.viscosity, 1e-6, 1, " Pa s");
    options.seed = static_cast<unsigned>(seed);
    options.nSeeds = static_cast<int>(nSeeds);
    options.refinement = static_cast<int>(refinement);
    for (const char* name : {"seed", "seeds", "correlation"})
    {
        if (args.found(name) && !args.found("snr"))
        {
            throw mri::Error(
                "-", name,
                " belongs to the noise that -snr adds, so give -snr too");
        }
    }
}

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
    readInRange(args, "density", options.density, 0.01, 1e5, " kg/m3");
    readStudyOptions(args, options);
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
    argList::addOption("density", "kg/m3", "Of the fluid (default: 1060)");
    argList::addOption(
        "viscosity", "Pa s", "Of the fluid (default: the flow case's)");
    argList::addOption(
        "output", "name", "Folder for the results (default: images)");
    argList::addOption("snr", "ratio", "Add noise to the stored signal");
    argList::addOption("seed", "n", "Of that noise (default: 1)");
    argList::addOption(
        "seeds", "n", "Give each marker's mean and spread over so many seeds");
    argList::addOption(
        "correlation", "share", "Of that noise between coils (default: 0)");
    argList::addOption(
        "acceleration", "factor", "Leave out lines of a full scan");
    argList::addOption("voxel", "m", "Cut k-space down to larger voxels");
    argList::addOption(
        "refine", "n",
        "Write the CFD's velocity on a grid so many times finer");
    argList::addBoolOption("dicom", "Write DICOM series");
    argList::addBoolOption(
        "trainingPairs", "Write the scan and a finer truth for 4DFlowNet");
    Foam::prepareProgram(argc, argv);
    const argList args(argc, argv);
    Foam::runProgram(
        [&]
        {
            const mri::ProgressLog progress(
                [](const std::string& line)
                { Foam::Info << line.c_str() << Foam::endl; });
            Foam::reconstructCase(
                args.globalPath(), args.getOrDefault<Foam::word>("scan", ""),
                readOptions(args));
        });
    return 0;
}
