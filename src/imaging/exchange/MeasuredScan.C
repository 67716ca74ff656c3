// SPDX-License-Identifier: GPL-3.0-or-later

#include "MeasuredScan.H"

#include "Error.H"
#include "files.H"
#include "imageFiles.H"

#include <nlohmann/json.hpp>

#include <filesystem>
#include <regex>

namespace mri
{
namespace
{

//- The keys are those of dcm2niix, and any may be missing
void readSidecar(const nlohmann::json& keys, MeasuredScan& scan)
{
    const auto number = [&](const char* key, double most)
    {
        const nlohmann::json value = keys.value(key, nlohmann::json());
        if (!value.is_null()
            && !(value.is_number() && value >= 0 && value <= most))
        {
            throw Error(
                "entry '", key, "' of ", scan.source,
                " must be a number from 0 to ", most, ", in the unit of BIDS");
        }
        return value.is_null() ? 0 : value.get<double>();
    };
    const auto words = [&](const char* key)
    {
        return keys.contains(key) && keys[key].is_string()
                   ? keys[key].get<std::string>()
                   : "";
    };
    scan.fieldStrength = number("MagneticFieldStrength", 30);
    scan.TE = number("EchoTime", 0.5);
    scan.TR = number(
        keys.contains("RepetitionTimeExcitation") ? "RepetitionTimeExcitation"
                                                  : "RepetitionTime",
        100);
    scan.flipAngle = number("FlipAngle", 180);
    scan.pixelBandwidth = number("PixelBandwidth", 1e6);
    scan.nLines = number("AcquisitionMatrixPE", 1e5);
    scan.partialFourier = number("PartialFourier", 1);
    scan.acceleration =
        std::max(number("ParallelReductionFactorInPlane", 100), 1.0)
        * std::max(number("ParallelReductionFactorOutOfPlane", 100), 1.0);
    if (const double thickness = number("SliceThickness", 1000);
        thickness > 0 && scan.grid.size[2] == 1)
    {
        // The file's own is the step to a slice that is not there
        scan.grid.spacing[2] = 1e-3 * thickness;
    }
    scan.sequenceName = words("SequenceName");
    scan.isStackOfSlices = words("MRAcquisitionType") == "2D";
    const std::string axis = words("PhaseEncodingDirection")
                             + words("PhaseEncodingAxis")
                             + words("InPlanePhaseEncodingDirectionDICOM");
    scan.phaseAxis = axis.find_first_of("iR") == 0 ? 0 : 1;
}

} // namespace

double MeasuredScan::venc() const
{
    static const std::regex form(R"(_v(\d{1,4}))");
    std::smatch found;
    return std::regex_search(sequenceName, found, form)
               ? std::stod(found[1]) / 100
               : 0;
}

MeasuredScan readMeasuredScan(const std::string& path)
{
    namespace fs = std::filesystem;
    if (fs::is_directory(path))
    {
        return readDicomFolder(path);
    }
    if (!fs::is_regular_file(path))
    {
        throw Error(
            "there is no ", path,
            "; -like needs a NIfTI file or a folder of DICOM files");
    }
    MeasuredScan scan;
    std::tie(scan.grid, scan.nFrames) = readNiftiGrid(path);
    fs::path sidecar(path);
    scan.source =
        (sidecar.extension() == ".gz" ? sidecar.replace_extension() : sidecar)
            .replace_extension(".json");
    if (!fs::exists(scan.source))
    {
        scan.source += ", which does not exist";
        return scan;
    }
    try
    {
        readSidecar(nlohmann::json::parse(readText(scan.source)), scan);
    }
    catch (const nlohmann::json::exception& problem)
    {
        throw Error(
            "", scan.source, " must be a JSON object: ", problem.what());
    }
    return scan;
}

} // namespace mri
