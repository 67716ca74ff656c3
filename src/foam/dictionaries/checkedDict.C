// SPDX-License-Identifier: GPL-3.0-or-later

#include "checkedDict.H"
#include "dictionaryFile.H"
#include "spelling.H"

#include "StringStream.H"

#include <algorithm>

namespace Foam
{
namespace
{

std::string shown(const dictionary& dict, const word& key)
{
    if (dict.isDict(key))
    {
        return "a dictionary";
    }
    OStringStream out;
    for (const token& item : dict.lookup(key))
    {
        out << ' ' << item;
    }
    return "'" + out.str().substr(out.str().empty() ? 0 : 1, 60) + "'";
}

} // namespace

static std::string printedWarnings;

void warnUser(const std::string& message)
{
    Info << "Warning: " << message.c_str() << endl;
    printedWarnings += "Warning: " + message + '\n';
}

const std::string& warningsSoFar()
{
    return printedWarnings;
}

std::string numberRange::description() const
{
    if (most < anyNumber.most)
    {
        return mri::text(
            leastIncluded ? "a number from " : "a number above ", least,
            " up to ", most);
    }
    return least == anyNumber.least ? "a number"
           : leastIncluded ? mri::text("a number of ", least, " or more")
                           : mri::text("a number above ", least);
}

const checkedDict& checkedDict::allow(const keyList& keys) const
{
    for (const entry& item : dict_)
    {
        const std::string& key = item.keyword();
        if (std::find(keys.begin(), keys.end(), key) == keys.end()
            && !isMacro(dict_, key))
        {
            fail(item.keyword(), "is not known here. " + suggestion(key, keys));
        }
    }
    return *this;
}

void checkedDict::fail(const word& key, const std::string& problem) const
{
    const entry* item = dict_.findEntry(key, keyType::LITERAL);
    const std::string file = dict_.topDict().name();
    std::string scope =
        dict_.name().substr(std::min(file.size() + 1, dict_.name().size()));
    std::replace(scope.begin(), scope.end(), '.', '/');
    scope += (scope.empty() || key.empty() ? "" : "/") + key;
    const label line = item ? item->startLineNumber() : -1;
    throw mri::Error(
        "", file, line > 0 ? mri::text(", line ", line) : "", ": ",
        scope.empty() ? "" : "entry '" + scope + (key.empty() ? "': " : "' "),
        problem);
}

void checkedDict::doubt(
    const word& key, scalar value, scalar limit, const char* unit) const
{
    if (std::abs(value) > limit)
    {
        warnUser(mri::text(
            dict_.name(), ": ", key, " is ", value, ", and its unit is ", unit,
            ". Is that meant?"));
    }
}

const token&
checkedDict::single(const word& key, const std::string& expected) const
{
    if (!found(key))
    {
        fail(key, "is missing; it must be " + expected);
    }
    if (dict_.isDict(key) || dict_.lookup(key).size() != 1)
    {
        fail(key, "must be " + expected + ", not " + shown(dict_, key));
    }
    return dict_.lookup(key)[0];
}

checkedDict checkedDict::sub(const word& key) const
{
    if (!dict_.isDict(key, keyType::LITERAL))
    {
        fail(
            key, found(key) ? "must be a dictionary in braces"
                            : "is missing; it must be a dictionary in braces");
    }
    return checkedDict(dict_.subDict(key, keyType::LITERAL));
}

scalar checkedDict::number(const word& key, const numberRange& range) const
{
    const token& item = single(key, range.description());
    if (!item.isNumber() || !range.holds(item.number()))
    {
        fail(
            key,
            "must be " + range.description() + ", not " + shown(dict_, key));
    }
    return item.number();
}

label checkedDict::count(const word& key, label least, label most) const
{
    const std::string expected =
        mri::text("a whole number from ", least, " to ", most);
    const token& item = single(key, expected);
    if (!item.isNumber() || item.number() != std::floor(item.number())
        || item.number() < least || item.number() > most)
    {
        fail(key, "must be " + expected + ", not " + shown(dict_, key));
    }
    return static_cast<label>(item.number());
}

std::vector<scalar>
checkedDict::numbers(const word& key, const numberRange& range) const
{
    if (!found(key) || dict_.isDict(key) || dict_.lookup(key).size() < 3)
    {
        return {number(key, range)};
    }
    const tokenList& items = dict_.lookup(key);
    const auto allowed = [&](const token& item)
    { return item.isNumber() && range.holds(item.number()); };
    if (items.first() != token::BEGIN_LIST || items.last() != token::END_LIST
        || !std::all_of(items.begin() + 1, items.end() - 1, allowed))
    {
        fail(
            key, "must be numbers in brackets, each " + range.description()
                     + ", not " + shown(dict_, key));
    }
    std::vector<scalar> values;
    std::transform(
        items.begin() + 1, items.end() - 1, std::back_inserter(values),
        [](const token& item) { return item.number(); });
    return values;
}

mri::Vec3 checkedDict::vec(const word& key) const
{
    const std::vector<scalar> values =
        found(key) && !dict_.isDict(key) && dict_.lookup(key).size() == 5
            ? numbers(key, anyNumber)
            : std::vector<scalar>();
    if (values.empty())
    {
        fail(
            key, found(key)
                     ? "must be a vector (x y z), not " + shown(dict_, key)
                     : "is missing; it must be a vector (x y z)");
    }
    return {values[0], values[1], values[2]};
}

mri::Vec3 checkedDict::direction(const word& key) const
{
    const mri::Vec3 value = vec(key);
    if (mag(value) < 1e-30)
    {
        fail(key, "must be a direction, not zero");
    }
    return (1 / mag(value)) * value;
}

std::vector<std::vector<scalar>> checkedDict::table(
    const word& key, std::size_t least, std::size_t most,
    const std::string& form) const
{
    const std::string expected =
        "must be a list of two or more rows, each " + form;
    if (!found(key) || dict_.isDict(key))
    {
        fail(key, found(key) ? expected : "is missing; it " + expected);
    }
    std::vector<std::vector<scalar>> rows;
    int depth = 0;
    for (const token& item : dict_.lookup(key))
    {
        if (item == token::BEGIN_LIST)
        {
            rows.resize(rows.size() + (++depth == 2));
        }
        else if (item == token::END_LIST)
        {
            --depth;
        }
        else if (
            depth >= 2 && item.isNumber() && anyNumber.holds(item.number()))
        {
            rows.back().push_back(item.number());
        }
        else if (
            depth != 0 || !rows.empty()
            || !(
                item.isLabel()
                || (item.isWord() && item.wordToken() == "table")))
        {
            fail(key, expected);
        }
    }
    const auto fits = [&](const std::vector<scalar>& row)
    { return row.size() >= least && row.size() <= most; };
    if (rows.size() < 2 || !std::all_of(rows.begin(), rows.end(), fits))
    {
        fail(key, expected);
    }
    return rows;
}

word checkedDict::name(const word& key, const word& fallback) const
{
    if (!found(key))
    {
        return fallback;
    }
    const token& item = single(key, "a name");
    if (!item.isWord() && !item.isString())
    {
        fail(key, "must be a name, not " + shown(dict_, key));
    }
    return word::validate(textOf(item));
}

fileName checkedDict::path(const word& key, const fileName& base) const
{
    const token& item = single(key, "a path in quotes");
    if (!item.isWord() && !item.isString())
    {
        fail(key, "must be a path in quotes, not " + shown(dict_, key));
    }
    fileName result = pathFrom(textOf(item), base);
    if (!std::all_of(result.begin(), result.end(), fileName::valid))
    {
        fail(
            key, "holds a quote or a blank that OpenFOAM does not allow in a "
                 "path here; name a symbolic link instead");
    }
    return result;
}

std::size_t
checkedDict::indexOfChoice(const word& key, const keyList& names) const
{
    const token& item = single(key, "one of " + joined(names));
    const std::string given = textOf(item);
    const auto match = std::find(names.begin(), names.end(), given);
    if (match == names.end())
    {
        fail(
            key,
            "cannot be " + shown(dict_, key) + ". " + suggestion(given, names));
    }
    return match - names.begin();
}

} // namespace Foam
