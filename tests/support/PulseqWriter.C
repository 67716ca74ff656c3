// SPDX-License-Identifier: GPL-3.0-or-later

#include "PulseqWriter.H"

#include "pulseqFiles.H"

#include <cmath>

namespace support
{

using oracle::pi;

namespace
{

constexpr int dwell = 20;
constexpr int ramp = 100;

double sinc(int sample)
{
    const double s = (sample + 0.5) / 1000 - 0.5;
    return std::sin(4 * pi * s) / (4 * pi * s) * std::pow(std::cos(pi * s), 2);
}

} // namespace

int PulseqWriter::idOf(const std::string& table, const std::string& row)
{
    return tables_[table]
        .try_emplace(row, tables_[table].size() + 1)
        .first->second;
}

void PulseqWriter::block(
    int duration, const Triple& areas, int pulse, int adc, const Labels& labels)
{
    blocks_ += cat(++nBlocks_, ' ', duration / 10, ' ', pulse);
    for (const double area : areas)
    {
        blocks_ +=
            cat(' ', area == 0 ? 0
                               : idOf(
                                   "[TRAP]",
                                   cat(std::setprecision(7),
                                       1e6 * area / (duration - ramp), " 100 ",
                                       duration - 2 * ramp, " 100 0")));
    }
    int next = 0;
    for (const auto& [name, value] : labels)
    {
        next = idOf(
            "[EXTENSIONS]",
            cat("1 ", idOf("extension LABELSET 1", cat(value, ' ', name)), ' ',
                next));
    }
    if (rotation[0] != 1)
    {
        next = idOf(
            "[EXTENSIONS]", cat("2 ",
                                idOf(
                                    "extension ROTATIONS 2",
                                    cat(rotation[0], ' ', rotation[1], ' ',
                                        rotation[2], ' ', rotation[3])),
                                ' ', next));
    }
    blocks_ += cat(' ', adc, ' ', next, '\n');
}

double PulseqWriter::excite(double flipAngle, double width, char use)
{
    double area = 0;
    for (int sample = 0; sample < 1000; ++sample)
    {
        area += 1e-6 * sinc(sample);
    }
    const double phase =
        std::fmod(117 * pi / 360 * nPulses_ * (nPulses_ + 1), 2 * pi);
    ++nPulses_;
    const double gradient = 4e3 / width;
    const double frequency = gradient * centre[2];
    block(
        1200, {0, 0, 1.1e-3 * gradient},
        idOf(
            "[RF]",
            cat(flipAngle / 360 / area, " 1 2 0 500 100 0 0 ", frequency, ' ',
                phase - pi * frequency * 1e-3, ' ', use)));
    block(500, {0, 0, -0.55e-3 * gradient});
    return phase;
}

void PulseqWriter::hardPulse(double flipAngle, double phase, char use)
{
    block(
        200, {},
        idOf(
            "[RF]", cat(flipAngle / 360 / 2e-4, " 3 4 0 100 0 0 0 0 ", phase,
                        ' ', use)));
}

Triple PulseqWriter::leadIn(const Triple& step)
{
    return (0.5 * ramp / dwell + 0.5) * step;
}

void PulseqWriter::readout(
    const Triple& from, const Triple& step, double phase, const Labels& labels,
    double delay)
{
    const int adc = idOf(
        "[ADC]", cat(matrix, ' ', 1000 * dwell, ' ', ramp + delay * dwell,
                     " 0 0 ", 1e6 * dot(step, centre) / dwell, ' ',
                     std::remainder(
                         phase + 2 * pi * dot(from + -0.5 * step, centre),
                         cutsPhases ? 2 * pi : 1e9),
                     " 0"));
    block(
        matrix * dwell + 2 * ramp, (matrix + 1.0 * ramp / dwell) * step, 0, adc,
        labels);
}

void PulseqWriter::shot(const Shot& shot)
{
    const double width =
        shot.nPartitions > 1 ? 2e-3 * shot.nPartitions : thickness;
    const double phase = excite(shot.flipAngle, width);
    block(500, -2e3 * shot.moment);
    block(500, 2e3 * shot.moment);
    const Triple step{
        std::cos(shot.angle) / view, std::sin(shot.angle) / view, 0};
    const Triple from = -0.5 * matrix * step
                        + Triple{0, shot.line / view, shot.partition / width};
    block(500, from + -1 * leadIn(step));
    readout(from, step, phase, shot.labels);
    block(
        4000, Triple{0, 0, 1000}
                  + -1 * (from + (matrix - 1.0) * step + leadIn(step)));
}

std::string PulseqWriter::text() const
{
    std::string file = cat(
        "[VERSION]\nmajor 1\nminor 5\nrevision "
        "1\n\n[DEFINITIONS]\nAdcRasterTime 1e-07\nBlockDurationRaster 1e-05\n"
        "GradientRasterTime 1e-05\nRadiofrequencyRasterTime 1e-06\n",
        fieldOfView[0] > 0 ? cat(
            "FOV ", fieldOfView[0], ' ', fieldOfView[1], ' ', fieldOfView[2],
            '\n')
                           : "",
        "\n[BLOCKS]\n", blocks_);
    for (const auto& [heading, rows] : tables_)
    {
        file += '\n' + heading + '\n';
        for (const auto& [row, id] : rows)
        {
            file += cat(id, ' ', row, '\n');
        }
    }
    std::vector<double> magnitude;
    std::vector<double> turns;
    for (int sample = 0; sample < 1000; ++sample)
    {
        magnitude.push_back(std::abs(sinc(sample)));
        turns.push_back(sinc(sample) < 0 ? 0.5 : 0);
    }
    return file + "\n[SHAPES]\n" + packedShape(1, magnitude, 15)
           + packedShape(2, turns, 15)
           + packedShape(3, std::vector<double>(200, 1), 15)
           + packedShape(4, std::vector<double>(200, 0), 15);
}

} // namespace support
