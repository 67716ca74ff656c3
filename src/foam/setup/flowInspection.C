// SPDX-License-Identifier: GPL-3.0-or-later

#include "Findings.H"
#include "PartOfMesh.H"
#include "badCells.H"
#include "chooseRegion.H"
#include "cycleTimes.H"
#include "flowChoices.H"
#include "flowInspection.H"
#include "foamFile.H"
#include "meshUnit.H"
#include "snapshotFlow.H"
#include "turbulenceFields.H"
#include "turbulenceModel.H"

#include "OSspecific.H"
#include "emptyPolyPatch.H"
#include "polyMesh.H"
#include "wedgePolyPatch.H"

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
        for (const fileName& file :
             readDir(folder.fieldFile(part, times.back().name(), "")))
        {
            try
            {
                if (foamFile(folder.fieldFile(part, times.back().name(), file))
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
bool solvedAsSteady(const caseFolder& folder)
{
    const fileName path =
        folder.fieldFile(folder.root(), "system", "fvSchemes");
    if (!isFile(path))
    {
        return false;
    }
    const dictionary schemes =
        foamFile::readDictionary(path).subOrEmptyDict("ddtSchemes");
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

//- The snapshots after a gap far wider than any later one, such as purgeWrite
//  leaves
std::vector<instant> lastRun(const std::vector<instant>& times)
{
    for (auto first = times.end() - std::min(mri::sizeOf(times), 3);
         first > times.begin(); --first)
    {
        std::vector<instant> later(first, times.end());
        if (first->value() - (first - 1)->value() > 5 * widestGap(later))
        {
            return later;
        }
    }
    return times;
}

std::vector<instant> lastCycle(std::vector<instant> times, scalar period)
{
    const scalar start = times.back().value() - period * (1 - 1e-6);
    while (times.size() > 2 && times[1].value() <= start)
    {
        times.erase(times.begin());
    }

    // The snapshot before the start may be left over from long before
    const std::vector<instant> later(times.begin() + 1, times.end());
    if (later.size() > 1 && times[0].value() < start - widestGap(later))
    {
        times = later;
    }
    if (times[1].value() - times[0].value() >= period * (1 - 1e-6))
    {
        throw mri::Error(
            "-period is ", period, " s, but the last snapshots are at ",
            times[0].name(), " and ", times[1].name(),
            ". If the flow is steady, these count iterations: leave -period "
            "out. Otherwise store the flow more often");
    }
    if (!fillsCycle(times, period))
    {
        throw mri::Error(
            "-period is ", period,
            " s, but the solved snapshots do not fill one cycle: in it are "
            "only those from ",
            times.front().name(), " to ", times.back().name(),
            ". Shorten the period, or store more of the flow");
    }
    return times;
}

//- Sets the kind of flow and its period, and returns the times that it uses
std::vector<instant> chooseTimes(
    const setupOptions& options, const caseFields& fields, flowSettings& flow)
{
    const caseFolder& folder = fields.source();
    const std::vector<instant> all = folder.timesWith(flow.names.U);
    if (all.empty())
    {
        throw mri::Error(
            "no time folder of ", folder.root(), " holds the field ",
            flow.names.U);
    }
    flow.type = flowSettings::kind::steady;
    if (all.size() < 3 && folder.meshMoves())
    {
        throw mri::Error("a moving mesh needs three or more snapshots");
    }
    if (all.size() < 3 || (solvedAsSteady(folder) && !options.period))
    {
        if (options.period)
        {
            throw mri::Error(
                "-period needs a flow with three or more snapshots");
        }
        return {all.back()};
    }

    flow.type = flowSettings::kind::transient;
    const std::vector<instant> solved(
        all.begin() + startsUnsolved(fields, flow.names, all), all.end());
    if (options.period)
    {
        flow.period = *options.period;
        std::vector<instant> cycle = lastCycle(solved, flow.period);
        if (solvedAsSteady(folder))
        {
            warnUser("the flow's ddtSchemes are steady, but with -period its "
                     "time folders are taken as seconds. If they count "
                     "iterations, leave -period out.");
        }
        warnUnlessCycleCloses(fields, flow.names, cycle, flow.period);
        return cycle;
    }

    // If the cycle's first snapshot is missing, its last stands for it
    std::vector<instant> times = lastRun(solved);
    flow.period =
        times.back().value() - times.front().value()
        + (times.size() < all.size() ? times[1].value() - times[0].value() : 0);
    warnUser(mri::text(
        "the flow's ", flow.period,
        " s are taken as one cycle. If they are not, give -period, and the "
        "last cycle is used."));
    return times;
}

//- The normal of a 2D or wedge mesh's own plane
std::optional<mri::Vec3> ownPlaneOf(const polyMesh& mesh)
{
    for (const polyPatch& patch : mesh.boundaryMesh())
    {
        const auto* wedge = dynamic_cast<const wedgePolyPatch*>(&patch);
        if (mesh.nGeometricD() == 2 && !patch.empty()
            && (wedge || isA<emptyPolyPatch>(patch)))
        {
            const vector normal =
                wedge ? wedge->centreNormal()
                      : vector(normalised(mesh.faceAreas()[patch.start()]));
            return toVec3(sign(cmptSum(normal)) * normal);
        }
    }
    return {};
}

} // namespace

void flowInspection::readSnapshots(
    const meshView& view, const mri::Flow& snapshots, mri::Index count)
{
    scalar mostFlow = -1;
    peakSpeeds.resize(view.nCells());
    std::vector<mri::Wall> walls(view.nFaces(), mri::Wall::noSlip);
    std::vector<bool> crossed(walls.size());
    for (mri::Index snapshot = 0; snapshot < count; ++snapshot)
    {
        mri::FlowField field = snapshots.field(snapshot);
        for (mri::Index celli = 0; celli < mri::sizeOf(field.moved); ++celli)
        {
            travel = max(
                travel, mag(field.moved[celli].centre - view.centre(celli)));
        }
        peak.include(mri::FlowMeasures(view, field, mri::Communicator()));
        markCrossed(view, field, maxMag(peak.speed), crossed);
        shareAcrossRows =
            max(shareAcrossRows, mri::shareAcrossRows(view, field));
        for (std::size_t facei = 0; facei < walls.size(); ++facei)
        {
            walls[facei] = std::min(walls[facei], field.walls[facei]);
        }
        scalar total = 0;
        for (label celli = 0; celli < view.nCells(); ++celli)
        {
            total += view.volume(celli) * mag(field.velocity[celli]);
            peakSpeeds[celli] =
                max(peakSpeeds[celli], mag(field.velocity[celli]));
        }
        if (total > mostFlow)
        {
            mostFlow = total;
            velocity = std::move(field.velocity);
        }
    }
    try
    {
        openings = findOpenings(view, {walls, crossed}, mri::Communicator());
    }
    catch (const mri::Error&)
    {
        warnUser("an opening is too curved to be extended, so the scan will be "
                 "wrong near the ends of the mesh.");
    }
}

void flowInspection::leaveOutBadCells(const meshView& view)
{
    const auto warn =
        [&](const std::vector<mri::Index>& cells, const std::string& fault)
    {
        const mri::Vec3 place = view.centre(cells.front());
        warnUser(mri::text(
            cells.size(), cells.size() > 1 ? " cells are " : " cell is ", fault,
            std::setprecision(4), ", such as cell ", cells.front(), " at (",
            place.x, ' ', place.y, ' ', place.z,
            ") m. The slice and the venc are chosen without them, but they are "
            "scanned. Check the case there."));
    };

    const std::vector<mri::Index> spikes = mri::spikes(view, peakSpeeds);
    scalar fastest = 0;
    for (const mri::Index celli : spikes)
    {
        fastest = max(fastest, std::exchange(peakSpeeds[celli], 0));
        velocity[celli] = {};
    }
    if (!spikes.empty())
    {
        warn(
            spikes, "far faster than the neighbours, with up to "
                        + mri::figure(fastest) + " m/s");
    }

    const std::vector<mri::Index> stray = mri::strayCells(view);
    isStray.resize(view.nCells());
    for (const mri::Index celli : stray)
    {
        isStray[celli] = true;
    }
    if (!stray.empty())
    {
        warn(stray, "detached from the rest of the mesh");
    }
    const mri::PartOfMesh sound(view, isStray);
    velocity = sound.select(velocity);
    peakSpeeds = sound.select(peakSpeeds);
    peakSpeed = *std::max_element(peakSpeeds.begin(), peakSpeeds.end());
}

flowInspection::flowInspection(
    const setupOptions& options, const polyMesh& mesh)
    : ownPlane(ownPlaneOf(mesh))
{
    flow.caseDir = options.flowCase;
    flow.region = chooseRegion(options);
    const caseFields fields(flow.caseDir, mesh, flow.region);
    nProcessors = fields.source().nProcessors();
    flowFieldNames& names = flow.names;
    names.U = options.U ? *options.U : findVelocity(fields.source());
    names.phi = options.phi.value_or(names.phi);
    names.phiRequired = options.phi && names.phi != "none";
    if (names.phiRequired && fields.source().timesWith(names.phi).empty())
    {
        throw mri::Error(
            "-phi must be none, or a field of the flow case, which has no ",
            names.phi);
    }

    const vector span = mesh.bounds().span();
    longestAxis = static_cast<direction>(
        std::max_element(span.cbegin(), span.cend()) - span.cbegin());
    names.scale = options.scale
                      ? *options.scale
                      : guessMeshUnit(fields.source(), meshView(mesh, {}, 1));
    names.velocityScale = names.scale;
    extent = names.scale * span[longestAxis];

    const std::vector<instant> times = chooseTimes(options, fields, flow);
    firstTime = times.front().name();
    lastTime = times.back().name();

    const meshView view(mesh, {}, names.scale);
    for (label celli = 0; celli < mesh.nCells(); ++celli)
    {
        volume += view.volume(celli);
    }
    const auto holdsModel = [&](const word& time)
    {
        return holdsEddies(fields, names, time)
               && holdsDissipation(fields, names, time);
    };
    const turbulenceModel model(fields.source());
    turbulent =
        model.isSolvedRas() && holdsModel(firstTime) && holdsModel(lastTime);
    model.judgeUse(
        turbulent, holdsEddies(fields, names, lastTime),
        holdsDissipation(fields, names, lastTime));

    // A snapshot at the cycle's end is its first again
    const std::vector<instant> used =
        flow.period > 0 && fields.source().meshMoves()
            ? firstCycle(times, flow.period, true)
            : times;
    readSnapshots(
        view,
        snapshotFlow(
            view, std::make_shared<caseFields>(fields), names, used,
            flow.period),
        mri::sizeOf(used));
    leaveOutBadCells(view);
    for (const polyPatch& patch : mesh.boundaryMesh())
    {
        barsPaths =
            barsPaths
            || (!patch.empty()
                && (patch.type() == "wedge" || patch.type() == "cyclic"));
        if (!patch.empty() && !ownPlane && patch.type().find("symmetry") == 0)
        {
            warnUser(mri::text(
                "the patch ", patch.name(),
                " is a plane of symmetry, and the scan shows and measures only "
                "the part that is meshed. For the whole vessel, solve it on a "
                "mesh from mirrorMesh."));
        }
    }
    if (peakSpeed == 0)
    {
        warnUser("the flow is at rest. Has the flow case been solved?");
    }
}

} // namespace Foam
