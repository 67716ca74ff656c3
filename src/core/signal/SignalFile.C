// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "SignalFile.H"
#include "files.H"

#include <cstdio>
#include <filesystem>
#include <map>

namespace mri
{

SignalFile::SignalFile(std::string path, std::uint64_t bytes)
    : path_(std::move(path)), bytes_(bytes)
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
        const std::string header =
            "time,readout,sample,coil,kx,ky,kz,real,imag\n";
        out_ << header;
        bytes_ = header.size();
    }
    commit();
}

void SignalFile::take(const Sample& sample)
{
    for (Index coil = 0; coil < sample.nCoils; ++coil)
    {
        char row[256];
        const int length = std::snprintf(
            row, sizeof(row), "%.13g,%d,%d,%d,%.10g,%.10g,%.10g,%.13g,%.13g\n",
            sample.time, sample.readout, sample.sample, coil, sample.k.x,
            sample.k.y, sample.k.z, sample.values[coil].real(),
            sample.values[coil].imag());
        if (!out_.write(row, length))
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
                double time = 0;
                Index coil = 0;
                Vec3 k;
                double real = 0;
                double imag = 0;
                const Index sample = i / nCoils;
                if (std::sscanf(
                        row.c_str(), "%lf,%*d,%*d,%d,%lf,%lf,%lf,%lf,%lf",
                        &time, &coil, &k.x, &k.y, &k.z, &real, &imag)
                        != 7
                    || coil != i % nCoils
                    || std::abs(time - acquisition.time(sample)) > 1e-8
                    || mag(k - acquisition.k(sample)) > 1e-3)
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
