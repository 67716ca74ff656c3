// SPDX-License-Identifier: GPL-3.0-or-later

#include "prepareStudy.H"

#include "Findings.H"
#include "VelocityEncoding.H"
#include "files.H"
#include "scanDefaults.H"
#include "scannerModel.H"
#include "shorterScans.H"
#include "viscosity.H"

#include "OSspecific.H"

#include <filesystem>
#include <numeric>
#include <regex>

namespace Foam
{
namespace
{

using mri::figure;
using mri::text;

//- Whether blochRecon has made a folder, or nothing would be lost with it
bool mayReplace(const std::filesystem::path& folder)
{
    namespace fs = std::filesystem;
    const auto isOurs = [](const fs::directory_entry& item)
    {
        return item.path().extension() == ".pvd"
               && item.path().filename().string().rfind("image", 0) == 0;
    };
    return !fs::exists(folder)
           || (fs::is_directory(folder)
               && (fs::is_empty(folder)
                   || std::any_of(
                       fs::directory_iterator(folder), fs::directory_iterator(),
                       isOurs)));
}

void checkOutput(const mriSettings& settings, const std::string& name)
{
    static const std::regex plain(R"(\w[\w.+-]{0,99})");
    static const std::regex taken(
        R"(keptFlow|.*\.(bin|cfl|csv|h5|hdr|id|partial|txt))");
    if (!std::regex_match(name, plain) || std::regex_match(name, taken))
    {
        throw mri::Error(
            "-output must be a name of letters, digits and _ . + -, and not "
            "like that of a file of the scan; it is '",
            name, "'");
    }
    if (name != mri::ReconOptions().output
        && !mayReplace((settings.outputDir() / name).c_str()))
    {
        throw mri::Error(
            "-output would replace ", settings.outputDir() / name,
            ", which blochRecon has not made. Choose another name");
    }
}

std::string
chooseViscosity(const mriSettings& settings, mri::ReconOptions& options)
{
    const flowSettings& flow = settings.flow;
    const char* source = "from -viscosity";
    if (options.viscosity == 0)
    {
        const caseFolder folder(
            flow.caseDir.empty() ? settings.caseDir : flow.caseDir,
            flow.region);
        const scalar nu =
            viscosityOf(folder) * flow.names.scale * flow.names.velocityScale;
        options.viscosity = nu > 0 ? nu * options.density : mri::usualViscosity;
        source = nu > 0 ? "from the flow case, at high shear"
                        : "usual for blood, since the flow case gives none";
    }
    return text(
        "The markers take a density of ", options.density,
        " kg/m3 and a viscosity of ", figure(options.viscosity, 1e-3),
        " mPa s (", source, ").");
}

//- Of the first image, in one set
double nSamplesOf(const std::vector<mri::ImageData>& images)
{
    const mri::KSpace& set = images.front().sets.front();
    return set.lineCounts.empty()
               ? mri::sizeOf(set.trajectory)
               : std::accumulate(
                     set.lineCounts.begin(), set.lineCounts.end(), 0.0)
                     * mri::sizeOf(set.coils.front())
                     / mri::sizeOf(set.lineCounts);
}

} // namespace

void checkStudy(
    const mriSettings& settings, const mri::ScanLayout& layout,
    const mri::ReconOptions& options)
{
    checkOutput(settings, options.output);
    const std::size_t nComponents =
        mri::VelocityEncoding(layout).components.size();
    if (options.writesTrainingPairs
        && (layout.image.size[2] == 1 || nComponents < 3))
    {
        throw mri::Error("-trainingPairs needs a 3D scan of all three velocity "
                         "components, as from 'blochSetup -sequence flow4D'");
    }
    if (options.nSeeds > 1 && nComponents == 0)
    {
        throw mri::Error("-seeds gives the spread of the markers, which needs "
                         "a scan that measures velocity");
    }
    if (options.correlation > 0 && settings.nCoils() == 1)
    {
        throw mri::Error("-correlation needs a scan with two or more coils");
    }
}

mri::ScanDescription prepareStudy(
    const mriSettings& settings, mri::ScanLayout& layout,
    std::vector<mri::ImageData>& images, mri::ReconOptions& options)
{
    const mri::SequenceSummary summary(settings.sequence);
    const mri::ImageData& first = images.front();
    mri::ScanDescription scan{
        options.output,
        settings.fieldStrength,
        summary.TE,
        summary.TR,
        settings.sequence.duration(),
        layout.centralLine(first.slice, first.contrast, 0)
                .excitation->pulse->flipAngle()
            / mri::degree};
    if (const fileName path = settings.outputDir() / "accuracy.txt";
        isFile(path))
    {
        scan.accuracy = mri::readText(path);
    }

    const scalar noiseAtUnitSnr = mri::noiseForSnr(layout, 1);
    options.caseIsLps = settings.caseIsLps;
    options.voxelOrder = settings.voxelOrder;
    options.addedNoise = options.snr > 0 ? noiseAtUnitSnr / options.snr : 0;
    options.noise =
        std::hypot(readNoise(settings, layout).sigma, options.addedNoise);

    const auto signalOverNoise = [&]
    { return layout.image.voxelVolume() * std::sqrt(nSamplesOf(images)); };
    const scalar asStored = signalOverNoise();
    if (options.voxel > 0)
    {
        enlargeVoxels(images, layout, options.voxel);
        const auto& sides = layout.image.spacing;
        scan.notes.push_back(text(
            "K-space is cut to voxels of ", figure(sides[0], 1e-3), " x ",
            figure(sides[1], 1e-3), " x ", figure(sides[2], 1e-3), " mm."));
    }
    if (options.acceleration > 1)
    {
        const scalar reached = leaveOutLines(
            images, layout, options.acceleration,
            options.method == mri::ReconOptions::Method::compressed);
        scan.notes.push_back(text(
            "Lines are left out, so that with the calibration lines there are ",
            figure(reached), " times fewer."));
    }
    if (options.noise > 0)
    {
        scan.notes.push_back(text(
            options.snr > 0 ? text(
                "Noise is added for an SNR of ", options.snr,
                " in the stored scan, with seed ", options.seed, ". ")
                            : "",
            "In these images the SNR of relaxed blood in a coil of sensitivity "
            "1 is ",
            figure(
                noiseAtUnitSnr / options.noise * signalOverNoise() / asStored),
            options.acceleration > 1 ? ", less what parallel imaging loses."
                                     : "."));
    }
    if (layout.momentSteps.size() > 1)
    {
        scan.notes.push_back(chooseViscosity(settings, options));
    }
    return scan;
}

} // namespace Foam
