// SPDX-License-Identifier: GPL-3.0-or-later

#include "recordFile.H"

#include "mriConstants.H"

#include <map>

namespace mri
{

namespace
{

constexpr std::uint32_t longestName = 64;

//- Read so many numbers. They are read in parts, so that a damaged count meets
//  the file's end, not the memory's.
void readNumbers(
    Archive<std::ifstream>& archive, std::uint64_t count,
    std::vector<double>& numbers)
{
    for (numbers.clear(); numbers.size() < count;)
    {
        const std::size_t done = numbers.size();
        numbers.resize(
            done + std::min<std::size_t>(count - done, Record::chunkSize));
        archive.transfer(&numbers[done], numbers.size() - done);
    }
}

void readChunk(
    Archive<std::ifstream>& archive, std::vector<double>& numbers,
    const std::string& path)
{
    std::uint64_t count = 0;
    archive.transfer(&count);
    readNumbers(archive, count, numbers);
    requireIntact(
        std::all_of(
            numbers.begin(), numbers.end(),
            [](double value)
            { return sizeIsBelow(value, unlimited * unlimited); }),
        path);
}

struct RecordCounter : Records
{
    int count = 0;

    bool reading() const override { return false; }

    void transfer(
        const Name& /*name*/,
        const std::function<void(Record&)>& /*contents*/) override
    {
        ++count;
    }
};

class RecordWriter : public Records
{
    Archive<std::ostream>& archive_;

    void writeChunk(const std::vector<double>& numbers)
    {
        const std::uint64_t count = numbers.size();
        archive_.transfer(&count);
        archive_.transfer(numbers.data(), count);
    }

public:
    explicit RecordWriter(Archive<std::ostream>& archive) : archive_(archive) {}

    bool reading() const override { return false; }

    void transfer(
        const Name& name, const std::function<void(Record&)>& contents) override
    {
        const auto length = static_cast<std::uint32_t>(name.text.size());
        archive_.transfer(&length);
        archive_.transfer(name.text.data(), length);
        archive_.transfer(&name.version);
        Record record(
            false,
            [this](std::vector<double>& numbers) { writeChunk(numbers); });
        contents(record);
        record.flush();
        writeChunk({});
        archive_.seal();
    }
};

class RecordReader : public Records
{
    const std::string path_;

public:
    //- By name: the version, and where the first chunk lies
    std::map<std::string, std::pair<std::uint32_t, std::streampos>> found;

    explicit RecordReader(std::string path) : path_(std::move(path)) {}

    bool reading() const override { return true; }

    bool has(const Name& name) const override
    {
        return found.count(name.text) > 0;
    }

    void transfer(
        const Name& name, const std::function<void(Record&)>& contents) override
    {
        if (!has(name))
        {
            return;
        }
        const auto& [version, place] = found.at(name.text);
        if (version != name.version)
        {
            throw Error(
                "its record '", name.text, "' has version ", version,
                ", but this blochFoam reads version ", name.version,
                ". Use the blochFoam that wrote it");
        }
        std::ifstream in(path_, std::ios::binary);
        in.seekg(place);
        Archive archive(in, path_);
        bool ended = false;
        Record record(
            true,
            [&](std::vector<double>& numbers)
            {
                if (!ended)
                {
                    readChunk(archive, numbers, path_);
                    ended = numbers.empty();
                }
            });
        contents(record);
        Record::require(record.exhausted());
    }
};

} // namespace

bool writesRecords(const std::function<void(Records&)>& contents)
{
    RecordCounter counter;
    contents(counter);
    return counter.count > 0;
}

void writeRecords(
    Archive<std::ostream>& archive,
    const std::function<void(Records&)>& contents)
{
    RecordWriter writer(archive);
    contents(writer);
    const std::uint32_t noName = 0;
    archive.transfer(&noName);
    archive.seal();
}

std::unique_ptr<Records> findRecords(
    Archive<std::ifstream>& archive, std::ifstream& in, const std::string& path)
{
    auto reader = std::make_unique<RecordReader>(path);
    std::vector<double> numbers;
    std::uint32_t length = 0;
    for (archive.transfer(&length); length > 0; archive.transfer(&length))
    {
        requireIntact(length <= longestName, path);
        std::string name(length, ' ');
        archive.transfer(name.data(), length);
        auto& [version, place] = reader->found[name];
        archive.transfer(&version);
        place = in.tellg();
        do
        {
            readChunk(archive, numbers, path);
        } while (!numbers.empty());
        archive.seal();
    }
    archive.seal();
    return reader;
}

std::vector<double>
readNamelessRecord(Archive<std::ifstream>& archive, const std::string& path)
{
    std::vector<double> numbers;
    readChunk(archive, numbers, path);
    archive.seal();
    return numbers;
}

} // namespace mri
