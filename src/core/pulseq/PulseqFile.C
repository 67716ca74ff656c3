// SPDX-License-Identifier: GPL-3.0-or-later

#include "PulseqFile.H"

#include <charconv>
#include <cmath>
#include <numeric>
#include <optional>
#include <set>
#include <string_view>

namespace mri
{
namespace
{

using Row = PulseqFile::Row;
using Words = std::vector<std::string_view>;

Words split(std::string_view line)
{
    constexpr const char* blanks = " \t\r\f\v";
    Words words;
    line = line.substr(0, line.find('#'));
    for (auto begin = line.find_first_not_of(blanks);
         begin != std::string_view::npos;)
    {
        const auto end = line.find_first_of(blanks, begin);
        words.push_back(line.substr(begin, end - begin));
        begin = line.find_first_not_of(blanks, end);
    }
    return words;
}

std::optional<double> toNumber(std::string_view word)
{
    word.remove_prefix(word.size() > 1 && word.front() == '+' ? 1 : 0);
    double value = 0;
    const auto [end, problem] =
        std::from_chars(word.data(), word.data() + word.size(), value);
    if (problem != std::errc() || end != word.data() + word.size()
        || !std::isfinite(value) || std::abs(value) >= 1e15)
    {
        return std::nullopt;
    }
    // A ramp as short as this would have an infinite slope
    return std::abs(value) < 1e-30 ? 0 : value;
}

//- A shape as it is stored
struct PackedShape
{
    int line = 0;
    double nSamples = -1;
    std::vector<double> numbers;
};

class Parser
{
    PulseqFile& file_;
    std::string section_;
    int line_ = 0;
    std::map<std::string, double, std::less<>> version_;
    std::map<double, PackedShape> shapes_;
    PackedShape* shape_ = nullptr;

    double number(std::string_view word) const;
    Row row(const Words& words) const;
    void openSection(const Words& words);
    void readShapeLine(const Words& words);
    void readDefinition(const Words& words);
    std::vector<double> unpack(const PackedShape& shape) const;

public:
    explicit Parser(PulseqFile& file) : file_(file) {}

    void readLine(std::string_view line);
    void finish();
};

double Parser::number(std::string_view word) const
{
    const auto value = toNumber(word);
    if (!value)
    {
        file_.fail(
            line_, "'", word.substr(0, 40), "' must be a number",
            word.find(',') != std::string_view::npos
                ? ", with a decimal point and no comma"
                : "");
    }
    return *value;
}

Row Parser::row(const Words& words) const
{
    Row result{line_, {}, {}};
    const bool endsInWord =
        words.size() > 1
        && std::isalpha(static_cast<unsigned char>(words.back().front()))
        && (section_ == "RF" || section_.rfind("extension", 0) == 0);
    for (std::size_t i = 0; i + endsInWord < words.size(); ++i)
    {
        result.numbers.push_back(number(words[i]));
    }
    result.word = endsInWord ? words.back() : "";
    return result;
}

void Parser::openSection(const Words& words)
{
    if (words[0] == "extension")
    {
        if (words.size() != 3)
        {
            file_.fail(
                line_, "an extension must open with 'extension NAME number'");
        }
        section_ = text("extension ", words[1]);
        file_.extensionNames[number(words[2])] = words[1];
        return;
    }
    static const std::set<std::string> known{
        "VERSION", "DEFINITIONS", "BLOCKS",     "RF",     "GRADIENTS", "TRAP",
        "ADC",     "DELAYS",      "EXTENSIONS", "SHAPES", "SIGNATURE"};
    section_ = words[0].substr(1, words[0].size() - 2);
    if (words[0].back() != ']' || !known.count(section_))
    {
        file_.fail(
            line_, "the section ", words[0].substr(0, 40), " is not known");
    }
}

void Parser::readShapeLine(const Words& words)
{
    if (words.size() == 2 && words[0] == "shape_id")
    {
        const auto [entry, added] = shapes_.try_emplace(number(words[1]));
        if (!added)
        {
            file_.fail(line_, "there are two shapes with the id ", words[1]);
        }
        shape_ = &entry->second;
        shape_->line = line_;
    }
    else if (shape_ && words.size() == 2 && words[0] == "num_samples")
    {
        shape_->nSamples = file_.whole(
            {line_, {number(words[1])}, {}}, 0, 1, PulseqFile::maxShapeSamples,
            "num_samples");
    }
    else if (shape_ && shape_->nSamples > 0 && words.size() == 1)
    {
        shape_->numbers.push_back(number(words[0]));
    }
    else
    {
        file_.fail(
            line_, "a shape is 'shape_id n', 'num_samples n', then one number "
                   "on each line");
    }
}

void Parser::readDefinition(const Words& words)
{
    Row& definition =
        file_.definitions[std::string(words[0])] = {line_, {}, {}};
    for (std::size_t i = 1; i < words.size(); ++i)
    {
        if (const auto value = toNumber(words[i]))
        {
            definition.numbers.push_back(*value);
        }
        else
        {
            definition.word +=
                text(definition.word.empty() ? "" : " ", words[i]);
        }
    }
}

void Parser::readLine(std::string_view line)
{
    ++line_;
    const Words words = split(line);
    if (words.empty())
    {
        return;
    }
    static const std::set<std::string> understood{
        "LABELSET", "LABELINC", "TRIGGERS", "DELAYS", "ROTATIONS", "RF_SHIMS"};
    const bool skipped = section_ == "SIGNATURE"
                         || (section_.rfind("extension ", 0) == 0
                             && !understood.count(section_.substr(10)));
    if (words[0].front() == '[' || words[0] == "extension")
    {
        openSection(words);
    }
    else if (section_.empty())
    {
        file_.fail(
            line_, "this is no Pulseq text file, which starts with the section "
                   "[VERSION]. The binary format is not supported");
    }
    else if (
        section_ == "VERSION" && words.size() == 2 && words[0] != "revision")
    {
        version_[std::string(words[0])] = number(words[1]);
    }
    else if (section_ == "DEFINITIONS")
    {
        readDefinition(words);
    }
    else if (section_ == "SHAPES")
    {
        readShapeLine(words);
    }
    else if (section_ == "BLOCKS")
    {
        file_.blocks.push_back(row(words));
    }
    else if (
        section_ != "VERSION" && !skipped
        && !file_.tables[section_].emplace(number(words[0]), row(words)).second)
    {
        file_.fail(line_, "there are two rows with the id ", words[0]);
    }
}

std::vector<double> Parser::unpack(const PackedShape& shape) const
{
    const std::vector<double>& stored = shape.numbers;
    if (file_.version >= 14
        && static_cast<double>(stored.size()) == shape.nSamples)
    {
        return stored;
    }

    // Differences, in which a number given twice is followed by a count of more
    std::vector<double> samples;
    for (std::size_t i = 0; i < stored.size();)
    {
        const bool run = i + 1 < stored.size() && stored[i] == stored[i + 1];
        const double count = !run                    ? 1
                             : i + 2 < stored.size() ? 2 + stored[i + 2]
                                                     : -1;
        if (count < 1 + run || count != std::floor(count)
            || static_cast<double>(samples.size()) + count > shape.nSamples)
        {
            samples.clear();
            break;
        }
        samples.insert(
            samples.end(), static_cast<std::size_t>(count), stored[i]);
        i += run ? 3 : 1;
    }
    if (static_cast<double>(samples.size()) != shape.nSamples)
    {
        file_.fail(
            shape.line, "the shape does not unpack to its num_samples; is the "
                        "file cut short?");
    }
    std::partial_sum(samples.begin(), samples.end(), samples.begin());
    return samples;
}

void Parser::finish()
{
    if (!version_.count("major") || !version_.count("minor"))
    {
        file_.fail(
            0, "there is no section [VERSION] with major and minor; formats "
               "1.2 to 1.5 are supported");
    }
    const double minor = version_["minor"];
    if (version_["major"] != 1 || minor < 2 || minor > 5
        || minor != std::floor(minor))
    {
        file_.fail(
            0, "the format is ", version_["major"], '.', minor,
            "; formats 1.2 to 1.5 are supported");
    }
    file_.version = 10 + static_cast<int>(minor);

    double total = 0;
    for (const auto& [id, shape] : shapes_)
    {
        total += shape.nSamples;
        if (total > PulseqFile::maxTotalSamples)
        {
            file_.fail(
                shape.line, "the shapes hold more than the ",
                PulseqFile::maxTotalSamples, " samples that are allowed");
        }
    }
    for (const auto& [id, shape] : shapes_)
    {
        file_.shapes[id] = unpack(shape);
    }
}

} // namespace

PulseqFile::PulseqFile(const std::string& contents, std::string fileName)
    : name(std::move(fileName))
{
    Parser parser(*this);
    for (std::size_t begin = 0; begin < contents.size();)
    {
        const std::size_t end =
            std::min(contents.find('\n', begin), contents.size());
        parser.readLine(std::string_view(contents).substr(begin, end - begin));
        begin = end + 1;
    }
    parser.finish();
}

const Row&
PulseqFile::find(const std::string& table, double id, const Row& from) const
{
    if (!tables.count(table) || !tables.at(table).count(id))
    {
        fail(
            from.line, "there is no row ", id, " in [", table,
            "]; is the file cut short?");
    }
    return tables.at(table).at(id);
}

const std::vector<double>& PulseqFile::shape(double id, const Row& from) const
{
    if (!shapes.count(id))
    {
        fail(from.line, "there is no shape ", id, "; is the file cut short?");
    }
    return shapes.at(id);
}

void PulseqFile::expectColumns(
    const Row& row, std::size_t count, const std::string& what) const
{
    if (row.numbers.size() != count)
    {
        fail(
            row.line, "a row of ", what, " has ", count,
            " numbers in format 1.", version - 10, ", not ",
            row.numbers.size());
    }
}

int PulseqFile::whole(
    const Row& row, std::size_t column, double least, double most,
    const char* what) const
{
    const double value = row[column];
    if (value < least || value > most || value != std::floor(value))
    {
        fail(
            row.line, what, " must be a whole number from ", least, " to ",
            most, ", not ", value);
    }
    return static_cast<int>(value);
}

} // namespace mri
