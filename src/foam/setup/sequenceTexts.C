// SPDX-License-Identifier: GPL-3.0-or-later

#include "sequenceTexts.H"

#include "Error.H"
#include "blood.H"
#include "clinicalProtocols.H"
#include "entryTexts.H"

#include <iomanip>

namespace Foam
{
namespace
{

using mri::text;

//- Nothing for a value that is the default
std::string lineUnless(scalar usual, const char* key, scalar value)
{
    return value == usual ? "" : entryLine(0, key, text(value));
}

//- Chooses a protocol, and writes its entries
class sequenceWriter
{
    const setupOptions& options_;
    const mri::ProtocolWishes& wishes_;
    const mri::SlicePlacement& slice_;

    //- The entries that all generators have
    std::string common(
        const word& type, const mri::GradientEchoSettings& scan,
        label nPartitions = 1) const;

    std::string spoilers(const mri::GradientEchoSettings& scan) const;
    std::string encoding(scalar venc) const;

    //- A scan with its own entries, for which the sequence has been made
    chosenSequence withEntries(
        const mri::GradientEchoSettings& scan, label nPartitions,
        const mri::Sequence& sequence, const std::string& entries) const;

public:
    sequenceWriter(
        const setupOptions& options, const mri::ProtocolWishes& wishes,
        const mri::SlicePlacement& slice)
        : options_(options), wishes_(wishes), slice_(slice)
    {
    }

    chosenSequence spoiledCartesian() const;
    chosenSequence timeOfFlight() const;
    chosenSequence balanced() const;
    chosenSequence blackBlood() const;
    chosenSequence radialFlow() const;
};

std::string sequenceWriter::common(
    const word& type, const mri::GradientEchoSettings& scan,
    label nPartitions) const
{
    const mri::Placement& geometry = slice_.geometry;
    return header("sequenceDict")
           + "// blochSequence prints and draws this sequence. Units are SI "
             "and "
             "degrees.\n"
           + entryLine(0, "type", type)
           + "\n// The slice's normal is read x phase: "
           + shown(geometry.axes.z) + "\ngeometry\n{\n"
           + entryLine(1, "centre", shown(geometry.centre))
           + entryLine(1, "read", shown(geometry.axes.x))
           + entryLine(1, "phase", shown(geometry.axes.y)) + "}\n\n"
           + entryLine(0, "sliceThickness", text(scan.sliceThickness))
           + entryLine(
               0, "fieldOfView",
               text('(', scan.fieldOfView[0], ' ', scan.fieldOfView[1], ')'),
               text("voxels of ", 1e3 * slice_.voxel(), " mm"))
           + entryLine(
               0, "matrix",
               text(
                   '(', scan.matrix[0], ' ', scan.matrix[1],
                   nPartitions > 1 ? text(' ', nPartitions) : "", ')'))
           + "\n// With no TR and TE, the shortest are used\n"
           + lineUnless(0, "TE", scan.TE) + lineUnless(0, "TR", scan.TR)
           + entryLine(
               0, "scannerTiming", scan.limits.scannerTiming ? "yes" : "no",
               "whether times are rounded to a scanner's rasters")
           + entryLine(0, "flipAngle", text(scan.flipAngle / mri::degree))
           + text(
               "rf              { duration ", scan.pulseDuration,
               "; timeBandwidth ", scan.timeBandwidth, "; }\n")
           + entryLine(0, "readoutDuration", text(scan.readoutDuration))
           + entryLine(
               0, "dummies", text(scan.dummies),
               "repetitions before the first line");
}

std::string
sequenceWriter::spoilers(const mri::GradientEchoSettings& scan) const
{
    return entryLine(
               0, "spoilerCycles", text(scan.spoilerCycles), "across the slice")
           + (scan.readSpoilerCycles > 0 ? entryLine(
                  0, "readSpoilerCycles ", text(scan.readSpoilerCycles),
                  "a flat mesh may be too thin for that")
                                         : "");
}

std::string sequenceWriter::encoding(scalar venc) const
{
    return '\n'
           + entryLine(
               0, "venc", text(venc),
               options_.venc || options_.like || wishes_.peakSpeed == 0
                   ? "m/s"
                   : text(
                       "m/s, with a quarter to spare for the slice's peak of ",
                       std::setprecision(3), wishes_.peakSpeed))
           + entryLine(
               0, "encoding", options_.encodingOrDefault(slice_.liesAlongFlow),
               "slice, read, phase, inPlane, all, balanced, icosahedral");
}

chosenSequence sequenceWriter::withEntries(
    const mri::GradientEchoSettings& scan, label nPartitions,
    const mri::Sequence& sequence, const std::string& entries) const
{
    mri::PhaseContrastSettings shared;
    static_cast<mri::GradientEchoSettings&>(shared) = scan;
    return {
        {shared, mri::SequenceSummary(sequence), sequence.duration(),
         mri::unlimited},
        common(options_.sequence, scan, nPartitions) + entries};
}

chosenSequence sequenceWriter::spoiledCartesian() const
{
    const mri::Protocol choice = mri::chooseProtocol(wishes_, slice_);
    const mri::PhaseContrastSettings& scan = choice.settings;
    std::string body =
        common(
            options_.measuresVelocity() ? "phaseContrast" : "flash", scan,
            scan.partitions)
        + spoilers(scan);
    if (options_.measuresVelocity())
    {
        body +=
            encoding(scan.venc)
            + lineUnless(1, "asymmetricEcho", scan.asymmetricEcho)
            + lineUnless(1, "partialFourier", scan.sampling.partialFourier[0]);
    }
    if (scan.period > 0)
    {
        body += entryLine(
                    0, "cardiacPhases", text(scan.cardiacPhases),
                    "over the flow's period")
                + entryLine(
                    0, "dummyBeats", text(scan.dummyBeats),
                    "those after the history settles cost nothing")
                + "\n// Each beat gives a cardiac phase as many lines as fit. "
                  "Fewer are sharper in time.\n// "
                + entryLine(0, "linesPerBeat", "1");
    }
    return {choice, body};
}

chosenSequence sequenceWriter::timeOfFlight() const
{
    const mri::TimeOfFlightSettings scan =
        mri::timeOfFlightProtocol(wishes_, slice_);
    const mri::SaturationBand band =
        scan.saturation.value_or(mri::SaturationBand());
    return withEntries(
        scan, scan.partitions, mri::timeOfFlight(scan),
        spoilers(scan) + '\n'
            + entryLine(
                0, "slabs", text(scan.slabs),
                "sliceThickness and matrix are those of each")
            + entryLine(
                0, "overlap", text(scan.overlap),
                "partitions that neighbours share")
            + entryLine(
                0, "ramp", text(scan.flipAngleRamp),
                "the flip angle grows by this factor along the normal")
            + text(
                "\n// Darkens the blood that flows against the normal\n"
                "saturation      { thickness ",
                band.thickness, "; gap ", band.gap, "; }\n"));
}

chosenSequence sequenceWriter::balanced() const
{
    const mri::PhaseContrastSettings scan =
        mri::balancedProtocol(wishes_, slice_);
    std::string entries = entryLine(
        0, "phaseIncrement", text(scan.phaseIncrement / mri::degree),
        "0 puts spins on resonance into a dark band");
    if (scan.period > 0)
    {
        entries +=
            '\n'
            + entryLine(
                0, "cardiacPhases", text(scan.cardiacPhases),
                "over the flow's period")
            + entryLine(0, "dummyBeats", text(scan.dummyBeats))
            + entryLine(
                0, "gating", "retrospective", "so the pulses never pause");
    }
    return withEntries(scan, 1, mri::phaseContrast(scan), entries);
}

chosenSequence sequenceWriter::blackBlood() const
{
    const mri::BlackBloodSettings scan = mri::blackBloodProtocol(
        wishes_, slice_, mri::bloodAt(options_.fieldStrength).T1);
    return withEntries(
        scan, 1, mri::blackBlood(scan),
        spoilers(scan) + '\n'
            + entryLine(
                0, "inversionTime", text(scan.inversionTime),
                "nulls the blood at this TR and T1")
            + entryLine(
                0, "reinversionThickness ", text(scan.reinversionThickness))
            + entryLine(0, "echoTrainLength", text(scan.echoTrainLength)));
}

chosenSequence sequenceWriter::radialFlow() const
{
    const mri::FlashSettings scan = mri::radialFlowProtocol(wishes_, slice_);
    const scalar venc = mri::chooseVenc(wishes_);
    chosenSequence chosen = withEntries(
        scan, 1, mri::flash(scan),
        spoilers(scan) + entryLine(0, "rfSpoiling", "random") + encoding(venc)
            + entryLine(0, "spokes", text(scan.spokes), "in each frame and set")
            + entryLine(
                0, "turns", text(scan.turns),
                "frames that fill each other's gaps")
            + entryLine(0, "frames", text(scan.frames)));
    chosen.protocol.settings.venc = venc;
    return chosen;
}

} // namespace

chosenSequence chooseSequence(
    const setupOptions& options, const mri::ProtocolWishes& wishes,
    const mri::SlicePlacement& slice)
{
    const sequenceWriter writer(options, wishes, slice);
    return options.sequence == "timeOfFlight" ? writer.timeOfFlight()
           : options.sequence == "balanced"   ? writer.balanced()
           : options.sequence == "blackBlood" ? writer.blackBlood()
           : options.sequence == "radialFlow" ? writer.radialFlow()
                                              : writer.spoiledCartesian();
}

} // namespace Foam
