// SPDX-License-Identifier: GPL-3.0-or-later

#include "readEffects.H"

#include "readFunction.H"

namespace Foam
{
namespace
{

scalar readRelaxivity(const checkedDict& dict, const char* key)
{
    const scalar value = dict.number(key, zeroOrMore);
    if (value > 1000 || (value > 0 && value < 0.02))
    {
        dict.fail(
            key, mri::text(
                     "is ", value,
                     ", but must be 0 or from 0.02 to 1000. Its unit is 1/(mM "
                     "s), in which gadolinium agents have about 5"));
    }
    return value;
}

} // namespace

mri::Vec3 fieldDirectionOf(const mriSettings& settings)
{
    const checkedDict scanner = settings.properties().optionalSub("scanner");
    return scanner.found("fieldDirection") ? scanner.direction("fieldDirection")
                                           : mri::Vec3{0, 0, 1};
}

mri::StraySources readStraySources(const mriSettings& settings)
{
    const checkedDict scanner = settings.properties().optionalSub("scanner");
    const scanGeometry& geometry = settings.geometry;
    mri::StraySources stray{
        geometry.positionInScan(
            toVector(scanner.vec("isocentre", geometry.centre))),
        geometry.axes * fieldDirectionOf(settings), settings.fieldStrength,
        scanner.flag("concomitantFields", false)};
    scanner.doubt("isocentre", mag(stray.isocentre), 0.5, "metres");

    const checkedDict currents = scanner.optionalSub("eddyCurrents");
    for (const entry& item : currents.dict())
    {
        const checkedDict dict =
            currents.sub(item.keyword()).allow({"amplitude", "timeConstant"});
        const mri::EddyCurrent current{
            dict.number("amplitude", {-1, 1}),
            dict.number("timeConstant", {1e-7, 1e3})};
        dict.doubt(
            "amplitude", mag(current.amplitude), 0.05,
            "a share of the gradient, not a percentage");
        dict.doubt("timeConstant", current.timeConstant, 5, "seconds");
        stray.eddyCurrents.push_back(current);
    }
    return stray;
}

mri::ContrastAgent readContrastAgent(const mriSettings& settings)
{
    if (!settings.properties().found("contrast"))
    {
        return {};
    }

    // After a bare type name, a Function1 finds its coefficients beside it
    const checkedDict dict = settings.properties().sub("contrast");
    if (!dict.found("inflow") || dict.dict().isDict("inflow")
        || dict.dict().lookup("inflow").size() != 1
        || !dict.dict().lookup("inflow")[0].isWord())
    {
        dict.allow({"r1", "r2", "inflow"});
    }
    functionCorners corners;
    const auto inflow = readFunction<scalar>(
        dict, "inflow",
        "a concentration in mM, or a Function1 of time: table, csvFile, ...",
        settings.caseDir, corners);
    mri::ContrastAgent agent{
        readRelaxivity(dict, "r1"), readRelaxivity(dict, "r2"),
        [inflow](double time) { return max(inflow->value(time), 0.0); }};

    const scalar duration = settings.sequence.duration();
    for (scalar time = 0; time <= duration;
         time =
             min(time + duration / 4096,
                 corners.after(time + 2 * mri::timeTolerance)))
    {
        const scalar value = inflow->value(time);
        if (!std::isfinite(value) || value < -1e-9 || value > 2000)
        {
            dict.fail(
                "inflow", mri::text(
                              "is ", value, " at ", time,
                              " s, but must be from 0 to 2000 mM"));
        }
        agent.peak = max(agent.peak, value);
    }
    dict.doubt("inflow", agent.peak, 100, "mM, which is mol/m3");
    return agent;
}

} // namespace Foam
