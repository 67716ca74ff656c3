// SPDX-License-Identifier: GPL-3.0-or-later

#include "PulseqEvents.H"
#include "mriConstants.H"

namespace mri
{
namespace
{

//- A time shape with more points is a sampled curve, which has no corners
constexpr std::size_t maxVertices = 32;

//- In all pulses together that differ in a shape
constexpr double maxSamplesInPulses = 2e7;

//- Values at the edges of the raster's cells, if the samples are the means of
//  straight pieces that start at `first`
std::vector<double> walkEdges(const std::vector<double>& samples, double first)
{
    std::vector<double> edges{first};
    for (const double sample : samples)
    {
        edges.push_back(2 * sample - edges.back());
    }
    return edges;
}

//- Samples at the centres of the raster's cells. Where they are those of a
//  trapezoid its corners are restored; otherwise straight lines join them.
void appendRastered(
    Waveform<double>& waveform, const std::vector<double>& samples,
    double delay, double raster, double first, std::optional<double> last)
{
    const std::vector<double> edges = walkEdges(samples, first);
    const double peak = std::abs(*std::max_element(
        samples.begin(), samples.end(),
        [](double a, double b) { return std::abs(a) < std::abs(b); }));
    const auto landsOn = [&](double value)
    { return std::abs(edges.back() - value) <= 2e-5 * peak; };
    const std::size_t n = samples.size();
    if (!last)
    {
        last = landsOn(0)
                   ? 0
                   : 1.5 * samples.back() - 0.5 * samples[n > 1 ? n - 2 : 0];
    }

    waveform.append(delay, first);
    for (std::size_t i = 0; i < n; ++i)
    {
        const auto cell = static_cast<double>(i);
        if (!landsOn(*last))
        {
            waveform.append(delay + (cell + 0.5) * raster, samples[i]);
        }
        else if (i > 0)
        {
            waveform.append(delay + cell * raster, edges[i]);
        }
    }
    waveform.append(delay + static_cast<double>(n) * raster, *last);
}

//- The width of cells, if the times are their centres
std::optional<double> cellWidth(const std::vector<double>& times)
{
    for (std::size_t i = 0; i < times.size(); ++i)
    {
        if (times[0] <= 0
            || std::abs(times[i] - (2 * static_cast<double>(i) + 1) * times[0])
                   > 1e-6 * times[i])
        {
            return std::nullopt;
        }
    }
    return 2 * times[0];
}

} // namespace

PulseqEvents::PulseqEvents(
    const PulseqFile& file, const PulseqSettings& settings)
    : file_(file),
      settings_(settings),
      gradientRaster_(raster("GradientRasterTime", 1e-5)),
      rfRaster_(raster("RadiofrequencyRasterTime", 1e-6))
{
    for (const auto& [id, use] : settings.uses)
    {
        file.find("RF", id, {});
    }
    limitPulseSamples();
}

std::array<double, 3> PulseqEvents::shapeIdsOf(const Row& pulseRow) const
{
    return {pulseRow[2], pulseRow[3], file_.version >= 14 ? pulseRow[4] : 0};
}

void PulseqEvents::limitPulseSamples() const
{
    if (!file_.tables.count("RF"))
    {
        return;
    }
    std::set<std::array<double, 3>> distinct;
    double total = 0;
    for (const auto& [id, row] : file_.tables.at("RF"))
    {
        if (row.numbers.size() > 4 && file_.shapes.count(row[2])
            && distinct.insert(shapeIdsOf(row)).second)
        {
            total += static_cast<double>(file_.shapes.at(row[2]).size());
        }
        if (total > maxSamplesInPulses)
        {
            file_.fail(
                row.line, "the pulses have more than the ", maxSamplesInPulses,
                " samples that are allowed");
        }
    }
}

double PulseqEvents::raster(const char* key, double implied) const
{
    const auto found = file_.definitions.find(key);
    if (found == file_.definitions.end())
    {
        if (file_.version >= 14)
        {
            file_.fail(
                0, "[DEFINITIONS] lacks ", key,
                ", which formats from 1.4 on must give");
        }
        return implied;
    }
    const Row& row = found->second;
    if (row.numbers.size() != 1 || row[0] < 1e-9 || row[0] > 1)
    {
        file_.fail(
            row.line, key, " must be one number from 1e-9 to 1, in seconds");
    }
    return row[0];
}

double PulseqEvents::megahertz() const
{
    return 1e-6 * gammaBar * settings_.fieldStrength;
}

double PulseqEvents::microseconds(const Row& row, std::size_t column) const
{
    if (row[column] < 0)
    {
        file_.fail(row.line, "a time cannot be ", row[column]);
    }
    return 1e-6 * row[column];
}

PulseShape::Pointer PulseqEvents::pulseShape(const Row& row)
{
    const double timeId = shapeIdsOf(row)[2];
    PulseShape::Pointer& cached = pulseShapes_[shapeIdsOf(row)];
    if (cached)
    {
        return cached;
    }

    const std::vector<double>& magnitude = file_.shape(row[2], row);
    const std::vector<double> turns =
        row[3] == 0 ? std::vector<double>(magnitude.size())
                    : file_.shape(row[3], row);
    const std::vector<double> times =
        timeId == 0 ? std::vector{0.5} : file_.shape(timeId, row);
    if (turns.size() != magnitude.size()
        || (timeId != 0 && times.size() != magnitude.size()))
    {
        file_.fail(row.line, "the shapes of the pulse differ in length");
    }
    if (times.front() < 0 || !std::is_sorted(times.begin(), times.end()))
    {
        file_.fail(
            row.line, "the pulse's times run backwards, as those of parallel "
                      "transmit (pTx) do, which is not supported");
    }

    const std::optional<double> width = cellWidth(times);
    Waveform<Complex> envelope;
    for (std::size_t i = 0; i < magnitude.size(); ++i)
    {
        const Complex value = magnitude[i] * std::polar(1.0, -twoPi * turns[i]);
        envelope.append(
            rfRaster_ * (width ? static_cast<double>(i) * *width : times[i]),
            value);
        if (width)
        {
            envelope.append(
                rfRaster_ * (static_cast<double>(i + 1) * *width), value);
        }
    }
    if (envelope.end() < timeTolerance)
    {
        file_.fail(row.line, "the pulse has no length");
    }
    return cached = std::make_shared<const PulseShape>(std::move(envelope));
}

PulseUse PulseqEvents::useOf(const Row& row, const Pulse& pulse) const
{
    for (const auto& [id, use] : settings_.uses)
    {
        if (id == row[0])
        {
            return use;
        }
    }
    if (file_.version >= 15)
    {
        if (row.word.size() != 1
            || std::string("erispou").find(row.word) == std::string::npos)
        {
            file_.fail(
                row.line, "the last column of [RF] must be one of e, r, i, s, "
                          "p, o and u");
        }
        if (row.word != "u")
        {
            return row.word == "e"   ? PulseUse::excitation
                   : row.word == "r" ? PulseUse::refocusing
                                     : PulseUse::other;
        }
    }
    const double ppm = pulse.frequency / megahertz();
    const bool saturatesFat =
        pulse.shape->duration() > 6e-3 && ppm > -3.5 && ppm < -3.4;
    return saturatesFat && pulse.useByFlipAngle() == PulseUse::refocusing
               ? PulseUse::other
               : pulse.useByFlipAngle();
}

Pulse PulseqEvents::pulse(double id, const Row& from)
{
    const Row& row = file_.find("RF", id, from);
    const int version = file_.version;
    const std::size_t nColumns = version >= 15 ? 11 : version == 14 ? 8 : 7;
    const bool hasShims = version < 15 && row.numbers.size() == nColumns + 2;
    if (hasShims && (row[nColumns] != 0 || row[nColumns + 1] != 0))
    {
        file_.fail(
            row.line, "the pulse has two further columns, the RF shims of "
                      "parallel transmit (pTx), which is not supported");
    }
    file_.expectColumns(row, hasShims ? nColumns + 2 : nColumns, "[RF]");

    Pulse pulse;
    pulse.shape = pulseShape(row);
    pulse.amplitude = row[1] / gammaBar;
    pulse.delay = microseconds(row, version >= 15 ? 6 : nColumns - 3);
    pulse.centre =
        version >= 15 ? microseconds(row, 5) : pulse.shape->peakTime();
    pulse.frequency =
        row[nColumns - 2] + (version >= 15 ? row[7] * megahertz() : 0);
    const double phaseAtStart =
        row[nColumns - 1] + (version >= 15 ? row[8] * megahertz() : 0);
    pulse.phase = -phaseAtStart - twoPi * pulse.frequency * pulse.centre;
    pulse.use = useOf(row, pulse);
    if (pulse.centre > pulse.shape->duration() + timeTolerance)
    {
        file_.fail(row.line, "the centre of the pulse lies after its end");
    }
    return pulse;
}

Readout PulseqEvents::readout(double id, const Row& from)
{
    const Row& row = file_.find("ADC", id, from);
    const bool hasPpm = file_.version >= 15;
    file_.expectColumns(row, hasPpm ? 9 : 6, "[ADC]");

    Readout readout;
    readout.nSamples = file_.whole(
        row, 1, 1, PulseqFile::maxShapeSamples, "the number of samples");
    readout.dwell = 1e-3 * microseconds(row, 2);
    readout.delay = microseconds(row, 3);
    readout.frequency = hasPpm ? row[6] + row[4] * megahertz() : row[4];
    readout.phase = -(hasPpm ? row[7] + row[5] * megahertz() : row[5]);
    if (readout.dwell < 1e-9)
    {
        file_.fail(row.line, "the dwell time must be a nanosecond or more");
    }
    if (hasPpm && row[8] != 0)
    {
        const std::vector<double>& phases = file_.shape(row[8], row);
        if (sizeOf(phases) != readout.nSamples)
        {
            file_.fail(
                row.line,
                "the phase shape must have one value for each sample");
        }
        auto& shared = phaseShapes_[row[8]];
        if (!shared)
        {
            const auto negated =
                std::make_shared<std::vector<double>>(phases.size());
            std::transform(
                phases.begin(), phases.end(), negated->begin(),
                std::negate<>());
            shared = negated;
        }
        readout.phaseShape = shared;
    }
    return readout;
}

PulseqEvents::Gradient
PulseqEvents::gradient(double id, const Row& from, double leftAt) const
{
    Gradient result;
    const auto addVertex = [&result](double time, double value)
    {
        result.waveform.append(time, value);
        result.corners.push_back(time);
    };
    if (!file_.tables.count("GRADIENTS")
        || !file_.tables.at("GRADIENTS").count(id))
    {
        const Row& row = file_.find("TRAP", id, from);
        file_.expectColumns(row, 6, "[TRAP]");
        double time = 0;
        for (const std::size_t column : {5, 2, 3, 4})
        {
            time += microseconds(row, column);
            addVertex(time, column == 2 || column == 3 ? row[1] / gammaBar : 0);
        }
        return result;
    }

    const Row& row = file_.find("GRADIENTS", id, from);
    const bool hasEnds = file_.version >= 15;
    const std::size_t nColumns = hasEnds ? 7 : file_.version == 14 ? 5 : 4;
    file_.expectColumns(row, nColumns, "[GRADIENTS]");
    const double delay = microseconds(row, nColumns - 1);
    const double timeId = file_.version >= 14 ? row[nColumns - 2] : 0;
    std::vector<double> samples = file_.shape(row[hasEnds ? 4 : 2], row);
    for (double& sample : samples)
    {
        sample *= row[1] / gammaBar;
    }

    if (timeId == 0)
    {
        appendRastered(
            result.waveform, samples, delay, gradientRaster_,
            hasEnds      ? row[2] / gammaBar
            : delay == 0 ? leftAt
                         : 0,
            hasEnds ? std::optional(row[3] / gammaBar) : std::nullopt);
    }
    else if (timeId == -1 && hasEnds)
    {
        // Oversampled by two, between the given ends
        samples.insert(samples.begin(), row[2] / gammaBar);
        samples.push_back(row[3] / gammaBar);
        for (Index i = 0; i < sizeOf(samples); ++i)
        {
            result.waveform.append(delay + i * gradientRaster_ / 2, samples[i]);
        }
    }
    else
    {
        const std::vector<double>& times = file_.shape(timeId, row);
        if (times.size() != samples.size() || times.front() < 0
            || !std::is_sorted(times.begin(), times.end()))
        {
            file_.fail(
                row.line, "the time shape must rise from zero or later, with "
                          "one time for each sample");
        }
        for (std::size_t i = 0; i < times.size(); ++i)
        {
            addVertex(delay + times[i] * gradientRaster_, samples[i]);
        }
        result.corners.resize(times.size() > maxVertices ? 0 : times.size());
    }
    result.corners.insert(
        result.corners.end(),
        {result.waveform.points().front().time, result.waveform.end()});
    return result;
}

} // namespace mri
