// SPDX-License-Identifier: GPL-3.0-or-later

#include "writePulseq.H"

#include "PulseqTables.H"
#include "Raster.H"

#include "SequenceSummary.H"

#include <iomanip>

namespace mri
{
namespace
{

void writeHead(
    std::ostream& out, const Sequence& sequence, const PulseqRasters& rasters)
{
    out << std::setprecision(12)
        << "# Pulseq sequence file\n# Created by blochFoam\n\n"
           "[VERSION]\nmajor 1\nminor 5\nrevision 0\n\n[DEFINITIONS]\n"
        << "AdcRasterTime " << rasters.dwell << '\n'
        << "BlockDurationRaster " << rasters.block << '\n';
    if (const Vec3& view = sequence.fieldOfView; !isZero(view))
    {
        out << "FOV " << view.x << ' ' << view.y << ' ' << view.z << '\n';
    }
    out << "GradientRasterTime " << rasters.gradient << '\n'
        << "RadiofrequencyRasterTime " << rasters.rf << '\n';
}

void writeBlocks(
    std::ostream& out, const Sequence& sequence, double raster,
    PulseqTables& tables)
{
    // A pause for a trigger is left to the heart, and the next block waits
    const std::vector<bool> isPause = sequence.waitsForTriggers();
    std::vector<bool> isTriggered(sequence.size() + 1);
    for (const Sequence::Trigger& trigger : sequence.triggers)
    {
        isTriggered[trigger.block + (trigger.isWait ? 1 : 0)] = true;
    }

    out << "\n[BLOCKS]\n";
    Index number = 0;
    for (Index n = 0; n < sequence.size(); ++n)
    {
        if (isPause[n])
        {
            continue;
        }

        // On the finest raster, an event's rounded times may add up to more
        const Block& block = sequence[n];
        out << ++number << ' '
            << std::llround(block.duration / raster)
                   + (isOn(block.duration, raster) ? 0 : 1)
            << ' ' << tables.pulse(block.pulse);
        for (int axis = 0; axis < 3; ++axis)
        {
            out << ' ' << tables.gradient(block, axis);
        }
        out << ' ' << tables.readout(block.readout) << ' '
            << tables.extensions(block, isTriggered[n]) << '\n';
    }
}

} // namespace

std::set<std::string> writePulseq(std::ostream& out, const Sequence& sequence)
{
    const PulseqRasters rasters(sequence);
    PulseqTables tables(rasters);
    writeHead(out, sequence, rasters);
    writeBlocks(out, sequence, rasters.block, tables);
    tables.write(out);

    std::set<std::string> warnings;
    if (!rasters.suitScanner())
    {
        warnings.insert(
            "the sequence's times are not on a scanner's rasters, so the file "
            "states finer ones, which only a simulator can play. A generator "
            "keeps to the rasters with 'scannerTiming yes;' in sequenceDict.");
    }
    if (SequenceSummary(sequence).jumps)
    {
        warnings.insert("some gradients change with no ramp, which no scanner "
                        "can play.");
    }
    if (sequence.navigatorEfficiency)
    {
        warnings.insert(
            "the file has no navigator. It repeats those lines that the "
            "simulated patient's breathing has rejected.");
    }
    return warnings;
}

} // namespace mri
