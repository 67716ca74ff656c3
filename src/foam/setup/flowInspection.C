// SPDX-License-Identifier: GPL-3.0-or-later

#include "flowFields.H"
#include "flowInspection.H"
#include "foamFile.H"

#include "OSspecific.H"
#include "polyMesh.H"

namespace Foam
{
namespace
{

//- U, or else the only vector field of the latest time
word findVelocity(const caseFolder& folder)
{
    if (!folder.timesWith("U").empty())
    {
        return "U";
    }
    std::vector<std::string> names;
    for (const fileName& part : {folder.processor(0), folder.root()})
    {
        const std::vector<instant> times = caseFolder::times(part);
        if (times.empty() || !names.empty())
        {
            continue;
        }
        for (const fileName& file : readDir(part / times.back().name()))
        {
            try
            {
                if (foamFile(part / times.back().name() / file)
                        .header()
                        .getOrDefault<word>("class", "")
                    == "volVectorField")
                {
                    names.push_back(file);
                }
            }
            catch (const mri::Error&)
            {
                // Not a field
            }
        }
    }
    if (names.size() != 1)
    {
        throw mri::Error(
            "the case ", folder.root(),
            " has no field U. Name the velocity with -U; vector fields of the "
            "latest time: ",
            joined(names));
    }
    return names.front();
}

//- Then its time folders count iterations
bool solvedAsSteady(const fileName& root)
{
    if (!isFile(root / "system" / "fvSchemes"))
    {
        return false;
    }
    const dictionary schemes =
        foamFile::readDictionary(root / "system" / "fvSchemes")
            .subOrEmptyDict("ddtSchemes");
    const entry* scheme = schemes.findEntry("default");
    const auto isSteady = [](const token& item)
    {
        return item.isWord()
               && (item.wordToken() == "steadyState"
                   || item.wordToken() == "localEuler");
    };
    return scheme && scheme->isStream()
           && std::any_of(
               scheme->stream().begin(), scheme->stream().end(), isSteady);
}

//- Sets the kind of flow and its period, and returns the times that it uses
std::vector<instant> chooseTimes(
    const setupOptions& options, const caseFolder& folder, flowSettings& flow)
{
    std::vector<instant> times = folder.timesWith(flow.names.U);
    if (times.empty())
    {
        throw mri::Error(
            "no time folder of ", folder.root(), " holds the field ",
            flow.names.U);
    }
    flow.type = flowSettings::kind::steady;
    if (times.size() < 3 || (solvedAsSteady(folder.root()) && !options.period))
    {
        if (options.period)
        {
            throw mri::Error(
                "-period needs a flow with three or more snapshots");
        }
        return {times.back()};
    }

    flow.type = flowSettings::kind::transient;
    const scalar last = times.back().value();
    flow.period = options.period.value_or(last - times.front().value());
    while (times.size() > 2
           && times[1].value() <= last - flow.period * (1 - 1e-6))
    {
        times.erase(times.begin());
    }
    if (!options.period)
    {
        warnUser(mri::text(
            "the flow's ", flow.period,
            " s are taken as one cycle. If they are not, give -period, and the "
            "last cycle is used."));
    }
    return times;
}

} // namespace

flowInspection::flowInspection(
    const setupOptions& options, const polyMesh& mesh)
{
    const caseFields fields(options.flowCase, mesh);
    nProcessors = fields.source().nProcessors();
    flow.caseDir = options.flowCase;
    flowFieldNames& names = flow.names;
    names.U = options.U ? *options.U : findVelocity(fields.source());
    names.phi = options.phi.value_or(names.phi);

    const vector span = mesh.bounds().span();
    longestAxis = static_cast<direction>(
        std::max_element(span.cbegin(), span.cend()) - span.cbegin());
    const bool millimetres =
        !options.scale && span[longestAxis] > largestLikelyMesh;
    names.scale = options.scale.value_or(millimetres ? 1e-3 : 1);
    names.velocityScale = names.scale;
    extent = names.scale * span[longestAxis];
    if (millimetres)
    {
        warnUser(mri::text(
            "the mesh is ", span[longestAxis],
            " long, so it is taken to be in millimetres, and the velocity in "
            "mm/s. See scale in constant/mriProperties, or give -scale."));
    }

    const std::vector<instant> times =
        chooseTimes(options, fields.source(), flow);
    firstTime = times.front().name();
    lastTime = times.back().name();

    const meshView view(mesh, {}, names.scale);
    scalar mostFlow = -1;
    peakSpeeds.resize(mesh.nCells());
    for (const instant& time : times)
    {
        mri::FlowField field = readSnapshot(view, fields, names, time.name());
        peak.include(mri::FlowMeasures(view, field, mri::Communicator()));
        scalar total = 0;
        for (label celli = 0; celli < mesh.nCells(); ++celli)
        {
            total += view.volume(celli) * mag(field.velocity[celli]);
            peakSpeeds[celli] =
                max(peakSpeeds[celli], mag(field.velocity[celli]));
            peakSpeed = max(peakSpeed, peakSpeeds[celli]);
        }
        if (total > mostFlow)
        {
            mostFlow = total;
            velocity = std::move(field.velocity);
        }
    }
    if (peakSpeed == 0)
    {
        warnUser("the flow is at rest. Has the flow case been solved?");
    }
}

} // namespace Foam
