// SPDX-License-Identifier: GPL-3.0-or-later

// The Pulseq reader gives back what random files were written from.

#include "Error.H"
#include "Folder.H"
#include "property.H"
#include "pulseq.H"
#include "pulseqFiles.H"

#include <gtest/gtest.h>

using namespace property;
using support::cat;

namespace
{

mri::Sequence readFile(const std::string& contents)
{
    std::set<std::string> warnings;
    return mri::readPulseq(contents, "x.seq", {}, warnings);
}

std::string heading(int version)
{
    return cat(
        "[VERSION]\nmajor 1\nminor ", version - 10,
        "\nrevision 0\n[DEFINITIONS]\nBlockDurationRaster 1e-5\n"
        "GradientRasterTime 1e-5\nRadiofrequencyRasterTime 1e-6\n");
}

//- The same words, with other blanks, line ends and comments between them
std::string respaced(const std::string& contents)
{
    const char* const blanks[] = {" ", "\t", "  \t "};
    const char* const ends[] = {"\n", "\r\n", " \n\n  ", " # [RF] 1 2\n"};
    const std::string blank = blanks[whole(0, 2)];
    const std::string end = ends[whole(0, 3)];
    std::string result;
    for (const char c : contents.substr(0, contents.size() - whole(0, 1)))
    {
        result += c == ' ' ? blank : c == '\n' ? end : std::string{c};
    }
    return result;
}

//- In Hz/m and microseconds
struct Trapezoid
{
    double amplitude = real(-1e6, 1e6);
    int delay = 10 * whole(0, 9);
    int rise = 10 * whole(1, 20);
    int flat = 10 * whole(0, 50);
    int fall = 10 * whole(1, 20);

    int end() const { return delay + rise + flat + fall; }

    //- [cycles/m]
    double area() const
    {
        return 1e-6 * amplitude * (flat + (rise + fall) / 2.0);
    }

    std::string row(int id) const
    {
        return cat(
            id, ' ', amplitude, ' ', rise, ' ', flat, ' ', fall, ' ', delay,
            '\n');
    }
};

TEST(PulseqProperty, BlocksKeepTheirTimesAndAreasInEveryFormatAndSpacing)
{
    forAll(
        []
        {
            const int version = whole(12, 15);
            const std::vector<Trapezoid> lobes(whole(1, 4));
            std::string contents = heading(version) + "[TRAP]\n";
            for (int i = 0; i < mri::sizeOf(lobes); ++i)
            {
                contents += lobes[i].row(i + 1);
            }
            const int nSamples = whole(1, 10);
            const int dwell = 100 * whole(1, 10);
            contents +=
                cat("[ADC]\n1 ", nSamples, ' ', dwell, " 5 0 0",
                    version == 15 ? " 0 0 0" : "", "\n[BLOCKS]\n");

            struct Expected
            {
                int duration = 0;
                oracle::Triple area{};
                bool reads = chance();
            };

            std::vector<Expected> blocks(whole(1, 8));
            int number = 0;
            for (Expected& block : blocks)
            {
                std::string ids;
                for (int axis = 0; axis < 3; ++axis)
                {
                    const int id = whole(axis == 1, mri::sizeOf(lobes));
                    ids += cat(id, ' ');
                    block.area[axis] = id ? lobes[id - 1].area() : 0;
                    block.duration =
                        std::max(block.duration, id ? lobes[id - 1].end() : 0);
                }
                block.duration += version >= 14 ? 10 * whole(0, 2) : 0;
                contents +=
                    cat(++number, ' ', version >= 14 ? block.duration / 10 : 0,
                        " 0 ", ids, block.reads, version >= 13 ? " 0\n" : "\n");
            }

            const mri::Sequence sequence = readFile(respaced(contents));
            require(sequence.size() == number, "every block is played");
            for (int i = 0; i < number; ++i)
            {
                const mri::Block& block = sequence[i];
                const auto [x, y, z] = blocks[i].area;
                requireNear(
                    block.duration, 1e-6 * blocks[i].duration, 1e-15,
                    "the duration");
                requireNear(
                    mag(block.k({}, block.duration) - mri::Vec3{x, y, z}), 0,
                    1e-9, "the error of k");
                requireNear(
                    block.readout ? block.readout->sampleTime(nSamples - 1) : 0,
                    blocks[i].reads ? 5e-6 + 1e-9 * dwell * (nSamples - 0.5)
                                    : 0,
                    1e-15, "the time of the last sample");
            }
        });
}

TEST(PulseqProperty, PackedShapesGiveThePulseSampleBySample)
{
    forAll(
        []
        {
            // Plateaus and ramps, which pack into runs
            const auto anyShape = [](int length)
            {
                std::vector<double> samples;
                int level = whole(400, 600);
                for (int step = 0; mri::sizeOf(samples) < length;)
                {
                    step = chance(4) ? whole(-3, 3) : step;
                    samples.push_back(1e-3 * (level += step));
                }
                return samples;
            };
            const int version = whole(12, 15);
            const int length = whole(1, 60);
            const std::vector<double> magnitude = anyShape(length);
            const std::vector<double> turns = anyShape(length);
            const double hertz = real(1, 1000);
            const double phase = real(0, 6);
            const mri::Sequence sequence = readFile(respaced(
                cat(heading(version), "[BLOCKS]\n1 ", version >= 14 ? 9 : 0,
                    " 1 0 0 0 0", version >= 13 ? " 0" : "", "\n[RF]\n1 ",
                    hertz, " 1 2 ",
                    version == 15   ? "0 0 20 0 0"
                    : version == 14 ? "0 20"
                                    : "20",
                    " 0 ", phase, version == 15 ? " e" : "", "\n[SHAPES]\n",
                    support::packedShape(1, magnitude, version),
                    support::packedShape(2, turns, version))));

            const mri::Pulse& pulse = sequence[0].pulse.value();
            requireNear(pulse.end(), 1e-6 * (20 + length), 1e-15, "the end");
            for (int i = 0; i < length; ++i)
            {
                // Pulseq's phases run the other way
                const std::complex<double> expected = std::polar(
                    2 * oracle::pi * hertz * magnitude[i],
                    -phase - 2 * oracle::pi * turns[i]);
                const std::complex<double> rate =
                    std::polar(
                        oracle::gyromagnetic * pulse.amplitude, pulse.phase)
                    * pulse.shape->envelope().at(1e-6 * (i + 0.5)).value;
                requireNear(
                    std::abs(rate - expected), 0, 1e-8, "the error of B1");
            }
        });
}

TEST(PulseqProperty, ARotationTurnsKAboutItsAxis)
{
    forAll(
        []
        {
            const std::array<Trapezoid, 3> lobes;
            const double angle = real(0, 2 * oracle::pi);
            const double z = real(-1, 1);
            const std::complex<double> xy =
                std::polar(std::sqrt(1 - z * z), real(0, 2 * oracle::pi));
            const mri::Vec3 axis{xy.real(), xy.imag(), z};
            const mri::Vec3 part = std::sin(angle / 2) * axis;
            const mri::Sequence sequence = readFile(cat(
                heading(15), "[BLOCKS]\n1 100 0 1 2 3 0 1\n[TRAP]\n",
                lobes[0].row(1), lobes[1].row(2), lobes[2].row(3),
                "[EXTENSIONS]\n1 1 1 0\nextension ROTATIONS 1\n1 ",
                std::cos(angle / 2), ' ', part.x, ' ', part.y, ' ', part.z));

            // Rodrigues' formula
            const mri::Vec3 k{
                lobes[0].area(), lobes[1].area(), lobes[2].area()};
            const mri::Vec3 expected =
                std::cos(angle) * k + std::sin(angle) * cross(axis, k)
                + (1 - std::cos(angle)) * dot(axis, k) * axis;
            requireNear(
                mag(sequence[0].k({}, 1e-3) - expected), 0, 1e-9,
                "the error of k");
        });
}

} // namespace
