// SPDX-License-Identifier: GPL-3.0-or-later

#include "Checkpoint.H"
#include "Error.H"
#include "files.H"

#include <zlib.h>

#include <cstring>
#include <fstream>
#include <type_traits>

namespace mri
{
namespace
{

const std::string magic = "blochFoam checkpoint";

//- A checksum finds damage, but not a file that was wrong when it was sealed
void requireIntact(bool holds, const std::string& path)
{
    if (!holds)
    {
        throw Error(
            "checkpoint ", path,
            " is damaged; remove its time folder to resume from the one "
            "before");
    }
}

//- By its bits, since OpenFOAM traps any comparison with a signalling NaN
bool sizeIsBelow(double value, double limit)
{
    const auto sizeBits = [](double number)
    {
        std::uint64_t bits = 0;
        std::memcpy(&bits, &number, sizeof(bits));
        return bits << 1;
    };
    return sizeBits(value) < sizeBits(limit);
}

//- A wavelength of picometres is beyond any gradient
bool isWaveVector(const Vec3& k)
{
    constexpr double limit = 1e12;
    return sizeIsBelow(k.x, limit) && sizeIsBelow(k.y, limit)
           && sizeIsBelow(k.z, limit);
}

//- Moves plain values to or from a stream, and keeps their checksum
template<class Stream>
class Archive
{
    Stream& stream_;
    const std::string& path_;
    uLong checksum_ = 0;

public:
    Archive(Stream& stream, const std::string& path)
        : stream_(stream), path_(path)
    {
    }

    template<class Type>
    void transfer(Type* values, std::size_t count = 1)
    {
        static_assert(std::is_trivially_copyable_v<Type>);
        const std::size_t bytes = count * sizeof(Type);
        if constexpr (std::is_base_of_v<std::ostream, Stream>)
        {
            stream_.write(
                reinterpret_cast<const char*>(values),
                static_cast<std::streamsize>(bytes));
        }
        else if (!stream_.read(
                     reinterpret_cast<char*>(values),
                     static_cast<std::streamsize>(bytes)))
        {
            throw Error(
                "checkpoint ", path_,
                " is cut short; remove its time folder to resume from the one "
                "before");
        }
        checksum_ =
            crc32_z(checksum_, reinterpret_cast<const Bytef*>(values), bytes);
    }

    //- Write the checksum so far, or read and compare it
    void seal()
    {
        const std::uint64_t expected = checksum_;
        std::uint64_t stored = expected;
        transfer(&stored);
        requireIntact(stored == expected, path_);
    }
};

//- The fixed part of the file, field by field so that it holds no padding
struct Header
{
    Simulation::Progress progress;
    StateRecord record;
    Vec3 kappa;
    Index nGroups = 0;
    double lag = 0;
    std::uint64_t signalBytes = 0;
    std::vector<Fingerprint> identity;

    template<class Stream>
    void transfer(Archive<Stream>& archive)
    {
        for (Index* value :
             {&progress.clock.block, &progress.pulseBlock, &progress.nReadouts,
              &nGroups})
        {
            archive.transfer(value);
        }
        for (double* value :
             {&progress.clock.offset, &lag, &progress.nSteps,
              &record.referencePower, &record.totalPower, &record.foldedPower,
              &record.droppedPower, &record.mostStates})
        {
            archive.transfer(value);
        }
        archive.transfer(&progress.k);
        archive.transfer(&kappa);
        archive.transfer(&signalBytes);
        archive.transfer(identity.data(), identity.size());
        archive.seal();
    }

    bool hasOnlyNumbers() const
    {
        std::vector<double> numbers(
            identity.size() * sizeof(Fingerprint) / sizeof(double));
        std::memcpy(
            numbers.data(), identity.data(), numbers.size() * sizeof(double));
        numbers.insert(
            numbers.end(),
            {progress.clock.offset, lag, progress.nSteps, record.referencePower,
             record.totalPower, record.foldedPower, record.droppedPower,
             record.mostStates});
        return std::all_of(
                   numbers.begin(), numbers.end(),
                   [](double number)
                   { return sizeIsBelow(number, unlimited * unlimited); })
               && isWaveVector(progress.k) && isWaveVector(kappa);
    }

    bool liesWithin(const Sequence& sequence) const
    {
        const auto [block, offset] = progress.clock;
        return nGroups >= 1 && block >= 0 && block <= sequence.size()
               && (offset == 0
                   || (block < sequence.size() && offset > 0
                       && offset < sequence[block].duration))
               && progress.pulseBlock >= -1 && progress.pulseBlock <= block
               && progress.nReadouts >= 0 && progress.nReadouts <= block
               && progress.nSteps >= 0 && record.mostStates >= 1
               && std::min(
                      {record.referencePower, record.totalPower,
                       record.foldedPower, record.droppedPower})
                      >= 0
               && std::abs(lag) <= sequence.duration();
    }
};

} // namespace

std::vector<std::pair<const char*, Fingerprint>>
Checkpoint::identity(const Simulation& simulation)
{
    const Numerics& numerics = simulation.numerics_;
    Fingerprint method;
    method.add(static_cast<int>(numerics.frame));
    method.add(static_cast<int>(numerics.scheme));
    if (numerics.scheme == Scheme::dG)
    {
        method.add(numerics.degree);
    }
    return {
        {"sequence", simulation.sequence_.fingerprint()},
        {"mesh, its decomposition or the scan's geometry",
         simulation.meshFingerprint_},
        {"description of the spins or coils", simulation.spinsFingerprint_},
        {"flow", simulation.survey_.fingerprint},
        {"frame or scheme", method}};
}

void Checkpoint::write(
    const std::string& path, Simulation& simulation, std::uint64_t signalBytes)
{
    simulation.blochStep_.settle(simulation.envelopes_);
    const Envelopes& envelopes = simulation.envelopes_;
    Header header{
        simulation.progress_,
        simulation.coherences_.record,
        envelopes.kappa,
        envelopes.nGroups(),
        simulation.lag_,
        signalBytes,
        {}};
    for (const auto& [name, fingerprint] : identity(simulation))
    {
        header.identity.push_back(fingerprint);
    }

    writeAtomically(
        path,
        [&](std::ostream& out)
        {
            const bool controlsSteps = simulation.numerics_.controlsSteps();
            out << magic << '\n' << (controlsSteps ? 2 : 1) << '\n';
            Archive archive(out, path);
            header.transfer(archive);
            archive.transfer(envelopes.q().data(), envelopes.q().size());
            envelopes.readRows(
                [&](Index /*first*/, Index count, double* rows)
                {
                    archive.transfer(
                        rows,
                        static_cast<std::size_t>(count) * envelopes.width());
                });
            archive.seal();
            if (controlsSteps)
            {
                archive.transfer(&simulation.coupled_->proposal);
                archive.seal();
            }
        });
}

std::uint64_t Checkpoint::read(const std::string& path, Simulation& simulation)
{
    std::ifstream in(path, std::ios::binary);
    std::string firstLine;
    std::string version;
    if (!std::getline(in, firstLine) || firstLine != magic
        || !std::getline(in, version))
    {
        throw Error(
            "checkpoint ", path,
            " cannot be read; remove its time folder to resume from the one "
            "before");
    }
    if (version != "1" && version != "2")
    {
        throw Error(
            "checkpoint ", path, " has format version ", version.substr(0, 10),
            ", but this blochFoam reads versions 1 to ", formatVersion);
    }

    const auto expected = identity(simulation);
    Archive archive(in, path);
    Header header;
    header.identity.resize(expected.size());
    header.transfer(archive);
    requireIntact(header.hasOnlyNumbers(), path);
    for (std::size_t i = 0; i < expected.size(); ++i)
    {
        if (!expected[i].second.matches(header.identity[i]))
        {
            throw Error(
                "the ", expected[i].first, " has changed since checkpoint ",
                path,
                " was written. Undo the change, or start again with startFrom "
                "startTime");
        }
    }
    requireIntact(header.liesWithin(simulation.sequence_), path);
    if (header.nGroups > simulation.maxGroups_)
    {
        throw Error(
            "checkpoint ", path, " holds ", 2L * header.nGroups - 1,
            " coherence states; numerics/maxStates may not be less");
    }

    Envelopes& envelopes = simulation.envelopes_;
    std::vector<Vec3> q(header.nGroups);
    archive.transfer(q.data(), q.size());
    requireIntact(
        std::all_of(q.begin(), q.end(), isWaveVector) && isZero(q[0]), path);
    envelopes.setCarriers(q);
    envelopes.kappa = header.kappa;
    envelopes.writeRows(
        [&](Index /*first*/, Index count, double* rows)
        {
            const std::size_t size =
                static_cast<std::size_t>(count) * envelopes.width();
            archive.transfer(rows, size);
            requireIntact(
                std::all_of(
                    rows, rows + size,
                    [](double value) { return sizeIsBelow(value, unlimited); }),
                path);
        });
    archive.seal();

    double proposal = unlimited;
    if (version == "2")
    {
        archive.transfer(&proposal);
        archive.seal();
        requireIntact(
            sizeIsBelow(proposal, 2 * unlimited) && proposal > 0, path);
    }
    if (simulation.coupled_)
    {
        simulation.coupled_->proposal = proposal;
    }

    simulation.progress_ = header.progress;
    simulation.coherences_.record = header.record;
    simulation.lag_ = header.lag;
    return header.signalBytes;
}

} // namespace mri
