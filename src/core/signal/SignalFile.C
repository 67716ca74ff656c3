// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "ProgressLog.H"
#include "SignalFile.H"
#include "files.H"
#include "mriConstants.H"

#include <array>
#include <charconv>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <map>

namespace mri
{
namespace
{

//- Raw data are stored in single precision. No comparison sees a NaN, since
//  OpenFOAM would trap it.
bool isStorable(double value)
{
    return std::isfinite(value) && std::abs(value) < unlimited;
}

constexpr std::string_view binaryHeader = "blochFoam signal\n1\n";

using Row = std::array<char, 256>;

//- Write a line of the text, and return its length. This gives the digits of
//  printf's %g, several times as fast.
std::ptrdiff_t spell(const Sample& sample, Index coil, Row& row)
{
    const std::pair<double, int> numbers[] = {
        {sample.time, 13},
        {sample.readout, 10},
        {sample.sample, 10},
        {coil, 10},
        {sample.k.x, 10},
        {sample.k.y, 10},
        {sample.k.z, 10},
        {sample.values[coil].real(), 13},
        {sample.values[coil].imag(), 13}};
    char* end = row.data();
    for (const auto& [number, nDigits] : numbers)
    {
        end = std::to_chars(
                  end, &row.back(), number, std::chars_format::general, nDigits)
                  .ptr;
        *end++ = ',';
    }
    *(end - 1) = '\n';
    return end - row.data();
}

bool isBinary(const std::string& path)
{
    return std::filesystem::path(path).extension() == ".bin";
}

void readBinary(
    const std::string& path, const Sequence& sequence, Index nCoils,
    const ReadoutVisitor& visit)
{
    std::ifstream in(path, std::ios::binary);
    std::string header(binaryHeader.size(), ' ');
    if (!in.read(header.data(), sizeOf(header)) || header != binaryHeader)
    {
        throw Error(
            "cannot read ", path,
            " as a signal of format version 1; run blochFoam first");
    }
    std::vector<std::complex<float>> stored;
    std::vector<Complex> values;
    forEachAcquisition(
        sequence,
        [&](const Acquisition& acquisition)
        {
            const std::size_t nSamples = acquisition.window().nSamples;
            stored.resize(nSamples * nCoils);
            values.resize(stored.size());
            if (!in.read(
                    reinterpret_cast<char*>(stored.data()),
                    static_cast<std::streamsize>(
                        stored.size() * sizeof(stored[0]))))
            {
                return;
            }
            for (std::size_t i = 0; i < stored.size(); ++i)
            {
                if (!std::isfinite(stored[i].real())
                    || !std::isfinite(stored[i].imag()))
                {
                    throw Error("", path, " is damaged; run blochFoam again");
                }
                values[i % nCoils * nSamples + i / nCoils] = stored[i];
            }
            visit(acquisition, values);
        });
    if (in && in.peek() != EOF)
    {
        throw Error(
            "", path,
            " does not belong to this sequence and these coils; run blochFoam "
            "again");
    }
}

using SignalRow = std::array<double, 9>;

//- Nothing if a field is not wholly a number. Further fields are ignored.
std::optional<SignalRow> parseSignalRow(std::string_view row)
{
    SignalRow numbers{};
    for (double& number : numbers)
    {
        std::string_view field = row.substr(0, row.find(','));
        row.remove_prefix(std::min(field.size() + 1, row.size()));
        field = field.substr(0, field.find_last_not_of(" \t\r") + 1);
        field.remove_prefix(
            std::min(field.find_first_not_of(" \t+"), field.size()));
        const char* const end = field.data() + field.size();
        const auto [stop, problem] = std::from_chars(field.data(), end, number);
        if (problem != std::errc() || stop != end || !isStorable(number))
        {
            return std::nullopt;
        }
    }
    return numbers;
}

void readCsv(
    const std::string& path, const Sequence& sequence, Index nCoils,
    const ReadoutVisitor& visit)
{
    std::ifstream in(path);
    std::string row;
    if (!std::getline(in, row))
    {
        throw Error("cannot read ", path, "; run blochFoam first");
    }

    std::vector<Complex> values;
    std::size_t line = 1;
    forEachAcquisition(
        sequence,
        [&](const Acquisition& acquisition)
        {
            const Index nSamples = acquisition.window().nSamples;
            values.resize(static_cast<std::size_t>(nSamples) * nCoils);
            for (Index i = 0; i < nSamples * nCoils; ++i)
            {
                if (!std::getline(in, row) || in.eof())
                {
                    return;
                }
                ++line;
                const auto numbers = parseSignalRow(row);
                if (!numbers)
                {
                    throw Error(
                        "line ", line, " of ", path,
                        " must be nine numbers below ", unlimited,
                        " with commas between them; run blochFoam again");
                }
                const auto
                    [time, readout, place, givenCoil, kx, ky, kz, real, imag] =
                        *numbers;
                const Index sample = i / nCoils;
                const Index coil = i % nCoils;
                if (givenCoil != coil
                    || std::abs(time - acquisition.time(sample)) > 1e-8
                    || mag(Vec3{kx, ky, kz} - acquisition.k(sample)) > 1e-3)
                {
                    throw Error(
                        "line ", line, " of ", path,
                        " does not belong to this sequence and these coils; "
                        "run blochFoam again");
                }
                values[coil * nSamples + sample] = {real, imag};
            }
            visit(acquisition, values);
        });
}

} // namespace

SignalFile::SignalFile(std::string path, std::uint64_t bytes)
    : path_(std::move(path)), binary_(isBinary(path_)), bytes_(bytes)
{
    if (bytes > 0)
    {
        std::error_code problem;
        if (std::filesystem::file_size(path_, problem) < bytes || problem)
        {
            throw Error(
                "the run cannot be resumed: ", path_,
                " is missing, or shorter than at the checkpoint. Restore it, "
                "or start again with startFrom startTime");
        }
        std::filesystem::resize_file(path_, bytes);
    }
    out_.open(
        path_,
        std::ios::binary | (bytes > 0 ? std::ios::app : std::ios::trunc));
    if (bytes == 0)
    {
        const std::string_view header =
            binary_ ? binaryHeader
                    : "time,readout,sample,coil,kx,ky,kz,real,imag\n";
        out_ << header;
        bytes_ = header.size();
    }
    commit();
}

void SignalFile::take(const Sample& sample)
{
    for (Index coil = 0; coil < sample.nCoils; ++coil)
    {
        const Complex value = sample.values[coil];
        if (!isStorable(value.real()) || !isStorable(value.imag()))
        {
            throw Error(
                "the signal is ", value, " at ", sample.time, " s, so ", path_,
                " ends before it. Check M0, the coils and the noise");
        }
        Row row;
        const std::complex<float> single(value);
        std::memcpy(row.data(), &single, sizeof(single));
        const std::ptrdiff_t length =
            binary_ ? std::ptrdiff_t{sizeof(single)} : spell(sample, coil, row);
        if (!out_.write(row.data(), length))
        {
            failToWrite(path_);
        }
        bytes_ += length;
    }
}

std::uint64_t SignalFile::commit()
{
    if (!out_.flush())
    {
        failToWrite(path_);
    }
    syncFile(path_);
    return bytes_;
}

void readSignal(
    const std::string& path, const Sequence& sequence, Index nCoils,
    const ReadoutVisitor& visit)
{
    const Phase phase("Converting the signal");
    (isBinary(path) ? readBinary : readCsv)(
        path, sequence, nCoils,
        [&](const Acquisition& acquisition, const std::vector<Complex>& values)
        {
            phase.reach(1.0 * acquisition.blockNumber / sequence.size());
            visit(acquisition, values);
        });
}

void writeFrameMagnitudes(
    const std::string& path, const std::string& signalPath,
    const Sequence& sequence, Index nCoils)
{
    struct Frame
    {
        Index nPlanned = 0;
        Index nRead = 0;
        double time = 0;
        double magnitude = 0;
    };

    std::map<int, Frame> frames;
    forEachAcquisition(
        sequence, [&](const Acquisition& acquisition)
        { ++frames[acquisition.window().counters.repetition].nPlanned; });
    readSignal(
        signalPath, sequence, nCoils,
        [&](const Acquisition& acquisition, const std::vector<Complex>& values)
        {
            double power = 0;
            for (Index coil = 0; coil < nCoils; ++coil)
            {
                power += std::norm(values
                                       [coil * acquisition.window().nSamples
                                        + acquisition.centreSample]);
            }
            Frame& frame = frames[acquisition.window().counters.repetition];
            ++frame.nRead;
            frame.time += acquisition.time(acquisition.centreSample);
            frame.magnitude += std::sqrt(power);
        });

    writeAtomically(
        path,
        [&](std::ostream& out)
        {
            out.precision(10);
            out << "frame,time,magnitude\n";
            for (const auto& [number, frame] : frames)
            {
                if (frame.nRead == frame.nPlanned)
                {
                    out << number << ',' << frame.time / frame.nRead << ','
                        << frame.magnitude / frame.nRead << '\n';
                }
            }
        });
}

} // namespace mri
