// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "MeasuredScan.H"
#include "imageFiles.H"

#include <dcmtk/dcmdata/dctk.h>

#include <filesystem>
#include <map>
#include <set>

namespace mri
{
namespace
{

double
numberOf(DcmDataset& data, const DcmTagKey& tag, unsigned long position = 0)
{
    OFString digits;
    data.findAndGetOFString(tag, digits, position);
    const double value = OFStandard::atof(digits.c_str());
    return std::isfinite(value) ? value : 0;
}

Vec3 vectorOf(DcmDataset& data, const DcmTagKey& tag, unsigned long first = 0)
{
    return {
        numberOf(data, tag, first), numberOf(data, tag, first + 1),
        numberOf(data, tag, first + 2)};
}

std::string wordsOf(DcmDataset& data, const DcmTagKey& tag)
{
    OFString words;
    data.findAndGetOFStringArray(tag, words);
    return words.c_str();
}

struct Series
{
    std::shared_ptr<DcmFileFormat> first;

    //- Of each image, on LPS axes [m]
    std::vector<Vec3> corners;

    //- Magnitude and phase may share a series, so these count the frames
    std::set<double> triggerTimes;

    bool isPhase() const
    {
        return wordsOf(*first->getDataset(), DCM_ImageType).find("\\P\\")
               != std::string::npos;
    }
};

Series largestSeriesIn(const std::string& folder)
{
    OFLog::configure(OFLogger::OFF_LOG_LEVEL);
    std::map<std::string, Series> all;
    for (const auto& item :
         std::filesystem::recursive_directory_iterator(folder))
    {
        const auto file = std::make_shared<DcmFileFormat>();
        DcmDataset& data = *file->getDataset();
        if (item.is_regular_file() && file->loadFile(item.path().c_str()).good()
            && data.tagExistsWithValue(DCM_ImagePositionPatient))
        {
            Series& series = all[wordsOf(data, DCM_SeriesInstanceUID)];
            series.first = series.first ? series.first : file;
            series.triggerTimes.insert(numberOf(data, DCM_TriggerTime));
            series.corners.push_back(
                1e-3 * vectorOf(data, DCM_ImagePositionPatient));
        }
    }
    if (all.empty())
    {
        throw Error(
            "", folder,
            " holds no DICOM files of one slice each. Convert enhanced files "
            "with dcm2niix, and give its NIfTI file");
    }
    return std::max_element(
               all.begin(), all.end(),
               [](const auto& a, const auto& b)
               {
                   return std::pair(a.second.corners.size(), a.second.isPhase())
                          < std::pair(
                              b.second.corners.size(), b.second.isPhase());
               })
        ->second;
}

//- On LPS axes
ImageGrid gridOf(const Series& series, const std::string& folder)
{
    DcmDataset& data = *series.first->getDataset();
    const Vec3 row = vectorOf(data, DCM_ImageOrientationPatient);
    const Vec3 column = vectorOf(data, DCM_ImageOrientationPatient, 3);
    const Vec3 normal = cross(row, column);
    std::vector<Vec3> slices = series.corners;
    std::sort(
        slices.begin(), slices.end(),
        [&](const Vec3& a, const Vec3& b) { return dot(a - b, normal) < 0; });
    slices.erase(
        std::unique(
            slices.begin(), slices.end(),
            [](const Vec3& a, const Vec3& b) { return mag(a - b) < 1e-5; }),
        slices.end());
    const Vec3 step =
        slices.size() > 1
            ? (1.0 / (sizeOf(slices) - 1)) * (slices.back() - slices.front())
            : 1e-3 * numberOf(data, DCM_SliceThickness) * normal;
    for (Index n = 0; n < sizeOf(slices); ++n)
    {
        if (mag(slices[n] - slices.front() - n * step) > 0.05 * mag(step)
            || series.corners.size() % slices.size() != 0)
        {
            throw Error(
                "the slices in ", folder,
                " are not evenly spaced, or have unequal numbers of frames; "
                "are files missing?");
        }
    }
    return gridFromSteps(
        {static_cast<Index>(numberOf(data, DCM_Columns)),
         static_cast<Index>(numberOf(data, DCM_Rows)), sizeOf(slices)},
        slices.front(),
        {1e-3 * numberOf(data, DCM_PixelSpacing, 1) * row,
         1e-3 * numberOf(data, DCM_PixelSpacing) * column, step},
        folder);
}

} // namespace

MeasuredScan readDicomFolder(const std::string& path)
{
    const Series series = largestSeriesIn(path);
    DcmDataset& data = *series.first->getDataset();
    MeasuredScan scan;
    scan.source =
        text("series ", numberOf(data, DCM_SeriesNumber), " of ", path);
    scan.grid = Placement::otherPatientAxes().inCase(gridOf(series, path));
    scan.nFrames = std::min(
        sizeOf(series.triggerTimes),
        sizeOf(series.corners) / scan.grid.size[2]);
    scan.phaseAxis =
        wordsOf(data, DCM_InPlanePhaseEncodingDirection) == "ROW" ? 0 : 1;
    scan.isStackOfSlices = wordsOf(data, DCM_MRAcquisitionType) == "2D";
    scan.fieldStrength = numberOf(data, DCM_MagneticFieldStrength);
    scan.TE = 1e-3 * numberOf(data, DCM_EchoTime);
    scan.TR = 1e-3 * numberOf(data, DCM_RepetitionTime);
    scan.heartbeat = 1e-3 * numberOf(data, DCM_NominalInterval);
    scan.flipAngle = numberOf(data, DCM_FlipAngle);
    scan.pixelBandwidth = numberOf(data, DCM_PixelBandwidth);
    scan.nLines = std::max(
        numberOf(data, DCM_AcquisitionMatrix, 2),
        numberOf(data, DCM_AcquisitionMatrix, 3));
    scan.acceleration = numberOf(data, DCM_ParallelReductionFactorInPlane);
    scan.sequenceName = wordsOf(data, DCM_SequenceName);
    return scan;
}

} // namespace mri
