// SPDX-License-Identifier: GPL-3.0-or-later

#include "bloch.H"
#include "exitOnError.H"
#include "flowFields.H"
#include "flows.H"
#include "freeMemory.H"
#include "meshFiles.H"
#include "mriRun.H"

#include "addToRunTimeSelectionTable.H"
#include "surfaceFields.H"
#include "volFields.H"

namespace Foam::functionObjects
{

defineTypeNameAndDebug(bloch, 0);
addToRunTimeSelectionTable(functionObject, bloch, dictionary);

namespace
{

template<class Type, class GeoField>
Field<Type> withBoundary(const GeoField& field, const Field<Type>& internal)
{
    Field<Type> values(field.mesh().nFaces(), Zero);
    std::copy(internal.begin(), internal.end(), values.begin());
    for (const auto& patch : field.boundaryField())
    {
        std::copy(
            patch.begin(), patch.end(), values.begin() + patch.patch().start());
    }
    return values;
}

void refuseMotion()
{
    exitOnError(
        [] {
            throw mri::Error(
                "function object bloch: a moving mesh is not supported");
        });
}

} // namespace

class bloch::liveScan
{
    const fvMesh& mesh_;
    const Time& time_;
    mriSettings settings_;
    meshView view_;

    //- Flow time at which the sequence starts
    scalar start_;

    mri::LiveFlow flow_;
    std::unique_ptr<mriRun> run_;
    mri::ProgressMeter meter_;

    //- Of the last field that was taken
    label timeIndex_ = 0;

    //- Whether the state has changed since it was last written
    bool unwritten_ = false;

    //- Whether the scan's time had passed when the flow started
    bool past_ = false;

    void takeFlow();
    void begin(bool startIsGiven);
    void write();

public:
    liveScan(const fvMesh& mesh, const dictionary& dict);

    void advance();
    void end();
};

bloch::liveScan::liveScan(const fvMesh& mesh, const dictionary& dict)
    : mesh_(mesh),
      time_(mesh.time()),
      settings_(time_.globalPath(), &dict),
      view_(mesh, settings_.geometry, settings_.flow.names.scale),
      start_(checkedDict(dict).number(
          "startTime", zeroOrMore,
          time_.controlDict().getOrDefault<scalar>("startTime", 0))),
      meter_(max(time_.value() - start_, 0.0), settings_.sequence.duration())
{
    checkMeshIsSupported(caseFolder(settings_.caseDir));
    takeFlow();
    run_ = std::make_unique<mriRun>(mesh, settings_, view_, flow_);
    const scalar scanEnd = start_ + settings_.sequence.duration();
    if (time_.endTime().value() < scanEnd - 1e-9)
    {
        warnUser(mri::text(
            "the scan lasts until ", scanEnd, " s, but the flow ends at ",
            time_.endTime().value(), " s."));
    }
    begin(dict.found("startTime"));
}

void bloch::liveScan::takeFlow()
{
    const flowFieldNames& names = settings_.flow.names;
    const auto* U = mesh_.findObject<volVectorField>(names.U);
    const auto* phi = mesh_.findObject<surfaceScalarField>(names.phi);
    const auto* rho = mesh_.findObject<volScalarField>("rho");
    if (!U)
    {
        throw mri::Error(
            "function object bloch: entry 'U' must name one of the solver's "
            "fields: ",
            joined(mesh_.sortedNames<volVectorField>()));
    }
    if (!phi && names.phiRequired)
    {
        throw mri::Error(
            "function object bloch: entry 'phi' must be none, or name one of "
            "the solver's fields: ",
            joined(mesh_.sortedNames<surfaceScalarField>()));
    }

    rawField<scalar> flux;
    if (phi)
    {
        flux.faces = withBoundary(*phi, phi->primitiveField());
        flux.hasMassInDimensions = phi->dimensions()[dimensionSet::MASS] != 0;
    }
    const rawField<vector> velocity{
        U->primitiveField(), withBoundary(*U, vectorField())};
    flow_.push(
        time_.value() - start_,
        toFlowField(
            view_, names, velocity, std::move(flux),
            rho ? rho->primitiveField() : scalarField()));
    timeIndex_ = time_.timeIndex();
}

void bloch::liveScan::begin(bool startIsGiven)
{
    std::vector<instant> times = run_->folders().checkpointTimes();
    while (!times.empty() && times.back().value() > time_.value()
           && times.back().name() != time_.timeName())
    {
        times.pop_back();
    }
    const bool resumable =
        !times.empty() && times.back().name() == time_.timeName();
    const scalar now = time_.value() - start_;
    const scalar duration = settings_.sequence.duration();
    if (now <= 1e-9)
    {
        if (resumable && !startIsGiven)
        {
            throw mri::Error(
                "function object bloch: there is a checkpoint at time ",
                time_.timeName(),
                ". Give the entry startTime: the scan's own to go on with it, "
                "or this time to replace it");
        }
        run_->startAfresh();
        return;
    }
    if (!resumable && now > duration)
    {
        warnUser(mri::text(
            "function object bloch does nothing, since the scan's time, from ",
            start_, " to ", start_ + duration, " s, has passed."));
        past_ = true;
        return;
    }
    if (!resumable)
    {
        throw mri::Error(
            "function object bloch: the scan starts at ", start_,
            " s, and there is no checkpoint of it at the flow's time ",
            time_.timeName(),
            ". Set its startTime to this time or later for a new scan",
            times.empty() ? ""
                          : ", or start the flow from " + times.back().name());
    }

    run_->resume(times.back(), min(now, duration));
    if (run_->simulation().finished())
    {
        run_->finish();
        return;
    }

    // Take up the rounding of the folder's name
    start_ = time_.value() - run_->simulation().time();
    takeFlow();
}

void bloch::liveScan::advance()
{
    const mri::Simulation& simulation = run_->simulation();
    if (!past_ && !simulation.finished() && time_.timeIndex() != timeIndex_)
    {
        const scalar now = time_.value() - start_;
        if (time_.timeIndex() != timeIndex_ + 1 && now > 1e-9)
        {
            throw mri::Error(
                "function object bloch must see every step of the flow; remove "
                "its timeStart and executeControl");
        }
        takeFlow();
        while (now > 0 && !simulation.reached(now))
        {
            run_->step(now);
            unwritten_ = true;
        }
        if (unwritten_ && (meter_.due() || simulation.finished()))
        {
            Info << "bloch: " << meter_.line(simulation).c_str() << endl;
        }
        if (simulation.finished())
        {
            run_->finish();
        }
    }
    if (time_.writeTime())
    {
        write();
    }
}

void bloch::liveScan::write()
{
    if (unwritten_)
    {
        run_->writeM();
        run_->writeCheckpoint();
        unwritten_ = false;
    }
}

void bloch::liveScan::end()
{
    write();
    if (!past_ && !run_->simulation().finished())
    {
        run_->finish();
    }
}

bloch::bloch(const word& name, const Time& runTime, const dictionary& dict)
    : fvMeshFunctionObject(name, runTime, dict)
{
    exitOnError(
        [&]
        {
            checkedDict(dict).allow(flowFieldNames::keysWith(
                {"type", "libs", "functionObjectLibs", "region", "enabled",
                 "log", "errors", "startTime", "period", "timeStart",
                 "executeControl", "executeInterval", "writeControl",
                 "writeInterval"}));
            // A solver's -dry-run sets this, and has only a stand-in for the
            // mesh
            if (!FieldBase::allowConstructFromLargerSize)
            {
                mri::withinFreeMemory(
                    1,
                    [&] { scan_ = std::make_unique<liveScan>(mesh_, dict); });
            }
        });
}

bloch::~bloch() = default;

bool bloch::read(const dictionary& dict)
{
    return fvMeshFunctionObject::read(dict);
}

bool bloch::execute()
{
    if (scan_)
    {
        exitOnError([this] { scan_->advance(); });
    }
    return true;
}

bool bloch::end()
{
    if (scan_)
    {
        exitOnError([this] { scan_->end(); });
    }
    return true;
}

void bloch::movePoints(const polyMesh& /*mesh*/)
{
    refuseMotion();
}

void bloch::updateMesh(const mapPolyMesh& /*map*/)
{
    refuseMotion();
}

} // namespace Foam::functionObjects
