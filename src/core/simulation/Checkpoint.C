// SPDX-License-Identifier: GPL-3.0-or-later

#include "checkpointFile.H"
#include "files.H"
#include "recordFile.H"

namespace mri
{
namespace
{

const std::string magic = "blochFoam checkpoint";

//- A wavelength of picometres is beyond any gradient
bool isWaveVector(const Vec3& k)
{
    constexpr double limit = 1e12;
    return sizeIsBelow(k.x, limit) && sizeIsBelow(k.y, limit)
           && sizeIsBelow(k.z, limit);
}

//- The fixed part of the file, field by field so that it holds no padding
struct Header
{
    Progress progress;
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

void readEnvelopes(
    Archive<std::ifstream>& archive, const Header& header, Envelopes& envelopes,
    const std::string& path)
{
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
}

std::string readVersion(std::istream& in, const std::string& path)
{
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
    if (version.size() != 1 || version[0] < '1'
        || version[0] > '0' + checkpointVersion)
    {
        throw Error(
            "checkpoint ", path, " has format version ", version.substr(0, 10),
            ", but this blochFoam reads versions 1 to ", checkpointVersion);
    }
    return version;
}

//- The name of the first thing that is not as a header has it, or null
const char* firstChange(const Identity& identity, const Header& header)
{
    for (std::size_t i = 0; i < identity.size(); ++i)
    {
        if (!identity[i].second.matches(header.identity[i]))
        {
            return identity[i].first;
        }
    }
    return nullptr;
}

Header readHeader(
    Archive<std::ifstream>& archive, const Identity& identity,
    const std::string& path)
{
    Header header;
    header.identity.resize(identity.size());
    header.transfer(archive);
    requireIntact(header.hasOnlyNumbers(), path);
    return header;
}

} // namespace

bool holdsOtherCells(const std::string& path, const Identity& identity)
{
    std::ifstream in(path, std::ios::binary);
    readVersion(in, path);
    Archive archive(in, path);
    return firstChange(identity, readHeader(archive, identity, path))
           == identity[cellsInIdentity].first;
}

void writeCheckpoint(
    const std::string& path, const Identity& identity, const Bookmark& bookmark,
    History& history, const std::function<void(Records&)>& records)
{
    const IntegratorState carried = history.save();
    const Envelopes& envelopes = history.state().envelopes;
    Header header{
        bookmark.progress,
        history.state().coherences.record,
        envelopes.kappa,
        envelopes.nGroups(),
        carried.lag,
        bookmark.signalBytes,
        {}};
    for (const auto& [name, fingerprint] : identity)
    {
        header.identity.push_back(fingerprint);
    }

    const int version = writesRecords(records) ? checkpointVersion
                        : carried.proposal     ? 2
                                               : 1;
    writeAtomically(
        path,
        [&](std::ostream& out)
        {
            out << magic << '\n' << version << '\n';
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
            if (version >= 2)
            {
                const double proposal = carried.proposal.value_or(unlimited);
                archive.transfer(&proposal);
                archive.seal();
            }
            if (version == checkpointVersion)
            {
                writeRecords(archive, records);
            }
        });
}

CheckpointContents readCheckpoint(
    const std::string& path, const Identity& identity, History& history)
{
    std::ifstream in(path, std::ios::binary);
    const std::string version = readVersion(in, path);
    Archive archive(in, path);
    const Header header = readHeader(archive, identity, path);
    if (const char* change = firstChange(identity, header))
    {
        throw Error(
            "the ", change, " has changed since checkpoint ", path,
            " was written. Undo the change, or start again with startFrom "
            "startTime");
    }
    const Sequence& sequence = history.domain().sequence;
    requireIntact(header.liesWithin(sequence), path);
    if (header.nGroups > history.state().maxGroups)
    {
        throw Error(
            "checkpoint ", path, " holds ", 2L * header.nGroups - 1,
            " coherence states; numerics/maxStates may not be less");
    }

    history.restore(
        Playhead{sequence, header.progress}.time(),
        [&](SpinState& state)
        {
            readEnvelopes(archive, header, state.envelopes, path);
            state.coherences.record = header.record;
            IntegratorState carried{header.lag, {}};
            if (version != "1")
            {
                double proposal = 0;
                archive.transfer(&proposal);
                archive.seal();
                requireIntact(
                    sizeIsBelow(proposal, 2 * unlimited) && proposal > 0, path);
                carried.proposal = proposal;
            }
            return carried;
        });
    CheckpointContents contents{{header.progress, header.signalBytes}};
    if (version == "3" || version == "4")
    {
        contents.echo = readNamelessRecord(archive, path);
    }
    if (version == "4")
    {
        contents.terms = readNamelessRecord(archive, path);
    }
    if (version >= "5")
    {
        contents.records = findRecords(archive, in, path);
    }
    return contents;
}

} // namespace mri
