// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_checkedDict_H
#define blochFoam_checkedDict_H

#include "Error.H"
#include "Vec3.H"

#include "dictionary.H"

#include <vector>

namespace Foam
{

//- Read one of our dictionaries, however its text is encoded. No name may open
//  two dictionaries side by side, since OpenFOAM would merge them silently.
dictionary readDictionaryFile(const fileName& path);

//- Print a warning, once in a parallel run
void warnUser(const std::string& message);

//- All that it has printed, each on a line
const std::string& warningsSoFar();

//- The allowed values of a number
struct numberRange
{
    scalar least;
    scalar most;
    bool leastIncluded = true;

    bool holds(scalar value) const
    {
        return (leastIncluded ? value >= least : value > least)
               && value <= most;
    }

    std::string description() const;
};

inline constexpr numberRange anyNumber{-1e30, 1e30};
inline constexpr numberRange aboveZero{0, 1e30, false};
inline constexpr numberRange zeroOrMore{0, 1e30};

//- A dictionary whose every mistake is an mri::Error that names the file, the
//  entry and what is allowed
class checkedDict
{
    const dictionary& dict_;

    //- The one token of an entry that must be there
    const token& single(const word& key, const std::string& expected) const;

    std::size_t
    indexOfChoice(const word& key, const std::vector<std::string>& names) const;

public:
    using keyList = std::vector<std::string>;

    template<class Value>
    using choices = std::vector<std::pair<std::string, Value>>;

    explicit checkedDict(const dictionary& dict) : dict_(dict) {}

    //- Fail if there is any other key, unless the file uses it as a $macro
    const checkedDict& allow(const keyList& keys) const;

    const dictionary& dict() const { return dict_; }

    bool found(const word& key) const
    {
        return dict_.found(key, keyType::LITERAL);
    }

    //- With an empty key, for the dictionary as a whole
    [[noreturn]] void fail(const word& key, const std::string& problem) const;

    //- Warn of a value so large that its unit is probably not the one given
    void
    doubt(const word& key, scalar value, scalar limit, const char* unit) const;

    //- Call make(), and blame this dictionary for any mri::Error
    template<class Function>
    auto blame(const Function& make) const
    {
        try
        {
            return make();
        }
        catch (const mri::Error& error)
        {
            fail("", error.what());
        }
    }

    checkedDict sub(const word& key) const;

    //- Empty if it is absent
    checkedDict optionalSub(const word& key) const
    {
        return found(key) ? sub(key) : checkedDict(dictionary::null);
    }

    scalar number(const word& key, const numberRange& range) const;

    scalar
    number(const word& key, const numberRange& range, scalar fallback) const
    {
        return found(key) ? number(key, range) : fallback;
    }

    label count(const word& key, label least, label most) const;

    label count(const word& key, label least, label most, label fallback) const
    {
        return found(key) ? count(key, least, most) : fallback;
    }

    //- One number, or a list of them in brackets
    std::vector<scalar>
    numbers(const word& key, const numberRange& range) const;

    mri::Vec3 vec(const word& key) const;

    mri::Vec3 vec(const word& key, const mri::Vec3& fallback) const
    {
        return found(key) ? vec(key) : fallback;
    }

    //- Of unit length
    mri::Vec3 direction(const word& key) const;

    //- A list of rows in brackets, each of `least` to `most` numbers; brackets
    //  within a row are ignored, and so is a leading word "table"
    std::vector<std::vector<scalar>> table(
        const word& key, std::size_t least, std::size_t most,
        const std::string& form) const;

    //- OpenFOAM's words for yes and no
    bool flag(const word& key, bool fallback) const
    {
        const choices<bool> words{{"no", false},    {"yes", true},
                                  {"off", false},   {"on", true},
                                  {"false", false}, {"true", true}};
        return found(key) ? choice(key, words) : fallback;
    }

    word name(const word& key, const word& fallback) const;

    //- Relative to the case's folder, with variables expanded
    fileName path(const word& key, const fileName& base) const;

    template<class Value>
    Value choice(const word& key, const choices<Value>& options) const
    {
        keyList names;
        for (const auto& option : options)
        {
            names.push_back(option.first);
        }
        return options[indexOfChoice(key, names)].second;
    }

    //- The first option is the default
    template<class Value>
    Value optionalChoice(const word& key, const choices<Value>& options) const
    {
        return found(key) ? choice(key, options) : options.front().second;
    }
};

using mri::joined;

} // namespace Foam

#endif
