// SPDX-License-Identifier: GPL-3.0-or-later

#include "readFunction.H"

#include "dictionaryFile.H"
#include "foamFile.H"
#include "spelling.H"
#include "tableFiles.H"

namespace Foam
{
namespace
{

//- A Function1 ignores what it does not know. Its keys depend on its type and
//  on the version of OpenFOAM, so only those near a usual one are refused.
//  NOLINTNEXTLINE(misc-no-recursion): readDictionaryFile bounds the nesting
void refuseMisspeltKeys(const checkedDict& dict)
{
    const checkedDict::keyList usual{"type",        "case",
                                     "region",      "scale",
                                     "U",           "period",
                                     "file",        "nHeaderLine",
                                     "refColumn",   "componentColumns",
                                     "separator",   "mergeSeparators",
                                     "outOfBounds", "interpolationScheme",
                                     "value",       "values",
                                     "amplitude",   "frequency",
                                     "level",       "t0",
                                     "markSpace",   "mark",
                                     "space",       "start",
                                     "duration",    "UCoeffs",
                                     "scaleCoeffs", "valueCoeffs",
                                     "min",         "max",
                                     "r1",          "r2",
                                     "inflow"};
    for (const entry& item : dict.dict())
    {
        const std::string& key = item.keyword();
        const auto near = [&](const std::string& known)
        { return editDistance(key, known) <= (known.size() + 1) / 4; };
        if (std::find(usual.begin(), usual.end(), key) == usual.end()
            && !isMacro(dict.dict(), key)
            && std::any_of(usual.begin(), usual.end(), near))
        {
            dict.fail(
                item.keyword(), "is not known here. " + suggestion(key, usual));
        }
        if (item.isDict())
        {
            refuseMisspeltKeys(checkedDict(item.dict()));
        }
    }
}

//- Whether anything follows an entry's type and its value. The stream's
//  position cannot tell, since some versions of OpenFOAM rewind it.
bool goesOn(const tokenList& items)
{
    label next = !items.empty() && items[0].isWord();
    next += next < items.size()
            && (items[next].isNumber() || items[next].isCompound());
    for (label depth = 0;
         next < items.size() && (depth > 0 || items[next] == token::BEGIN_LIST);
         ++next)
    {
        depth += (items[next] == token::BEGIN_LIST)
                 - (items[next] == token::END_LIST);
        if (depth == 0)
        {
            return next + 1 < items.size();
        }
    }
    return next < items.size();
}

} // namespace

template<class Type>
std::shared_ptr<Function1<Type>> readFunction(
    const checkedDict& dict, const word& key, const char* allowed,
    const fileName& caseDir, functionCorners& corners)
{
    if (!dict.found(key))
    {
        dict.fail(key, mri::text("is missing; it must be ", allowed));
    }
    refuseMisspeltKeys(dict);
    const plainTables tables(dict, caseDir);
    const dictionary& entries = tables.dict();
    const ITstream* items =
        entries.isDict(key) ? nullptr : &entries.lookup(key);
    std::shared_ptr<Function1<Type>> function;
    try
    {
        const throwingErrors throwing;
        const untrappedNumbers untrapped;
        function.reset(Function1<Type>::New(key, entries).ptr());
    }
    catch (const error& problem)
    {
        dict.fail(
            key,
            mri::text(
                "must be ", allowed, ": ", problem.message().substr(0, 600)));
    }
    if (items && goesOn(*items))
    {
        dict.fail(key, "goes on after its value; is a semicolon missing?");
    }
    corners.add(entries, key);
    return function;
}

template std::shared_ptr<Function1<scalar>> readFunction(
    const checkedDict&, const word&, const char*, const fileName&,
    functionCorners&);
template std::shared_ptr<Function1<vector>> readFunction(
    const checkedDict&, const word&, const char*, const fileName&,
    functionCorners&);

} // namespace Foam
