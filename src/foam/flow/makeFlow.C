// SPDX-License-Identifier: GPL-3.0-or-later

#include "cycleTimes.H"
#include "flowFields.H"
#include "flows.H"
#include "makeFlow.H"
#include "snapshotFlow.H"
#include "turbulenceFields.H"
#include "turbulenceModel.H"
#include "uniformFlow.H"

namespace Foam
{
namespace
{

//- The snapshots of a flow case
class storedFlow
{
    const mriSettings& settings_;
    const meshView& mesh_;
    checkedDict dict_;
    std::shared_ptr<caseFields> fields_;
    std::vector<instant> times_;

    std::string range() const
    {
        return mri::text(
            times_.size(), " times, from ", times_.front().name(), " to ",
            times_.back().name());
    }

    //- Times are named with few digits
    static bool same(scalar a, scalar b)
    {
        return mag(a - b) <= 1e-9 * max(mag(a), mag(b)) + 1e-12;
    }

    //- Drop the snapshots before the one that an entry names
    void startAt(const word& key);

    void closeCycle(scalar period);
    //- Check the names of the fields, and say what is used
    void announce() const;

public:
    storedFlow(const mriSettings& settings, const meshView& mesh);

    std::unique_ptr<mri::Flow> steady();
    std::unique_ptr<mri::Flow> transient(scalar duration);
};

storedFlow::storedFlow(const mriSettings& settings, const meshView& mesh)
    : settings_(settings),
      mesh_(mesh),
      dict_(settings.properties().sub("flow")),
      fields_(std::make_shared<caseFields>(
          settings.flow.caseDir, mesh.foamMesh(), settings.flow.region)),
      times_(fields_->source().timesWith(settings.flow.names.U))
{
    fields_->keepIn(settings.outputDir() / "keptFlow");
    if (times_.empty())
    {
        dict_.fail(
            "case", mri::text(
                        "names ", settings.flow.caseDir,
                        ", where no time folder holds the field ",
                        settings.flow.names.U,
                        ". If the velocity has another name, give it as the "
                        "entry U"));
    }
}

void storedFlow::startAt(const word& key)
{
    const scalar wanted = dict_.number(key, anyNumber);
    const auto found = std::find_if(
        times_.begin(), times_.end(),
        [&](const instant& time) { return same(time.value(), wanted); });
    if (found == times_.end())
    {
        dict_.fail(
            key, mri::text(
                     "must be a time at which the flow case holds ",
                     settings_.flow.names.U, "; it has ", range()));
    }
    times_.erase(times_.begin(), found);
}

void storedFlow::announce() const
{
    const flowFieldNames& names = settings_.flow.names;
    label nWithFlux = 0;
    for (const instant& time : times_)
    {
        nWithFlux += storedFlux(*fields_, names, time.name()) != "none";
    }
    if (names.phiRequired && nWithFlux == 0)
    {
        dict_.fail(
            "phi", "names a field that the flow case does not hold. Write 'phi "
                   "none;' to use the flux of the velocity");
    }
    Info << "Flow: " << settings_.flow.caseDir << ", "
         << (times_.size() == 1 ? "time " + times_.front().name() : range())
                .c_str()
         << (nWithFlux == 0 ? ", flux from the velocity" : ", stored flux")
         << endl;
    const word& last = times_.back().name();
    warnUnlessFluxFitsVelocity(mesh_, *fields_, names, last);
    turbulenceModel(fields_->source())
        .judgeUse(
            names.turbulence.has_value(), holdsEddies(*fields_, names, last),
            holdsDissipation(*fields_, names, last));
}

std::unique_ptr<mri::Flow> storedFlow::steady()
{
    if (dict_.found("time"))
    {
        startAt("time");
    }
    times_ = {dict_.found("time") ? times_.front() : times_.back()};
    announce();
    return std::make_unique<mri::SteadyFlow>(
        [fields = fields_, time = times_.front(), &mesh = mesh_,
         &names = settings_.flow.names]
        { return readSnapshot(mesh, *fields, names, time.name()); });
}

void storedFlow::closeCycle(scalar period)
{
    const std::vector<instant> stored = times_;
    times_ = firstCycle(times_, period, fields_->source().meshMoves());
    if (!fillsCycle(times_, period))
    {
        dict_.fail(
            "period",
            mri::text(
                "is ", period,
                " s, but the snapshots do not fill one cycle: in it are ",
                range(),
                times_.size() < 2
                    ? ". Lengthen the period, or store the flow more often"
                    : ". Shorten the period, or store more of the flow"));
    }
    if (!dict_.found("startTime")
        && startsUnsolved(*fields_, settings_.flow.names, times_))
    {
        warnUser(
            "the cycle starts with the flow's time 0, which looks unsolved. "
            "Set flow/startTime to the start of a solved cycle.");
        return;
    }
    warnUnlessCycleCloses(*fields_, settings_.flow.names, stored, period);
}

std::unique_ptr<mri::Flow> storedFlow::transient(scalar duration)
{
    if (dict_.found("startTime"))
    {
        startAt("startTime");
    }
    const scalar start = times_.front().value();
    const scalar end =
        dict_.number("endTime", {start, anyNumber.most, false}, anyNumber.most);
    while (times_.back().value() > end && !same(times_.back().value(), end))
    {
        times_.pop_back();
    }

    const scalar period = settings_.flow.period;
    if (period > 0)
    {
        closeCycle(period);
    }
    else if (
        times_.size() < 2
        || times_.back().value() - start < duration * (1 - 1e-9))
    {
        dict_.fail(
            "", mri::text(
                    "the sequence lasts ", duration,
                    " s, but the flow has only ", range(),
                    ". Give a period to repeat one cycle, store more of the "
                    "flow, or shorten the run with endTime in controlDict"));
    }

    announce();
    return std::make_unique<snapshotFlow>(
        mesh_, fields_, settings_.flow.names, times_, period);
}

//- With its own period
std::unique_ptr<mri::Flow>
readFlow(const mriSettings& settings, const meshView& mesh, scalar duration)
{
    settings.properties().sub("flow").doubt(
        "period", settings.flow.period, 60, "seconds");
    const fileName& source = settings.flow.caseDir.empty()
                                 ? settings.caseDir
                                 : settings.flow.caseDir;
    if (settings.flow.type != flowSettings::kind::transient
        && caseFolder(source, settings.flow.region).meshMoves())
    {
        settings.properties().sub("flow").fail(
            "type", mri::text(
                        "must be transient, with the entry case, since ",
                        source, " has a moving mesh"));
    }
    switch (settings.flow.type)
    {
    case flowSettings::kind::uniform:
        return makeUniformFlow(settings, mesh);
    case flowSettings::kind::steady:
        return storedFlow(settings, mesh).steady();
    case flowSettings::kind::transient:
        return storedFlow(settings, mesh).transient(duration);
    case flowSettings::kind::none:
        break;
    }
    return std::make_unique<mri::Flow>();
}

} // namespace

std::unique_ptr<mri::Flow> makeFlow(
    const mriSettings& settings, const meshView& mesh, scalar duration,
    bool hasMeanBeats)
{
    std::unique_ptr<mri::Flow> flow = readFlow(settings, mesh, duration);
    auto* const changing = dynamic_cast<mri::CyclicFlow*>(flow.get());
    if (const std::optional<mri::Heartbeat>& beats = settings.patient.beats;
        beats && changing)
    {
        if (flow->period() == 0 || movingSnapshots(*flow))
        {
            settings.properties().sub("patient").fail(
                "", flow->period() == 0
                        ? "gives the beats' lengths, so the flow needs the "
                          "entry period"
                        : "cannot stretch the beats of a moving mesh, whose "
                          "walls would no longer keep up with the fluid");
        }
        changing->follow(hasMeanBeats ? beats->meanBeat() : *beats);
    }
    return flow;
}

} // namespace Foam
