// SPDX-License-Identifier: GPL-3.0-or-later

// Writes the result of another flow solver as an OpenFOAM case.

#include "Error.H"
#include "ProgressLog.H"
#include "caseWriter.H"
#include "readOption.H"
#include "runProgram.H"

#include <filesystem>

namespace fs = std::filesystem;

static mri::ImportOptions readImportOptions(const Foam::argList& args)
{
    mri::ImportOptions options;
    for (const auto& [name, value] :
         {std::pair{"scale", &options.scale},
          {"velocityScale", &options.velocityScale},
          {"timeScale", &options.timeScale},
          {"pressureScale", &options.pressureScale}})
    {
        readOption(args, name, *value);
        if (*value && !(**value >= 1e-12 && **value <= 1e9))
        {
            throw mri::Error("-", name, " must be from 1e-12 to 1e9");
        }
    }
    readOption(args, "featureAngle", options.featureAngle);
    if (!(options.featureAngle >= 1 && options.featureAngle <= 179))
    {
        throw mri::Error("-featureAngle must be from 1 to 179 degrees");
    }
    if (args.found("velocity"))
    {
        options.velocity = args["velocity"];
    }
    if (args.found("pointValues"))
    {
        if (args["pointValues"] != "nodal" && args["pointValues"] != "averaged")
        {
            throw mri::Error("-pointValues must be nodal or averaged");
        }
        options.pointsAreAveraged = args["pointValues"] == "averaged";
    }
    options.prefersPoints = args.found("onPoints");
    options.takesLatestOnly = args.found("latest");
    options.takesFileAlone = args.found("alone");
    options.ignoresDisplacement = args.found("noDisplacement");
    options.separatesPoints = args.found("separatePoints");
    options.keepsAllParts = args.found("allParts");
    return options;
}

static void
checkTarget(const fs::path& folder, const fs::path& file, bool force)
{
    if (!fs::exists(folder)
        || (fs::is_directory(folder) && fs::is_empty(folder)))
    {
        return;
    }
    if (!fs::is_directory(folder / "constant" / "polyMesh"))
    {
        throw mri::Error(
            "", folder, " exists and is no OpenFOAM case; choose a new folder");
    }
    if (fs::weakly_canonical(fs::absolute(file))
            .string()
            .rfind(folder.string() + '/', 0)
        == 0)
    {
        throw mri::Error(
            "", folder,
            " holds the file that is imported; choose a new folder");
    }
    if (!force)
    {
        throw mri::Error(
            "", folder,
            " exists. Choose a new folder, or give -force to replace it and "
            "all that it holds");
    }
}

//- The case gets its name only once it is whole
static void importCase(const Foam::argList& args)
{
    const mri::ImportOptions options = readImportOptions(args);
    fs::path folder = fs::weakly_canonical(fs::absolute(args[2].c_str()));
    folder = folder.has_filename() ? folder : folder.parent_path();
    checkTarget(folder, args[1].c_str(), args.found("force"));

    const std::string partial =
        folder.parent_path()
        / ('.' + folder.filename().string() + ".importing");
    const mri::ProgressLog progress(
        [](const std::string& line)
        { Foam::Info << line.c_str() << Foam::endl; });
    fs::remove_all(partial);
    try
    {
        Foam::caseWriter writer(partial);
        mri::importFlow(args[1], options, writer);
        writer.writeDictionaries(folder.filename());
    }
    catch (...)
    {
        std::error_code ignored;
        fs::remove_all(partial, ignored);
        throw;
    }
    const std::string replaced = partial + ".old";
    fs::remove_all(replaced);
    if (fs::exists(folder))
    {
        fs::rename(folder, replaced);
    }
    fs::rename(partial, folder);
    fs::remove_all(replaced);
    Foam::Info << "\nNext: blochSetup " << args[2].c_str()
               << " MRI_CASE, with -period if the flow pulsates" << Foam::endl;
}

int main(int argc, char* argv[])
{
    using Foam::argList;
    argList::addNote(
        "Write the result of another solver as an OpenFOAM case in SI units.\n"
        "It reads VTU, VTM, PVD, EnSight Gold, XDMF and VaMPy's u.h5.\n"
        "Example: blochImport all_results.vtu aorta -scale 0.01 -timeScale "
        "1e-3");
    argList::noParallel();
    argList::noFunctionObjects();
    argList::removeOption("case");
    argList::addArgument("file");
    argList::addArgument("case");
    argList::addBoolOption("force", "Replace an existing case");
    argList::addOption(
        "scale", "m", "In a unit of the file's lengths (default: a guess)");
    argList::addOption(
        "velocityScale", "m/s",
        "In a unit of its velocity (default: as -scale)");
    argList::addOption("timeScale", "s", "In a unit or a step of its times");
    argList::addOption("pressureScale", "Pa", "In a unit of its pressure");
    argList::addOption("velocity", "name", "Of the array that is the velocity");
    argList::addBoolOption(
        "onPoints",
        "Take the values on points, even if there are some on cells");
    argList::addOption(
        "pointValues", "kind",
        "nodal, as of finite elements, or averaged from cells (default: a "
        "guess)");
    argList::addBoolOption("latest", "Take only the last time");
    argList::addBoolOption(
        "alone", "Leave out the files that are numbered like this one");
    argList::addBoolOption(
        "noDisplacement", "Do not move the points by an array");
    argList::addBoolOption(
        "separatePoints", "Do not join points that coincide");
    argList::addBoolOption("allParts", "Keep parts that seem solid");
    argList::addOption(
        "featureAngle", "degrees",
        "An edge that is sharper parts an opening from a wall (default: 40)");
    Foam::prepareProgram(argc, argv);
    const argList args(argc, argv);
    Foam::runProgram([&] { importCase(args); });
    return 0;
}
