// SPDX-License-Identifier: GPL-3.0-or-later

#include "functionCorners.H"

#include "foamFile.H"
#include "mriConstants.H"

#include "Function1.H"
#include "TableBase.H"

namespace Foam
{
namespace
{

//- Empty if the entry is no table of that type
template<class Type>
std::vector<scalar> rowTimes(const dictionary& parent, const word& key)
{
    try
    {
        const throwingErrors throwing;
        const autoPtr<Function1<Type>> function =
            Function1<Type>::New(key, parent);
        const scalarField times(
            dynamic_cast<const Function1Types::TableBase<Type>&>(*function)
                .x());
        return {times.begin(), times.end()};
    }
    catch (const error&)
    {
        return {};
    }
}

word typeOf(const dictionary& parent, const word& key)
{
    if (parent.isDict(key))
    {
        return parent.subDict(key).getOrDefault<word>("type", "");
    }
    return parent.found(key) && !parent.lookup(key).empty()
                   && parent.lookup(key)[0].isWord()
               ? parent.lookup(key)[0].wordToken()
               : word::null;
}

const dictionary& coeffsOf(const dictionary& parent, const word& key)
{
    return (parent.isDict(key) ? parent.subDict(key) : parent)
        .optionalSubDict(key + "Coeffs");
}

} // namespace

void functionCorners::addTable(const dictionary& parent, const word& key)
{
    std::vector<scalar> times = rowTimes<vector>(parent, key);
    times = times.empty() ? rowTimes<scalar>(parent, key) : times;
    const bool repeats =
        coeffsOf(parent, key).getOrDefault<word>("outOfBounds", "") == "repeat";
    if (!times.empty())
    {
        series_.push_back({times, repeats ? times.back() - times.front() : 0});
    }
}

void functionCorners::addWave(const word& type, const dictionary& coeffs)
{
    // v1912 knows only a frequency, which is a Function1 too
    const scalar frequency =
        coeffs.found("frequency")
            ? mag(Function1<scalar>::New("frequency", coeffs)->value(0))
            : 1 / (Function1<scalar>::New("period", coeffs)->value(0) + VSMALL);
    if (frequency == 0)
    {
        return;
    }
    const scalar start = coeffs.getOrDefault<scalar>("t0", 0);
    if (type == "square")
    {
        const scalar mark = coeffs.getOrDefault<scalar>(
            "mark", coeffs.getOrDefault<scalar>("markSpace", 1));
        const scalar share =
            mark / (mark + coeffs.getOrDefault<scalar>("space", 1));
        series_.push_back({{start, start + share / frequency}, 1 / frequency});
    }
    else if (frequency > 100)
    {
        // Slower waves are smooth between the solver's own looks
        series_.push_back({{start}, 1 / (12 * frequency)});
    }
}

// NOLINTNEXTLINE(misc-no-recursion): readDictionaryFile bounds the nesting
void functionCorners::add(const dictionary& parent, const word& key)
{
    const word type = typeOf(parent, key);
    const dictionary& coeffs = coeffsOf(parent, key);
    if (type == "table" || type == "tableFile")
    {
        addTable(parent, key);
    }
    else if (type == "sine" || type == "cosine" || type == "square")
    {
        addWave(type, coeffs);
    }
    else if (type == "step" || type.find("Ramp") != std::string::npos)
    {
        const scalar start = coeffs.getOrDefault<scalar>("start", 0);
        series_.push_back(
            {{start, start + coeffs.getOrDefault<scalar>("duration", 0)}});
    }
    else if (
        type == "coded" || type == "expression" || type == "inputValueMapper")
    {
        warnUser(mri::text(
            "the velocity's function of type ", type,
            " is looked at every 0.3 ms, and a briefer change may be missed. "
            "Use a table for such changes."));
    }

    if (type.empty() || (&coeffs == &parent && key != "U"))
    {
        return;
    }
    for (const char* part : {"amplitude", "scale", "level", "value"})
    {
        add(coeffs, part);
    }
}

scalar functionCorners::after(scalar time) const
{
    scalar first = mri::unlimited;
    for (const auto& [times, period] : series_)
    {
        const scalar shift =
            period > 0 ? period * std::floor((time - times.front()) / period)
                       : 0;
        const auto next = std::find_if(
            std::lower_bound(times.begin(), times.end(), time - shift),
            times.end(), [&](scalar corner) { return corner + shift > time; });
        if (next != times.end())
        {
            first = min(first, *next + shift);
        }
        else if (period > 0)
        {
            first =
                min(first, max(times.front() + shift + period,
                               time + mri::timeTolerance));
        }
    }
    return first;
}

} // namespace Foam
