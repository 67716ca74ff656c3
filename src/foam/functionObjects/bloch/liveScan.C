// SPDX-License-Identifier: GPL-3.0-or-later

#include "liveScan.H"

#include "flowFields.H"
#include "foamFile.H"
#include "meshFiles.H"
#include "turbulenceModel.H"

#include "surfaceFields.H"
#include "volFields.H"

#include <set>

namespace Foam
{

namespace
{

//- The output folders of the scans in this solver
std::set<std::string> outputsInUse;

//- All scans in one solver hold the case together
std::shared_ptr<caseLock> sharedLock(const fileName& caseDir)
{
    static std::weak_ptr<caseLock> held;
    std::shared_ptr<caseLock> lock =
        held.expired() ? std::make_shared<caseLock>(caseDir) : held.lock();
    held = lock;
    return lock;
}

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

meshShape shapeAtRest(const fvMesh& mesh)
{
    const caseFolder folder(mesh.time().globalPath(), regionOf(mesh));
    checkOwnMesh(folder, true);
    return {
        mesh, foamFile::read<pointField>(folder.meshFile(
                  Pstream::parRun() ? folder.processor(Pstream::myProcNo())
                                    : folder.root(),
                  "points"))};
}

//- Mark the faces of a velocity as caseFields does
void markConditions(const volVectorField& U, vectorField& onFaces)
{
    for (const fvPatchVectorField& patch : U.boundaryField())
    {
        const bool slips = isSlipCondition(patch.type());
        if (slips || patch.type() == "movingWallVelocity")
        {
            SubList<vector>(onFaces, patch.size(), patch.patch().start()) =
                slips ? rawField<vector>::slips() : rawField<vector>::sticks();
        }
    }
}

//- An opening may be at rest now and flow later, so only the condition tells
void markWalls(const volVectorField& U, std::vector<mri::Wall>& walls)
{
    for (const fvPatchVectorField& patch : U.boundaryField())
    {
        const bool stays = patch.type() == "noSlip"
                           || patch.type() == "fixedValue"
                           || patch.type() == "movingWallVelocity";
        for (label i = 0; i < patch.size(); ++i)
        {
            mri::Wall& wall = walls[patch.patch().start() + i];
            wall = isSlipCondition(patch.type()) ? mri::Wall::slip
                   : stays                       ? wall
                                                 : mri::Wall::none;
        }
    }
}

} // namespace

liveScan::liveScan(const fvMesh& mesh, const dictionary& dict, bool log)
    : mesh_(mesh),
      time_(mesh.time()),
      lock_(sharedLock(time_.globalPath())),
      settings_(time_.globalPath(), &dict),
      meshMoves_(
          describesMotion(caseFolder(settings_.caseDir, regionOf(mesh)))),
      view_(
          meshMoves_ ? shapeAtRest(mesh) : meshShape(mesh), settings_.geometry,
          settings_.flow.names.scale),
      start_(checkedDict(dict).number(
          "startTime", zeroOrMore,
          time_.controlDict().getOrDefault<scalar>("startTime", 0))),
      flow_(settings_.flow.period),
      meter_(max(time_.value() - start_, 0.0), settings_.sequence.duration())
{
    checkNamesAreFree(checkedDict(dict));
    checkOwnMesh(caseFolder(settings_.caseDir, regionOf(mesh)), true);
    turbulenceModel(caseFolder(settings_.caseDir, regionOf(mesh)))
        .judgeUse(
            settings_.flow.names.turbulence.has_value(),
            mesh.thisDb().found("k") || mesh.thisDb().found("R"),
            mesh.thisDb().found("epsilon") || mesh.thisDb().found("omega"));
    takeFlow();
    run_ = std::make_unique<mriRun>(mesh, settings_, view_, flow_, log);
    const scalar scanEnd = start_ + settings_.sequence.duration();
    if (run_->scan().mayReuse())
    {
        flow_.keepCycle(ranks_, run_->extendedFaces());
    }

    // A scan that reuses its history may run ahead of the flow, once it has
    // begun
    if (time_.endTime().value()
        < (run_->scan().mayReuse() ? start_ : scanEnd) - 1e-9)
    {
        warnUser(mri::text(
            "the scan lasts until ", scanEnd, " s, but the flow ends at ",
            time_.endTime().value(), " s."));
    }
    begin(dict.found("startTime"));
    M_ = run_->makeM(true);
    run_->update(*M_);
    outputsInUse.insert(settings_.names.output);
}

turbulenceSource liveScan::turbulence() const
{
    return {
        "the solver",
        [this](const word& name)
        {
            const auto* field = mesh_.findObject<volScalarField>(name);
            return field ? std::optional(field->primitiveField())
                         : std::nullopt;
        },
        [this](const word& name)
        {
            const auto* field = mesh_.findObject<volSymmTensorField>(name);
            return field ? std::optional(field->primitiveField())
                         : std::nullopt;
        }};
}

void liveScan::takeFlow()
{
    const flowFieldNames& names = settings_.flow.names;
    const auto* U = mesh_.findObject<volVectorField>(names.U);
    const auto* phi = mesh_.findObject<surfaceScalarField>(names.fluxAmong(
        [this](const word& name) { return mesh_.thisDb().found(name); }));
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
    rawField<vector> velocity{
        U->primitiveField(), withBoundary(*U, vectorField())};
    std::optional<meshMotion> motion;
    if (meshMoves_)
    {
        markConditions(*U, velocity.faces);
        const vectorField pointVelocity =
            lastPoints_.empty() || time_.value() <= lastTime_
                ? vectorField(mesh_.nPoints(), Zero)
                : vectorField(
                    (mesh_.points() - lastPoints_)
                    / (time_.value() - lastTime_));
        motion.emplace(meshMotion{
            view_.movedTo(mesh_.points(), time_.timeName()), pointVelocity,
            pointVelocity});
        lastPoints_ = mesh_.points();
        lastTime_ = time_.value();
    }
    mri::FlowField field = toFlowField(
        view_, names, velocity, std::move(flux),
        rho ? rho->primitiveField() : scalarField(),
        motion ? &*motion : nullptr);
    markWalls(*U, field.walls);
    field.holdsMeans = true;
    if (names.turbulence)
    {
        addTurbulence(field, motion ? motion->now : view_, names, turbulence());
    }
    flow_.push(time_.value() - start_, std::move(field));
    timeIndex_ = time_.timeIndex();
}

void liveScan::begin(bool startIsGiven)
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
    if (run_->scan().finished())
    {
        run_->finish();
        return;
    }

    // Take up the rounding of the folder's name
    start_ = time_.value() - run_->scan().time();
    takeFlow();
}

liveScan::~liveScan()
{
    outputsInUse.erase(settings_.names.output);
}

void liveScan::checkNamesAreFree(const checkedDict& dict) const
{
    const scanNames& names = settings_.names;
    if (mesh_.thisDb().found(names.field))
    {
        dict.fail(
            "field",
            "must be a name that the solver and other scans do not use, but "
                + names.field + " is taken");
    }
    if (outputsInUse.count(names.output))
    {
        dict.fail(
            "output", "must differ from scan to scan, but postProcessing/"
                          + names.output + " is taken");
    }
}

void liveScan::advance()
{
    const mri::Scan& scan = run_->scan();

    // A flow that resumes before the scan's end looks for a checkpoint, even if
    // the scan has run ahead of it
    checkpointIsNew_ =
        checkpointIsNew_
        || (scan.replaying() && time_.value() - start_ <= scan.time());
    if (past_ || scan.finished() || time_.timeIndex() == timeIndex_)
    {
        return;
    }
    const scalar now = time_.value() - start_;
    if (time_.timeIndex() != timeIndex_ + 1 && now > 1e-9)
    {
        throw mri::Error("function object bloch must see every step of the "
                         "flow; remove its timeStart and executeControl");
    }
    takeFlow();
    if (now <= 0 || scan.reached(now))
    {
        return;
    }

    while (!scan.reached(now))
    {
        run_->step(now);
    }

    // The rest of the signal needs nothing new of the flow
    while (scan.replaying() && !scan.finished())
    {
        run_->step(mri::unlimited);
    }
    run_->update(*M_);
    fieldIsNew_ = true;
    checkpointIsNew_ = true;
    if (meter_.due() || scan.finished())
    {
        const word& output = settings_.names.output;
        run_->tell(
            "bloch" + (output == scanNames().output ? "" : ' ' + output) + ": "
            + meter_.line(scan));
    }
    if (scan.finished())
    {
        run_->finish();
    }
}

void liveScan::writeField()
{
    if (std::exchange(fieldIsNew_, false))
    {
        run_->write(*M_);
    }
}

void liveScan::writeCheckpoint()
{
    if (std::exchange(checkpointIsNew_, false))
    {
        run_->writeCheckpoint();
    }
}

void liveScan::end()
{
    if (!past_ && !run_->scan().finished())
    {
        if (run_->scan().mayReuse())
        {
            warnUser("the flow has ended before it and the history repeated "
                     "themselves, so the scan is not complete. Raise endTime "
                     "and resume.");
        }
        run_->finish();
    }
}

} // namespace Foam
