// SPDX-License-Identifier: GPL-3.0-or-later

#include "copiedScan.H"

#include "Findings.H"
#include "checkedDict.H"
#include "mriConstants.H"
#include "scanGeometry.H"

namespace Foam
{
namespace
{

using mri::text;

//- Some vendors give the length of a cine's frame as its repetition time
bool isFrameLength(const mri::MeasuredScan& scan)
{
    return scan.nFrames > 1 && scan.TR > max(5 * scan.TE, 0.015);
}

void warnOfDifferences(
    const mri::MeasuredScan& scan, const mri::PhaseContrastSettings& chosen,
    scalar period)
{
    if (isFrameLength(scan))
    {
        warnUser(text(
            "the scan's repetition time of ", scan.TR,
            " s is taken for the length of a frame, and is not copied. If it "
            "is meant, give it as -TR."));
    }
    if (scan.isStackOfSlices && scan.grid.size[2] > 1)
    {
        warnUser("the scan is a stack of 2D slices, which cannot be met. The "
                 "nearest, one 3D slab with the same voxels, is used; it "
                 "saturates blood more.");
    }
    if (scan.nLines > 0
        && scan.nLines
               < 0.95 * chosen.matrix[1]
                     * (scan.partialFourier > 0 ? scan.partialFourier : 1))
    {
        warnUser(text(
            "the scan was interpolated from ", scan.nLines, " lines to ",
            chosen.matrix[1],
            ". Here all are acquired, so the image will be sharper."));
    }
    if (scan.acceleration > 1)
    {
        warnUser(text(
            "the scan is accelerated, and this one is not. For the nearest, "
            "give blochSetup -coils, and blochRecon -acceleration ",
            scan.acceleration, '.'));
    }
    if (scan.partialFourier > 0
        && scan.partialFourier < chosen.sampling.partialFourier[0])
    {
        warnUser(text(
            "the scan's partial Fourier of ", scan.partialFourier,
            " cannot be met; the nearest, ", chosen.sampling.partialFourier[0],
            ", is used."));
    }
    if (scan.nFrames > 1 && period == 0)
    {
        warnUser(text(
            "the scan has ", scan.nFrames,
            " frames, but the flow is steady, so this one has one."));
    }
    if (scan.heartbeat > 0 && period > 0
        && mag(scan.heartbeat / period - 1) > 0.01)
    {
        warnUser(text(
            "the scan's heartbeat of ", scan.heartbeat,
            " s cannot be met; the flow's period, ", period, " s, is used."));
    }
}

} // namespace

void takeDefaultsFrom(const fileName& scanPath, setupOptions& options)
{
    options.like =
        std::make_shared<mri::MeasuredScan>(mri::readMeasuredScan(scanPath));
    const mri::MeasuredScan& scan = *options.like;
    options.sequence = scan.grid.size[2] > 1 ? "flow4D" : "phaseContrast";
    options.fieldStrength =
        scan.fieldStrength > 0 ? scan.fieldStrength : options.fieldStrength;
}

void checkCopy(const setupOptions& options)
{
    if (options.normal || options.thickness || options.voxel || options.matrix)
    {
        throw mri::Error("-like sets the image's voxels, so -normal, "
                         "-thickness, -voxel and -matrix must be left out");
    }
    const auto& size = options.like->grid.size;
    if (options.isSlab() != (size[2] > 1))
    {
        throw mri::Error(
            "the image of -like has ", size[2],
            " slice(s), so -sequence must be ",
            size[2] > 1 ? "flow4D" : "phaseContrast or flash");
    }
    if (min(size[0], size[1]) < 2
        || *std::max_element(size.begin(), size.end()) > mri::maxMatrix)
    {
        throw mri::Error(
            "the image of -like must have from 2 to ", mri::maxMatrix,
            " voxels on each axis");
    }
}

mri::VoxelOrder voxelOrderOf(const mri::MeasuredScan& scan)
{
    return mri::VoxelOrder{{1 - scan.phaseAxis, scan.phaseAxis, 2}}
        .rightHandedFor(scan.grid);
}

mri::ImageGrid copiedGrid(const setupOptions& options)
{
    mri::ImageGrid grid =
        voxelOrderOf(*options.like).gridOf(options.like->grid);
    grid = options.caseIsLps ? mri::Placement::otherPatientAxes().inCase(grid)
                             : grid;
    grid.centre = options.centre ? toVec3(*options.centre) : grid.centre;
    return grid;
}

mri::ProtocolValues copiedValues(const mri::MeasuredScan& scan)
{
    mri::ProtocolValues values;
    values.TE = scan.TE;
    values.TR = isFrameLength(scan) ? 0 : scan.TR;
    values.readoutDuration =
        scan.pixelBandwidth > 0 ? 1 / scan.pixelBandwidth : 0;
    values.flipAngle = scan.flipAngle * mri::degree;
    values.partialFourier =
        scan.partialFourier > 0 ? max(scan.partialFourier, 0.55) : 0;
    values.cardiacPhases = scan.nFrames;
    return values;
}

void reportCopy(
    const setupOptions& options, const mri::Protocol& choice, scalar period)
{
    const mri::MeasuredScan& scan = *options.like;
    const mri::PhaseContrastSettings& chosen = choice.settings;
    warnOfDifferences(scan, chosen, period);

    mri::Findings list;
    const auto add = [&list](
                         const char* name, scalar value, const char* unit,
                         bool isGiven, scalar ofScan)
    {
        list.add(
            name,
            text(
                mri::figure(value), unit,
                isGiven       ? ", from its option"
                : ofScan == 0 ? ", chosen here; the scan does not say"
                : mag(value / ofScan - 1) < 1e-3
                    ? ", copied"
                    : text(", in place of the scan's ", mri::figure(ofScan))));
    };
    add("field strength", options.fieldStrength, " T", false,
        scan.fieldStrength);
    add("TE", 1e3 * choice.summary.TE, " ms", options.TE.has_value(),
        1e3 * scan.TE);
    add("TR", 1e3 * choice.summary.TR, " ms", options.TR.has_value(),
        1e3 * scan.TR);
    add("flip angle", chosen.flipAngle / mri::degree, " degrees",
        options.flipAngle.has_value(), scan.flipAngle);
    add("bandwidth", 1 / chosen.readoutDuration, " Hz a pixel", false,
        scan.pixelBandwidth);
    if (options.measuresVelocity())
    {
        list.add(
            "venc",
            text(
                chosen.venc, " m/s, ",
                options.venc      ? "from its option"
                : scan.venc() > 0 ? "from the name of the scan's sequence"
                                  : "from the flow's peak, since the scan does "
                                    "not say. Give yours as -venc"));
    }
    if (chosen.period > 0)
    {
        add("frames", chosen.cardiacPhases, "",
            options.cardiacPhases.has_value(), scan.nFrames);
        list.add("heartbeat", text(period, " s, from the flow's period"));
    }
    Info << "Protocol after " << scan.source.c_str() << nl << list.rows.c_str();
}

} // namespace Foam
