// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "describeLayout.H"
#include "files.H"
#include "mriConstants.H"
#include "reportRow.H"
#include "runTool.H"
#include "showSequence.H"

#include <iomanip>

namespace mri
{
namespace
{

//- Columns: time [ms], B1 [uT], the three gradients [mT/m]
void writeWaveforms(
    std::ostream& out, const Sequence& sequence, double from, double to)
{
    for (Index i = 0; i < sequence.size() && sequence.startTime(i) < to; ++i)
    {
        const Block& block = sequence[i];
        if (sequence.startTime(i + 1) <= from)
        {
            continue;
        }
        std::vector<double> times{0};
        times.insert(times.end(), block.corners.begin(), block.corners.end());
        for (const auto& point : block.gradient.points())
        {
            times.push_back(point.time);
        }
        for (int n = 1; block.pulse && n < 200; ++n)
        {
            times.push_back(
                block.pulse->delay + n * block.pulse->shape->duration() / 200);
        }
        std::sort(times.begin(), times.end());
        for (const double corner : times)
        {
            for (const double time :
                 {corner - timeTolerance, corner + timeTolerance})
            {
                const double b1 =
                    block.pulse
                        ? block.pulse->amplitude
                              * std::abs(block.pulse->shape->envelope()
                                             .at(time - block.pulse->delay)
                                             .value)
                        : 0;
                if (time > 0 && time < block.duration)
                {
                    out << 1e3 * (sequence.startTime(i) + time) << ' '
                        << 1e6 * std::abs(b1) << ' '
                        << triple(block.gradient.at(time).value, 1e-3) << '\n';
                }
            }
        }
    }
}

//- Columns: time [ms] and k on the image's first two axes, with a gap between
//  readouts. Outside the window only as many as a picture can show.
void writeSamples(
    std::ostream& out, const ScanLayout& layout, double from, double to)
{
    const std::size_t everyReadout = 1 + layout.readouts.size() / 2000;
    for (std::size_t n = 0; n < layout.readouts.size(); ++n)
    {
        const Acquisition& readout = layout.readouts[n].acquisition;
        const Index last = readout.window().nSamples - 1;
        if (n % everyReadout != 0
            && (readout.time(last) < from || readout.time(0) > to))
        {
            continue;
        }
        const Index every = 1 + last / (layout.kSpace.cartesian ? 8 : 4000);
        for (Index sample = 0; sample < last + every; sample += every)
        {
            const Index shown = std::min(sample, last);
            out << 1e3 * readout.time(shown) << ' '
                << triple(layout.kSpace.axes * readout.k(shown), 1) << '\n';
        }
        out << '\n';
    }
    out << "-1e9 0 0 0\n";
}

} // namespace

std::string describeSequence(const Sequence& sequence)
{
    const SequenceSummary summary(sequence);
    const auto milliseconds = [](double time)
    { return time > 0 ? text(1e3 * time, " ms") : "none"; };
    std::vector<std::string> angles;
    for (std::size_t i = 0;
         i < std::min<std::size_t>(summary.flipAngles.size(), 9); ++i)
    {
        angles.push_back(
            i == 8 ? text("... ", summary.flipAngles.back() / degree)
                   : text(summary.flipAngles[i] / degree));
    }
    const ScanLayout layout(sequence);
    return "Sequence\n"
           + reportRow(
               "duration",
               text(std::setprecision(9), sequence.duration(), " s"))
           + reportRow(
               "events",
               text(
                   sequence.nPulses(), " pulses, ", sequence.nReadouts(),
                   " readouts, ", std::llround(summary.nSamples), " samples"))
           + reportRow("TR", milliseconds(summary.TR))
           + reportRow("TE", milliseconds(summary.TE))
           + reportRow(
               "flip angles",
               joined(angles) + (angles.empty() ? "" : " degrees"))
           + reportRow(
               "peak gradient", triple(summary.peakGradient, 1e-3)
                                    + " mT/m (read, phase, slice)")
           + reportRow(
               "peak slew rate",
               triple(summary.peakSlewRate, 1)
                   + (summary.jumps ? " T/m/s, and jumps with no ramp"
                                    : " T/m/s"))
           + describeLayout(layout);
}

void drawSequence(
    const std::string& path, const Sequence& sequence,
    std::optional<double> from, std::optional<double> to)
{
    const ScanLayout layout(sequence);
    const double TR = SequenceSummary(sequence).TR;
    const auto first = std::find_if(
        layout.readouts.begin(), layout.readouts.end(),
        [](const ScanLayout::Entry& entry) { return entry.imaging(); });
    if (!from && first != layout.readouts.end())
    {
        const Pulse& pulse = *first->acquisition.excitation->pulse;
        from = first->acquisition.excited - pulse.centre - pulse.delay;
    }
    const double begin = from.value_or(0);
    const double end = to.value_or(
        TR > 0 ? std::min(begin + TR, sequence.duration())
               : sequence.duration());
    if (begin < -timeTolerance || begin >= sequence.duration() || end <= begin)
    {
        throw Error(
            "the times to draw must rise, and start from 0 to ",
            sequence.duration(), " s");
    }

    const TemporaryFolder folder;
    writeAtomically(
        folder / "waveforms",
        [&](std::ostream& out) {
            writeWaveforms(out << std::setprecision(10), sequence, begin, end);
        });
    writeAtomically(
        folder / "samples", [&](std::ostream& out)
        { writeSamples(out << std::setprecision(10), layout, begin, end); });
    drawWithGnuplot(
        folder, 1300, 600,
        text(
            std::setprecision(10),
            "set multiplot\nunset key\nset grid\nset offsets 0, 0, 1, 1\nset "
            "xrange [",
            1e3 * begin, ':', 1e3 * end, "]\n", R"gp(
do for [row = 1:4] {
    set margins at screen 0.07, at screen 0.55, at screen 1 - 0.225*row, at screen 1.2 - 0.225*row
    set ylabel word("|B1| read phase slice", row).(row == 1 ? " (uT)" : " (mT/m)")
    set format x (row == 4 ? "%g" : "")
    if (row == 4) { set xlabel "time (ms); black bars are readouts" }
    plot "waveforms" using 1:1 + row with lines lw 2 lc row, "samples" using 1:(0) with lines lw (row == 1 ? 6 : 0.1) lc "black"
}
set margins at screen 0.63, at screen 0.98, at screen 0.1, at screen 0.95
set autoscale xy
set offsets 1, 1, 1, 1
set size ratio -1
set xlabel "k read (1/m)"
set ylabel "k phase (1/m)"
plot "samples" using 2:3 with lines lc 6
)gp"),
        path);
}

} // namespace mri
