// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "dicom.H"

#include "patientOrder.H"

#include <dcmtk/dcmdata/dctk.h>
#include <dcmtk/ofstd/ofuuid.h>

#include <filesystem>
#include <iomanip>
#include <numeric>
#include <random>

namespace mri
{
namespace
{

constexpr double largestPixel = 4095;
constexpr double pixelAtRest = 2048;

//- From a UUID, so that it tells nothing of the machine
std::string newUid()
{
    std::random_device source;
    OFUUID::BinaryRepresentation bytes{};
    std::generate_n(
        bytes.value, sizeof(bytes.value),
        [&source] { return static_cast<Uint8>(source()); });
    OFString uid;
    return OFUUID(bytes).toString(uid, OFUUID::ER_RepresentationOID).c_str();
}

//- A decimal string holds at most 16 characters a number
std::string decimals(const std::vector<double>& values)
{
    std::string list;
    for (const double value : values)
    {
        list += text(
            list.empty() ? "" : "\\", std::setprecision(9),
            std::abs(value) < 1e-9 ? 0 : value);
    }
    return list;
}

void check(const OFCondition& result, const std::string& what)
{
    if (result.bad())
    {
        throw Error("DCMTK cannot write ", what, ": ", result.text());
    }
}

void put(
    DcmDataset& data,
    std::initializer_list<std::pair<DcmTag, std::string>> entries)
{
    for (const auto& [tag, value] : entries)
    {
        check(
            data.putAndInsertString(tag, value.c_str()),
            tag.toString().c_str());
    }
}

void describeStudy(DcmDataset& data, const ScanDescription& scan)
{
    put(data,
        {{DCM_SOPClassUID, UID_MRImageStorage},
         {DCM_Modality, "MR"},
         {DCM_PatientName, "SIMULATED^blochFoam"},
         {DCM_PatientID, "SIMULATED"},
         {DCM_PatientBirthDate, ""},
         {DCM_PatientSex, ""},
         {DCM_PatientPosition, "HFS"},
         {DCM_StudyDate, ""},
         {DCM_StudyTime, ""},
         {DCM_StudyID, "1"},
         {DCM_AccessionNumber, ""},
         {DCM_ReferringPhysicianName, ""},
         {DCM_Laterality, ""},
         {DCM_PositionReferenceIndicator, ""},
         {DCM_StudyDescription, "Simulated by blochFoam, not for diagnosis"},

         // Readers of 4D flow choose their private tags by the maker's name
         {DCM_Manufacturer, "blochFoam (Siemens layout)"},
         {DCM_ManufacturerModelName, "blochFoam"},
         {DCM_ScanningSequence, "GR"},
         {DCM_SequenceVariant, "SP"},
         {DCM_EchoTrainLength, ""},
         {DCM_ImagedNucleus, "1H"},
         {DCM_MagneticFieldStrength, decimals({scan.fieldStrength})},
         {DCM_EchoTime, decimals({1e3 * scan.TE})},
         {DCM_RepetitionTime, decimals({1e3 * scan.TR})},
         {DCM_FlipAngle, decimals({scan.flipAngle})}});
}

void describeImages(
    DcmDataset& data, const ImageSeries& series, const ImageGrid& grid,
    const VoxelOrder& order, double period)
{
    const Tensor3& axes = grid.axes;
    const Readout& window = series.layout
                                .centralLine(
                                    series.frames.front()->slice,
                                    series.frames.front()->contrast, 0)
                                .window();
    put(data,
        {{DCM_MRAcquisitionType, grid.size[2] > 1 ? "3D" : "2D"},
         {DCM_InPlanePhaseEncodingDirection,
          order.axes[0] == 1 ? "ROW" : "COL"},
         {DCM_PixelBandwidth,
          decimals({1 / (window.dwell * series.layout.kSpace.size[0])})},
         {DCM_ImageOrientationPatient,
          decimals(
              {axes.x.x, axes.x.y, axes.x.z, axes.y.x, axes.y.y, axes.y.z})},
         {DCM_PixelSpacing,
          decimals({1e3 * grid.spacing[1], 1e3 * grid.spacing[0]})},
         {DCM_SliceThickness, decimals({1e3 * grid.spacing[2]})},
         {DCM_Rows, text(grid.size[1])},
         {DCM_Columns, text(grid.size[0])},
         {DCM_SamplesPerPixel, "1"},
         {DCM_PhotometricInterpretation, "MONOCHROME2"},
         {DCM_BitsAllocated, "16"},
         {DCM_BitsStored, "12"},
         {DCM_HighBit, "11"},
         {DCM_PixelRepresentation, "0"},
         {DCM_NumberOfTemporalPositions, text(series.frames.size())},
         {DCM_ScanOptions, series.frames.size() > 1 ? "CG" : ""},
         {DcmTag(0x0051, 0x0010, EVR_LO), "SIEMENS MR HEADER"},
         {DcmTag(0x0051, 0x100E, EVR_LO),
          std::array{"Sag", "Cor", "Tra"}[nearestPatientAxis(axes.z)]}});
    if (period > 0)
    {
        put(data, {{DCM_NominalInterval, text(std::lround(1e3 * period))},
                   {DCM_CardiacNumberOfImages, text(series.frames.size())}});
    }
}

//- One velocity series
struct Phase
{
    //- The positive direction, on the scan's axes and on the patient's
    Vec3 inScan;
    Vec3 inPatient;

    //- rl, ap or fh; or in, through the slice
    std::string name;
};

//- In the order of the file's axes. Within the slice the positive direction is
//  the one that its name says, and through it that of the slices' order.
std::vector<Phase> phasesOf(
    const ImageSeries& series, const ImageGrid& inPatient,
    const ImageGrid& grid)
{
    std::multimap<int, Phase> byAxis;
    for (const VelocityEncoding::Component& component :
         series.encoding.components)
    {
        const Vec3 direction = transposeTimes(
            inPatient.axes, series.grid.axes * component.direction);
        const int ofFile = nearestPatientAxis(grid.axes * direction);
        const int across = nearestPatientAxis(grid.axes.z);
        const int ofPatient =
            ofFile == 0 ? (across == 0 ? 1 : 0) : (across == 2 ? 1 : 2);
        const double sign = (ofFile == 2 ? dot(direction, grid.axes.z)
                                         : along(direction, ofPatient))
                                    < 0
                                ? -1
                                : 1;
        byAxis.emplace(
            ofFile,
            Phase{
                sign * component.direction, sign * direction,
                ofFile == 2 ? "in" : std::array{"rl", "ap", "fh"}[ofPatient]});
    }
    std::vector<Phase> phases;
    phases.reserve(byAxis.size());
    for (const auto& [axis, phase] : byAxis)
    {
        phases.push_back(phase);
    }
    return phases;
}

//- In whole cm/s, and no less than a speed [m/s]
long vencOf(const ImageSeries& series, double least)
{
    const double venc = std::max(least, series.encoding.largestVenc());
    return std::lround(std::ceil(100 * venc - 1e-3));
}

void describePhase(
    DcmDataset& data, const Phase& phase, long venc,
    const std::string& sequence)
{
    const Vec3& way = phase.inPatient;
    put(data,
        {{DCM_ImageType, R"(ORIGINAL\PRIMARY\P\ND)"},
         {DCM_SequenceName, text(sequence, "_v", venc, phase.name)},
         {DCM_SeriesDescription, "simulated_P_" + phase.name},
         {DCM_RescaleSlope, "2"},
         {DCM_RescaleIntercept, "-4096"},
         {DCM_RescaleType, "US"},
         {DCM_ImageComments,
          text(
              "Simulated. Velocity is ", venc,
              " cm/s times (stored value - 2048)/2048, positive along LPS (",
              std::fixed, std::setprecision(6), way.x, ' ', way.y, ' ', way.z,
              ')')},
         {DcmTag(0x0051, 0x1014, EVR_LO),
          text(
              'v', venc,
              phase.name == "in" ? "_through" : "_inplane_" + phase.name)}});
}

//- The slices of one frame come before those of the next, or dcm2niix may mix
//  them. `pixelOf(image, voxel)` is the value to store.
template<class Function>
void writeFiles(
    const std::string& folder, DcmFileFormat& file, const ImageSeries& series,
    const ImageGrid& inPatient, const Function& pixelOf)
{
    std::filesystem::create_directories(folder);
    std::vector<std::size_t> frames(series.frames.size());
    std::iota(frames.begin(), frames.end(), 0);
    std::stable_sort(
        frames.begin(), frames.end(),
        [&](std::size_t a, std::size_t b)
        { return series.times[a].mean < series.times[b].mean; });

    const VoxelOrder order = patientOrder(inPatient);
    const ImageGrid grid = order.gridOf(inPatient);
    DcmDataset& data = *file.getDataset();
    for (Index n = 0; n < sizeOf(frames); ++n)
    {
        std::vector<float> values(grid.nVoxels());
        for (std::size_t voxel = 0; voxel < values.size(); ++voxel)
        {
            values[voxel] = static_cast<float>(std::clamp(
                std::round(pixelOf(series.images[frames[n]], voxel)), 0.0,
                largestPixel));
        }
        values = order.valuesOf(inPatient, values);
        const std::vector<Uint16> pixels(values.begin(), values.end());
        put(data, {{DCM_TemporalPositionIdentifier, text(n + 1)}});
        if (frames.size() > 1)
        {
            put(data, {{DCM_TriggerTime,
                        decimals({1e3 * series.times[frames[n]].mean})}});
        }
        for (Index slice = 0; slice < grid.size[2]; ++slice)
        {
            const Index number = n * grid.size[2] + slice + 1;
            const Vec3 first = 1e3 * grid.centreOf(grid.index(0, 0, slice));
            put(data,
                {{DCM_SOPInstanceUID, newUid()},
                 {DCM_InstanceNumber, text(number)},
                 {DCM_ImagePositionPatient,
                  decimals({first.x, first.y, first.z})},
                 {DCM_SliceLocation, decimals({dot(first, grid.axes.z)})}});
            const std::string path = text(
                folder, '/', std::setfill('0'), std::setw(6), number, ".dcm");
            check(
                data.putAndInsertUint16Array(
                    DCM_PixelData, &pixels[grid.index(0, 0, slice)],
                    grid.index(0, 0, 1)),
                path);
            check(file.saveFile(path.c_str(), EXS_LittleEndianExplicit), path);
        }
    }
}

} // namespace

DicomStudy::DicomStudy(const ScanDescription& scan)
    : scan_(scan), studyUid_(newUid()), frameOfReferenceUid_(newUid())
{
}

void DicomStudy::write(
    const std::string& folder, const ImageSeries& series,
    const ImageGrid& inPatient, double period, double peakComponent)
{
    const VoxelOrder order = patientOrder(inPatient);
    const ImageGrid grid = order.gridOf(inPatient);
    const std::string sequence = grid.size[2] > 1 ? "fl3d1" : "fl2d1";
    DcmFileFormat file;
    DcmDataset& data = *file.getDataset();
    describeStudy(data, scan_);
    describeImages(data, series, grid, order, period);
    put(data, {{DCM_StudyInstanceUID, studyUid_},
               {DCM_FrameOfReferenceUID, frameOfReferenceUid_}});
    const auto newSeries = [&](const std::string& name)
    {
        put(data, {{DCM_SeriesInstanceUID, newUid()},
                   {DCM_SeriesNumber, text(++nSeries_)}});
        return text(
            folder, '/', std::setfill('0'), std::setw(3), nSeries_, '_', name);
    };

    const double perMagnitude = largestPixel / series.brightest();
    put(data, {{DCM_ImageType, R"(ORIGINAL\PRIMARY\M\ND)"},
               {DCM_SequenceName, sequence},
               {DCM_SeriesDescription, "simulated_M_magnitude"},
               {DCM_ImageComments, text(
                                       "Simulated. A stored value of 1 is ",
                                       1 / perMagnitude, " M0")}});
    writeFiles(
        newSeries("M_magnitude"), file, series, inPatient,
        [&](const Image& image, std::size_t voxel)
        { return perMagnitude * image.magnitude[voxel]; });

    const long venc = vencOf(series, peakComponent);
    for (const Phase& phase : phasesOf(series, inPatient, grid))
    {
        describePhase(data, phase, venc, sequence);
        writeFiles(
            newSeries("P_" + phase.name), file, series, inPatient,
            [&](const Image& image, std::size_t voxel)
            {
                return pixelAtRest
                       * (1
                          + 100 * dot(image.velocity[voxel], phase.inScan)
                                / static_cast<double>(venc));
            });
    }
}

} // namespace mri
