// SPDX-License-Identifier: GPL-3.0-or-later

#include "dictionaryFile.H"
#include "flows.H"
#include "foamFile.H"
#include "functionCorners.H"
#include "spelling.H"
#include "tableFiles.H"
#include "uniformFlow.H"

#include "Function1.H"

namespace Foam
{
namespace
{

const char* const allowedVelocity =
    "a velocity (x y z) or a Function1 of time: table, sine, csvFile, ...";

//- A Function1 ignores what it does not know. Its keys depend on its type and
//  on the version of OpenFOAM, so only those near a usual one are refused.
// NOLINTNEXTLINE(misc-no-recursion): readDictionaryFile bounds the nesting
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
                                     "min",         "max"};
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

//- Whether anything follows an entry's type and its list. The stream's position
//  cannot tell, since some versions of OpenFOAM rewind it.
bool goesOn(const tokenList& items)
{
    label next = !items.empty() && items[0].isWord();
    next += next < items.size()
            && (items[next].isLabel() || items[next].isCompound());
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

std::shared_ptr<Function1<vector>> readVelocity(
    const checkedDict& dict, const fileName& caseDir, functionCorners& corners)
{
    if (!dict.found("U"))
    {
        dict.fail("U", mri::text("is missing; it must be ", allowedVelocity));
    }
    refuseMisspeltKeys(dict);
    const plainTables tables(dict, caseDir);
    const dictionary& entries = tables.dict();
    const ITstream* items =
        entries.isDict("U") ? nullptr : &entries.lookup("U");
    std::shared_ptr<Function1<vector>> U;
    try
    {
        const throwingErrors throwing;
        const untrappedNumbers untrapped;
        U.reset(Function1<vector>::New("U", entries).ptr());
    }
    catch (const error& problem)
    {
        dict.fail(
            "U", mri::text(
                     "must be ", allowedVelocity, ": ",
                     problem.message().substr(0, 600)));
    }
    if (items && goesOn(*items))
    {
        dict.fail("U", "goes on after its value; is a semicolon missing?");
    }
    corners.add(entries, "U");
    return U;
}

} // namespace

std::unique_ptr<mri::Flow>
makeUniformFlow(const mriSettings& settings, const meshView& mesh)
{
    const checkedDict dict = settings.properties().sub("flow");
    functionCorners corners;
    const auto U = readVelocity(dict, settings.caseDir, corners);
    const auto velocity = [U, dict, &mesh, period = settings.flow.period,
                           doubted = std::make_shared<bool>()](double time)
    {
        const vector u = U->value(period > 0 ? std::fmod(time, period) : time);
        if (!std::isfinite(cmptSum(u)) || cmptMax(cmptMag(u)) > 1e6)
        {
            dict.fail(
                "U", mri::text("must be finite, but is not at ", time, " s"));
        }
        constexpr scalar usualMost = 12;
        if (mag(u) > usualMost && !std::exchange(*doubted, true))
        {
            dict.doubt("U", mag(u), usualMost, "m/s");
        }
        return mesh.geometry().toScan(u);
    };
    if (U->type() != "constant")
    {
        const auto nextCorner =
            [corners, period = settings.flow.period](double time)
        {
            const double start =
                period > 0 ? period * std::floor(time / period) : 0;
            return start
                   + min(
                       corners.after(time - start),
                       period > 0 ? period : mri::unlimited);
        };
        return std::make_unique<mri::UniformFlow>(mesh, velocity, nextCorner);
    }
    const mri::Vec3 u = velocity(0);
    return isZero(u) ? std::make_unique<mri::Flow>()
                     : std::make_unique<mri::SteadyFlow>(
                         [&mesh, u] { return uniformField(mesh, u); });
}

} // namespace Foam
