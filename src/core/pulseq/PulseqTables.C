// SPDX-License-Identifier: GPL-3.0-or-later

#include "PulseqTables.H"

#include "Error.H"
#include "Raster.H"
#include "mriConstants.H"

#include <iomanip>
#include <utility>

namespace mri
{
namespace
{

//- The numbers that this file gives to Pulseq's extensions
constexpr int labelExtension = 1;
constexpr int triggerExtension = 2;

//- How many steps of a raster a time is, to the nearest
double stepsOf(double time, double raster)
{
    return std::round(time / raster);
}

//- Whole numbers on a scanner's rasters, and never finer than a nanosecond
double microseconds(double time)
{
    return stepsOf(time, 1e-9) / 1000;
}

template<class... Columns>
std::string row(const Columns&... columns)
{
    std::string line = text(text(' ', std::setprecision(12), columns)...);
    return line.erase(0, 1);
}

//- The number of a row, which if new comes after `nOthers` and this table's
int numberOf(
    std::map<std::string, int>& table, const std::string& row,
    std::size_t nOthers = 0)
{
    return table.try_emplace(row, static_cast<int>(table.size() + nOthers + 1))
        .first->second;
}

void writeTable(
    std::ostream& out, const std::string& heading,
    const std::map<std::string, int>& table, const char* before = "")
{
    std::map<int, const std::string*> byNumber;
    for (const auto& [columns, number] : table)
    {
        byNumber[number] = &columns;
    }
    out << (table.empty() ? "" : '\n' + heading + '\n');
    for (const auto& [number, columns] : byNumber)
    {
        out << before << number << (*before ? '\n' : ' ') << *columns << '\n';
    }
}

//- One axis of a block's gradient, with no points that lie on a straight line
//  or in a stretch of zero at either end [Hz/m]
Waveform<double> axisOf(const Block& block, int axis)
{
    const auto& points = block.gradient.points();
    const auto valueAt = [&](std::size_t n)
    {
        const double value = gammaBar * along(points[n].value, axis);
        return std::abs(value) < 1e-6 ? 0 : value;
    };
    Waveform<double> waveform;
    for (std::size_t n = 0; n < points.size(); ++n)
    {
        const std::size_t next = std::min(n + 1, points.size() - 1);
        bool isNeeded = valueAt(n) != 0 || valueAt(next) != 0;
        if (!waveform.points().empty())
        {
            const auto& last = waveform.points().back();
            const double span = points[next].time - last.time;
            const double miss =
                (valueAt(n) - last.value) * span
                - (valueAt(next) - last.value) * (points[n].time - last.time);
            isNeeded = next == n ? valueAt(n) != 0 || last.value != 0
                                 : std::abs(miss) > 1e-5 * span;
        }
        if (isNeeded)
        {
            waveform.append(points[n].time, valueAt(n));
        }
    }
    return waveform;
}

bool isTrapezoid(const Waveform<double>& waveform)
{
    const auto& points = waveform.points();
    return (points.size() == 3
            || (points.size() == 4 && points[1].value == points[2].value))
           && points.front().value == 0 && points.back().value == 0
           && points[1].time > points[0].time
           && points.back().time > points[points.size() - 2].time
           && std::all_of(
               points.begin(), points.end(),
               [](const auto& point) { return isOn(point.time, 1e-6); });
}

} // namespace

int PulseqTables::shape(const std::vector<double>& samples)
{
    // A shape with as many numbers as samples counts as not compressed
    std::string lines = text("num_samples ", samples.size());
    for (const double sample : samples)
    {
        lines += '\n' + row(sample + 0.0);
    }
    return numberOf(shapes_, lines);
}

const std::string& PulseqTables::shapesOf(const PulseShape& pulseShape)
{
    std::string& columns = pulseShapes_[&pulseShape];
    if (!columns.empty())
    {
        return columns;
    }

    std::vector<Complex> values;
    std::vector<double> times;
    const auto& points = pulseShape.envelope().points();
    if (points.size() <= mostCorners)
    {
        for (const auto& point : points)
        {
            values.push_back(point.value);
            times.push_back(point.time / rasters_.rf);
        }
    }
    else
    {
        const auto nCells = static_cast<int>(
            std::max(stepsOf(pulseShape.duration(), Raster::rf), 100.0));
        values = pulseShape.cellMeans(nCells);
        const double width = pulseShape.duration() / nCells / rasters_.rf;
        for (int cell = 0; std::abs(width - 1) > 1e-9 && cell < nCells; ++cell)
        {
            times.push_back((cell + 0.5) * width);
        }
    }

    std::vector<double> magnitudes;
    std::vector<double> turns;
    for (const Complex& value : values)
    {
        magnitudes.push_back(
            std::min(std::abs(value) / pulseShape.peak(), 1.0));
        const double turn = -std::arg(value) / twoPi;
        turns.push_back(turn - std::floor(turn + 1e-12));
    }
    const int magnitudeShape = shape(magnitudes);
    const int phaseShape = shape(turns);
    return columns = row(
               magnitudeShape, phaseShape, times.empty() ? 0 : shape(times));
}

int PulseqTables::pulse(const std::optional<Pulse>& pulse)
{
    if (!pulse)
    {
        return 0;
    }

    // Pulseq's phases have the other sign, and count from the pulse's start
    const double phase = -pulse->phase
                         - twoPi * pulse->frequency * pulse->centre
                         + (pulse->amplitude < 0 ? pi : 0);
    return numberOf(
        pulses_,
        row(gammaBar * std::abs(pulse->amplitude) * pulse->shape->peak(),
            shapesOf(*pulse->shape), microseconds(pulse->centre),
            microseconds(pulse->delay), 0, 0, pulse->frequency + 0.0,
            std::remainder(phase, twoPi) + 0.0,
            pulse->use == PulseUse::excitation   ? 'e'
            : pulse->use == PulseUse::refocusing ? 'r'
                                                 : 'p'));
}

int PulseqTables::arbitraryGradient(const Waveform<double>& waveform)
{
    const auto& points = waveform.points();
    const double raster = rasters_.gradient;
    const double start =
        raster * std::floor(points.front().time / raster + 1e-6);
    double peak = 0;
    bool isOnRaster = true;
    for (const auto& point : points)
    {
        peak = std::max(peak, std::abs(point.value));
        isOnRaster =
            isOnRaster
            && (isOn(point.time, raster) || PulseqRasters::isFinest(raster));
    }

    std::vector<double> samples;
    int timeShape = 0;
    if (isOnRaster)
    {
        std::vector<double> times;
        for (const auto& point : points)
        {
            samples.push_back(point.value / peak);
            times.push_back(stepsOf(point.time - start, raster));
        }
        timeShape = shape(times);
    }
    else
    {
        // Samples lie at the centres of the raster's cells, or else, in
        // Pulseq's oversampled form, at their edges too
        const bool isAtCentres = std::all_of(
            points.begin() + 1, points.end() - 1,
            [&](const auto& point)
            { return isOn(point.time + raster / 2, raster); });
        timeShape = isAtCentres ? 0 : -1;
        const double count =
            2 * stepsOf(ceilToRaster(waveform.end() - start, raster), raster);
        for (long n = 1; n < std::lround(count); n += isAtCentres ? 2 : 1)
        {
            samples.push_back(
                waveform.at(start + static_cast<double>(n) * raster / 2).value
                / peak);
        }
    }
    return numberOf(
        gradients_,
        row(peak, points.front().value, points.back().value, shape(samples),
            timeShape, microseconds(start)),
        trapezoids_.size());
}

int PulseqTables::gradient(const Block& block, int axis)
{
    const Waveform<double> waveform = axisOf(block, axis);
    const auto& points = waveform.points();
    if (points.empty())
    {
        return 0;
    }
    if (!isTrapezoid(waveform))
    {
        return arbitraryGradient(waveform);
    }
    const double topEnd = points[points.size() - 2].time;
    return numberOf(
        trapezoids_,
        row(points[1].value, microseconds(points[1].time - points[0].time),
            microseconds(topEnd - points[1].time),
            microseconds(points.back().time - topEnd),
            microseconds(points[0].time)),
        gradients_.size());
}

int PulseqTables::readout(const std::optional<Readout>& readout)
{
    if (!readout)
    {
        return 0;
    }
    std::vector<double> phases;
    if (readout->phaseShape)
    {
        std::transform(
            readout->phaseShape->begin(), readout->phaseShape->end(),
            std::back_inserter(phases), std::negate<>());
    }

    // The phase is not cut down to one turn, since it tells where the image is
    return numberOf(
        readouts_,
        row(readout->nSamples, std::floor(readout->dwell / 1e-9 + 1e-3),
            microseconds(readout->delay), 0, 0, readout->frequency + 0.0,
            0.0 - readout->phase, phases.empty() ? 0 : shape(phases)));
}

int PulseqTables::extensions(const Block& block, bool waitsForTrigger)
{
    int list = 0;
    if (block.readout)
    {
        using Kind = Readout::Kind;
        const Readout& readout = *block.readout;
        const Counters& counters = readout.counters;
        const std::pair<const char*, int> labels[] = {
            {"LIN", counters.line},
            {"PAR", counters.partition},
            {"SLC", counters.slice},
            {"ECO", counters.contrast},
            {"PHS", counters.cardiacPhase},
            {"SET", counters.set},
            {"REP", counters.repetition},
            {"AVG", counters.average},
            {"SEG", counters.segment},
            {"NOISE", readout.kind == Kind::noise},
            {"NAV", readout.kind == Kind::navigator},
            {"OFF", readout.kind == Kind::off},
            {"REF", readout.kind == Kind::calibration || readout.calibrates},
            {"IMA", readout.calibrates}};
        for (const auto& [name, value] : labels)
        {
            if (std::exchange(labelValues_[name], value) != value)
            {
                list = numberOf(
                    extensions_,
                    row(labelExtension, numberOf(labels_, row(value, name)),
                        list));
            }
        }
    }
    hasTriggers_ = hasTriggers_ || waitsForTrigger;
    return waitsForTrigger
               ? numberOf(extensions_, row(triggerExtension, 1, list))
               : list;
}

void PulseqTables::write(std::ostream& out) const
{
    writeTable(out, "[RF]", pulses_);
    writeTable(out, "[GRADIENTS]", gradients_);
    writeTable(out, "[TRAP]", trapezoids_);
    writeTable(out, "[ADC]", readouts_);
    writeTable(out, "[EXTENSIONS]", extensions_);
    if (hasTriggers_)
    {
        // An input from the first physiological channel, with no delay
        writeTable(
            out, row("extension TRIGGERS", triggerExtension),
            {{row(2, 1, 0, microseconds(Raster::gradient)), 1}});
    }
    writeTable(out, row("extension LABELSET", labelExtension), labels_);
    writeTable(out, "[SHAPES]", shapes_, "\nshape_id ");
    out << '\n';
}

} // namespace mri
