// SPDX-License-Identifier: GPL-3.0-or-later

#include "Folder.H"
#include "pulseqFiles.H"

#include <algorithm>
#include <cmath>

namespace support
{

using oracle::pi;

std::string packedShape(int id, const std::vector<double>& samples, int version)
{
    std::vector<double> steps;
    double last = 0;
    for (const double sample : samples)
    {
        steps.push_back(std::round(1e7 * sample) - last);
        last += steps.back();
    }
    const std::string heading =
        cat("\nshape_id ", id, "\nnum_samples ", samples.size(), '\n');
    std::string body = heading;
    for (std::size_t i = 0, run = 1; i < steps.size(); i += run)
    {
        for (run = 1; i + run < steps.size() && steps[i + run] == steps[i];)
        {
            ++run;
        }
        body += run == 1 ? cat(1e-7 * steps[i], '\n')
                         : cat(
                             1e-7 * steps[i], '\n', 1e-7 * steps[i], '\n',
                             run - 2, '\n');
    }
    // From 1.4, as many numbers as samples are the samples themselves
    if (version >= 14
        && std::count(body.begin(), body.end(), '\n')
               >= 3 + static_cast<long>(samples.size()))
    {
        body = heading;
        for (const double sample : samples)
        {
            body += cat(sample, '\n');
        }
    }
    return body;
}

std::string gradientEchoFile(int version, double shift)
{
    std::vector<double> magnitude;
    std::vector<double> turns;
    double area = 0;
    for (int i = 0; i < 1000; ++i)
    {
        const double s = (i + 0.5) / 1000 - 0.5;
        const double value =
            std::sin(4 * pi * s) / (4 * pi * s) * std::pow(std::cos(pi * s), 2);
        magnitude.push_back(std::abs(value));
        turns.push_back(value < 0 ? 0.5 : 0);
        area += 1e-6 * value;
    }

    // Amplitudes in Hz/m; every trapezoid has ramps of 0.1 ms
    const auto trapezoid = [](int id, double amplitude, int flat)
    { return cat(id, ' ', amplitude, " 100 ", flat, " 100 0\n"); };
    const double read = 500 / 0.64e-3;
    std::string gradients =
        trapezoid(1, 1e6, 1000) + trapezoid(2, -550 / 0.5e-3, 400)
        + trapezoid(3, -read * 0.37 / 0.5, 400) + trapezoid(4, read, 640)
        + trapezoid(5, 1 / (0.6e-3 * 0.7e-3), 500)
        + trapezoid(6, -1 / (0.6e-3 * 0.7e-3), 500)
        + trapezoid(7, 2000 / 1e-3, 900);
    for (int line = 0; line < 16; ++line)
    {
        gradients += trapezoid(10 + line, (7 - line) / 0.032 / 0.5e-3, 400)
                     + trapezoid(30 + line, (line - 7) / 0.032 / 1e-3, 900);
    }

    // Before 1.4 a block lasts as long as its events, or as a row of [DELAYS]
    std::string blocks;
    int id = 0;
    const auto block = [&](int duration, const std::string& events)
    {
        blocks +=
            cat(++id, ' ',
                version >= 14    ? duration
                : duration == 70 ? 1
                                 : 0,
                ' ', events, version >= 13 ? " 0\n" : "\n");
    };
    for (int shot = 0; shot < 32; ++shot)
    {
        block(120, "1 0 0 1 0");
        block(60, cat("0 3 ", 10 + shot / 2, " 2 0"));
        block(70, shot % 2 ? "0 0 0 5 0" : "0 0 0 0 0");
        block(70, shot % 2 ? "0 0 0 6 0" : "0 0 0 0 0");
        block(84, "0 4 0 0 1");
        block(110, cat("0 0 ", 30 + shot / 2, " 7 0"));
    }

    const double rfOffset = 1e6 * shift;
    const double adcOffset = read * shift;
    return cat(
        "# Written for the tests\n[VERSION]\nmajor 1\nminor ", version - 10,
        "\nrevision 0\n\n",
        version >= 14 ? "[DEFINITIONS]\nAdcRasterTime "
                        "1e-07\nBlockDurationRaster 1e-05\nGradientRasterTime "
                        "1e-05\nRadiofrequencyRasterTime 1e-06\n"
                      : "[DELAYS]\n1 700\n",
        "\n[BLOCKS]\n", blocks, "\n[RF]\n1 ", 10.0 / 360 / area, " 1 2 ",
        version == 15   ? "0 500 100 0 0 "
        : version == 14 ? "0 100 "
                        : "100 ",
        rfOffset, ' ', -2 * pi * rfOffset * 5e-4, version == 15 ? " e" : "",
        "\n\n[TRAP]\n", gradients, "\n[ADC]\n1 32 20000 100 ",
        version == 15 ? "0 0 " : "", adcOffset, ' ',
        -2 * pi * adcOffset * 3.2e-4, version == 15 ? " 0" : "",
        "\n\n[SHAPES]\n", packedShape(1, magnitude, version),
        packedShape(2, turns, version));
}

} // namespace support
