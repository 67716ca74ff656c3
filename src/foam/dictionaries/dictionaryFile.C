// SPDX-License-Identifier: GPL-3.0-or-later

#include "dictionaryFile.H"
#include "files.H"
#include "foamFile.H"
#include "runTool.H"

#include "OSspecific.H"
#include "StringStream.H"
#include "stringOps.H"

#include <fstream>
#include <memory>
#include <set>
#include <utility>

namespace Foam
{
namespace
{

//- Under this key the top dictionary keeps the names used as $macros
const char* const macrosKey = "_macros";

constexpr std::size_t maxNesting = 64;
constexpr int maxIncludes = 16;

//- OpenFOAM makes a fileName of each key. With these switches on, as they are
//  by default, a quote in one ends the program without saying where it is.
class uncheckedNames
{
    int fileName_ = std::exchange(fileName::debug, 0);
    int word_ = std::exchange(word::debug, 0);

public:
    uncheckedNames() = default;
    uncheckedNames(const uncheckedNames&) = delete;
    uncheckedNames& operator=(const uncheckedNames&) = delete;

    ~uncheckedNames()
    {
        fileName::debug = fileName_;
        word::debug = word_;
    }
};

string macrosOf(const std::string& contents)
{
    const auto inName = [](unsigned char c)
    { return std::isalnum(c) || c == '_'; };
    std::string names = " ";
    for (auto at = contents.find('$'); at != std::string::npos;
         at = contents.find('$', at + 1))
    {
        // Each part of a scoped name, as in ${../limits/G}
        for (auto i = at + 1;
             i < contents.size()
             && (inName(contents[i])
                 || std::string("{./:").find(contents[i]) != std::string::npos);
             ++i)
        {
            names += inName(contents[i]) ? contents[i] : ' ';
        }
        names += ' ';
    }
    return names;
}

//- The line of a block comment that is never closed, or zero
label openComment(const std::string& contents)
{
    for (std::size_t at = 0; at < contents.size(); ++at)
    {
        const std::size_t start = at;
        if (contents[at] == '"')
        {
            at = contents.find_first_of("\"\n", at + 1);
        }
        else if (contents.compare(at, 2, "//") == 0)
        {
            at = contents.find('\n', at);
        }
        else if (
            contents.compare(at, 2, "/*") == 0
            && (at = contents.find("*/", at + 2))++ == std::string::npos)
        {
            return static_cast<label>(
                1 + std::count(contents.data(), &contents[start], '\n'));
        }
        at = std::min(at, contents.size());
    }
    return 0;
}

//- Empty if the name needs a dictionary's macros, which only OpenFOAM knows
fileName includedFile(const string& name, const fileName& from)
{
    try
    {
        const throwingErrors throwing;
        return pathFrom(name, from.path());
    }
    catch (const error&)
    {
        return {};
    }
}

//- Looks through a file and those it includes for what OpenFOAM would misread
class sourceChecker
{
    //- For plain copies of included files that OpenFOAM cannot decode
    std::unique_ptr<mri::TemporaryFolder> copies_;
    int nCopies_ = 0;

    //- The names in each dictionary that is open
    std::vector<std::set<std::string>> opened_;

    int nIncluding_ = 0;

    //- The file that OpenFOAM is to read in its place
    fileName include(const fileName& path);

public:
    //- Its text, decoded. With `moved`, it may be read from another folder.
    std::string check(const fileName& path, bool moved = false);
};

// NOLINTNEXTLINE(misc-no-recursion): check() bounds the depth
fileName sourceChecker::include(const fileName& path)
{
    const int nBefore = nCopies_;
    ++nIncluding_;
    const std::string contents = check(path, true);
    --nIncluding_;
    if (nCopies_ == nBefore && !needsDecoding(path))
    {
        return path;
    }
    if (!copies_)
    {
        copies_ = std::make_unique<mri::TemporaryFolder>();
    }
    fileName copy = *copies_ / mri::text(++nCopies_, '_', path.name());
    mri::writeAtomically(copy, [&](std::ostream& out) { out << contents; });
    return copy;
}

// NOLINTNEXTLINE(misc-no-recursion): it bounds the depth
std::string sourceChecker::check(const fileName& path, bool moved)
{
    const std::string contents = mri::readText(path) + '\n';
    const auto fail = [&](label line, const auto&... parts)
    { throw mri::Error("", path, ", line ", line, ": ", parts...); };
    if (const label line = openComment(contents))
    {
        fail(line, "a comment starts with /* and has no end");
    }

    IStringStream in(contents);
    in.name() = path;
    in.lineNumber() = 1;
    opened_.emplace_back();
    const std::size_t depth = opened_.size();
    std::string result;
    std::size_t nCopied = 0;
    std::string lastName;
    token item(in);
    for (; item.good(); in >> item)
    {
        const label line = in.lineNumber();
        if (item == token::BEGIN_BLOCK)
        {
            if (!lastName.empty() && lastName[0] != '#'
                && !opened_.back().insert(lastName).second)
            {
                fail(
                    line, "there are two dictionaries named '", lastName,
                    "'; give each a name of its own");
            }
            opened_.emplace_back();
        }
        else if (item == token::END_BLOCK && opened_.size() > depth)
        {
            opened_.pop_back();
        }
        else if (
            item.isString()
            && (lastName == "#include" || lastName == "#sinclude"
                || lastName == "#includeIfPresent"))
        {
            if (nIncluding_ == maxIncludes)
            {
                fail(
                    line, "files may include each other at most ", maxIncludes,
                    " deep; does one include itself?");
            }
            const fileName file = includedFile(item.stringToken(), path);
            const fileName plain = isFile(file, false) ? include(file) : file;
            if (plain != file || (moved && isFile(file)))
            {
                const std::size_t end = in.stdStream().tellg();
                const std::size_t start = contents.rfind('"', end - 2);
                result += contents.substr(nCopied, start - nCopied);
                result += mri::text('"', plain, '"');
                nCopied = end;
            }
        }
        if (opened_.size() - nIncluding_ > maxNesting)
        {
            fail(
                line, "dictionaries may be nested at most ", maxNesting,
                " deep");
        }
        lastName = textOf(item);
    }
    if (!in.eof())
    {
        fail(
            in.lineNumber(), "what follows '", lastName,
            "' is neither a name nor a number that can be held");
    }
    opened_.resize(depth - 1);
    return result + contents.substr(nCopied);
}

} // namespace

std::string textOf(const token& item)
{
    if (item.isWord())
    {
        return item.wordToken();
    }
    return item.isString() ? item.stringToken() : string();
}

bool isMacro(const dictionary& dict, const std::string& key)
{
    return key == macrosKey
           || dict.topDict()
                      .getOrDefault<string>(macrosKey, "")
                      .find(' ' + key + ' ')
                  != std::string::npos;
}

fileName pathFrom(const std::string& given, const fileName& base)
{
    const auto located = [&](string name)
    {
        stringOps::inplaceExpand(name);
        const fileName path(name, false);
        return path.isAbsolute() ? path : fileName(base + '/' + name, false);
    };
    std::string recoded;
    for (const unsigned char c : given)
    {
        recoded += c < 0x80 ? std::string(1, static_cast<char>(c))
                            : std::string{
                                static_cast<char>(0xC0 | c >> 6U),
                                static_cast<char>(0x80 | (c & 0x3FU))};
    }
    return exists(located(given)) || !exists(located(recoded))
               ? located(given)
               : located(recoded);
}

dictionary readDictionaryFile(const fileName& path)
{
    const untrappedNumbers untrapped;
    const uncheckedNames unchecked;
    sourceChecker checker;
    const std::string contents = checker.check(path);
    IStringStream in(contents);
    in.name() = path;
    in.lineNumber() = 1;
    dictionary dict(in);
    dict.set(macrosKey, macrosOf(contents));
    return dict;
}

} // namespace Foam
