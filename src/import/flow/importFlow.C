// SPDX-License-Identifier: GPL-3.0-or-later

#include "CellBounds.H"
#include "FieldImporter.H"
#include "Findings.H"
#include "OpeningBalance.H"
#include "ProgressLog.H"
#include "UntrappedNumbers.H"
#include "lengthUnit.H"
#include "patchKinds.H"

#include <set>

namespace mri
{
namespace
{

//- The steps of one import, in their order
class Import
{
    const ImportOptions& options_;
    ImportedCase& target_;
    const SolverResult result_;
    const double timeScale_ = chooseTimeScale(result_, options_);
    const ResultStep first_{result_.read(0)};
    const std::vector<Vec3> firstPoints_ = first_.points();
    const ArrayName velocity_ = chooseVelocity(
        ResultStep(result_.read(result_.times.size() - 1)).arrays(), options_);

    //- Set if it moves the points, which the result then leaves at rest
    std::optional<ArrayName> displacement_;
    bool meshMoves_ = false;

    std::optional<FaceMesh> mesh_;
    double scale_ = 1;
    double velocityScale_ = 1;
    std::vector<ImportedPatch> patches_;

    ResultStep readStep(std::size_t n) const;

    //- A few times across the result, but not the first, which may be a guess
    std::set<std::size_t> samples() const;

    //- Of the mesh's points, in the file's unit times a scale
    std::vector<Vec3> placesAt(const ResultStep& step, double scale) const;

    std::string nameOfTime(std::size_t n) const;

    //- Of each face at rest; zero for walls [m^2]
    std::vector<Vec3> openAreas() const;

public:
    Import(
        SolverResult result, const ImportOptions& options, ImportedCase& target)
        : options_(options), target_(target), result_(std::move(result))
    {
    }

    void makeMesh();
    void chooseUnits();
    void findPatches();
    void writeMesh() const;
    void writeTimes() const;
};

ResultStep Import::readStep(std::size_t n) const
{
    ResultStep step = n == 0 ? first_ : ResultStep(result_.read(n));
    if (step.nPoints() != first_.nPoints() || step.nCells() != first_.nCells())
    {
        throw Error(
            "its mesh at ", result_.times[n], " has ", step.nCells(),
            " cells and ", step.nPoints(), " points, and at first ",
            first_.nCells(), " and ", first_.nPoints(),
            ". A mesh may move, but must keep its cells");
    }
    return step;
}

std::set<std::size_t> Import::samples() const
{
    const std::size_t last = result_.times.size() - 1;
    return {(last + 3) / 4, (last + 1) / 2, (3 * last + 3) / 4, last};
}

std::vector<Vec3> Import::placesAt(const ResultStep& step, double scale) const
{
    std::vector<Vec3> points = step.points();
    if (!meshMoves_ && points != firstPoints_)
    {
        throw Error("its points move at only a few of its times");
    }
    if (displacement_)
    {
        const std::vector<Vec3> shifts = step.values(*displacement_);
        for (std::size_t n = 0; n < points.size(); ++n)
        {
            points[n] += isKnown(shifts[n]) ? shifts[n] : Vec3{};
        }
    }
    points = mesh_->placesFrom(points);
    for (Vec3& point : points)
    {
        point = scale * point;
    }
    return points;
}

std::string Import::nameOfTime(std::size_t n) const
{
    // Time 0 is for fields that a solver has yet to work on
    const std::vector<double>& times = result_.times;
    if (times.size() == 1 && (times[0] <= 0 || result_.countsSteps))
    {
        return "1";
    }

    // Many files hold their times in single precision
    const auto name = [&](std::size_t step, int nDigits)
    {
        return text(
            std::setprecision(nDigits),
            timeScale_ * (times[step] - std::min(times[0], 0.0)));
    };
    bool differ = true;
    for (std::size_t step = 1; step < times.size(); ++step)
    {
        differ =
            differ
            && times[step] - times[step - 1] > 1e-4 * std::abs(times[step]);
    }
    return name(n, differ ? 7 : 14);
}

std::vector<Vec3> Import::openAreas() const
{
    const std::vector<Vec3> places = placesAt(first_, scale_);
    std::vector<Vec3> areas(mesh_->faces.size());
    for (Index face = 0; face < sizeOf(areas); ++face)
    {
        areas[face] = mesh_->shapeOf(face, places).area;
    }
    for (const ImportedPatch& patch : patches_)
    {
        std::fill_n(
            areas.begin() + patch.start,
            patch.kind == ImportedPatch::Kind::opening ? 0 : patch.size,
            Vec3{});
    }
    return areas;
}

void Import::makeMesh()
{
    first_.checkCells();
    std::vector<ArrayName> onPoints = first_.arrays();
    onPoints.erase(
        std::remove_if(
            onPoints.begin(), onPoints.end(),
            [](const ArrayName& array)
            { return !array.isOnPoints || array.nComponents < 2; }),
        onPoints.end());
    const std::optional<ArrayName> displacement =
        findArray(onPoints, "(point|mesh|total|totalmesh)?displacements?");
    std::vector<double> peakSpeeds(
        velocity_.isOnPoints ? first_.nPoints() : first_.nCells(), -1);
    bool isDisplaced = false;
    for (const std::size_t n : samples())
    {
        const ResultStep step = readStep(n);
        const std::vector<Vec3> velocity = step.values(velocity_);
        std::transform(
            velocity.begin(), velocity.end(), peakSpeeds.begin(),
            peakSpeeds.begin(),
            [](const Vec3& value, double peak)
            { return std::fmax(peak, mag(value)); });
        meshMoves_ = meshMoves_ || step.points() != firstPoints_;
        for (const Vec3& shift :
             displacement ? step.values(*displacement) : std::vector<Vec3>())
        {
            isDisplaced = isDisplaced || mag(shift) > 0;
        }
    }
    if (isDisplaced && !meshMoves_ && !options_.ignoresDisplacement)
    {
        displacement_ = displacement;
        meshMoves_ = result_.times.size() > 1;
        target_.tell(
            "The points are moved by the array " + displacement->name
            + ". If they have been already, give -noDisplacement.");
    }
    mesh_.emplace(
        first_, chooseFluid(first_, velocity_, peakSpeeds, options_, target_),
        firstPoints_, !options_.separatesPoints);
    if (mesh_->hasJoinedPoints)
    {
        target_.tell(
            "Warning: points that coincide are joined, as those between the "
            "pieces of a mesh must be. A wall with no thickness is lost that "
            "way; if there is one, give -separatePoints.");
    }
    target_.tell(text(
        "Mesh: ", mesh_->cells.size(), " cells",
        mesh_->nInverted > 0
            ? text(", of which ", mesh_->nInverted, " were inside out")
            : "",
        meshMoves_ ? "; it moves" : ""));
    target_.tell(text(
        "Velocity: ", velocity_.name,
        velocity_.isOnPoints ? ", on points" : ", on cells"));
}

void Import::chooseUnits()
{
    const std::vector<Vec3> places = placesAt(first_, 1);
    Bounds bounds;
    for (const Vec3& place : places)
    {
        bounds.include(place);
    }
    double volume = 0;
    double surface = 0;
    for (Index face = mesh_->nInternalFaces; face < sizeOf(mesh_->faces);
         ++face)
    {
        const PolygonShape shape = mesh_->shapeOf(face, places);

        volume += dot(shape.area, shape.middle - places.front()) / 3;
        surface +=
            mesh_->faces[face].side == FaceMesh::lid ? 0 : mag(shape.area);
    }
    const LengthUnit guess(
        maxMag(bounds.size()), 4 * volume / surface, 0,
        " If the velocity is in m/s, give -velocityScale 1.");
    if (!options_.scale && !guess.warning.empty())
    {
        target_.tell(
            "Warning: " + guess.warning
            + (result_.usualUnits.empty() ? "" : ' ' + result_.usualUnits));
    }
    scale_ = options_.scale.value_or(guess.metres);
    velocityScale_ = options_.velocityScale.value_or(scale_);
    target_.tell(text(
        "Units of the file: ", scale_, " m, ", velocityScale_, " m/s and ",
        timeScale_, " s. The mesh is ",
        figure(scale_ * maxMag(bounds.size()), 1e-3), " mm long."));
    if (!isZero(mesh_->depth))
    {
        target_.tell(text(
            "The mesh is 2D, and becomes one layer of ",
            figure(scale_ * mag(mesh_->depth), 1e-3),
            " mm. The flow is taken as plane, not as axisymmetric."));
    }
}

void Import::findPatches()
{
    const FieldImporter fields(*mesh_, first_, velocity_, velocityScale_, {});
    BoundaryFlow flow;
    for (const std::size_t n : samples())
    {
        const ResultStep step = readStep(n);
        flow.add(*mesh_, placesAt(step, scale_), fields.read(step, {}));
    }
    const auto [patches, order] = makePatches(
        *mesh_,
        groupBoundary(
            *mesh_, first_, fields.surfaceCells(),
            options_.featureAngle * degree),
        flow, meshMoves_, target_);
    patches_ = patches;
    mesh_->reorder(order);
}

void Import::writeMesh() const
{
    std::vector<Index> owners;
    std::vector<Index> neighbours;
    for (const FaceMesh::Face& face : mesh_->faces)
    {
        owners.push_back(face.owner);
        if (face.neighbour >= 0)
        {
            neighbours.push_back(face.neighbour);
        }
    }
    target_.addMesh(
        {placesAt(first_, scale_), mesh_->cornerStart, mesh_->corners, owners,
         neighbours, patches_});
}

void Import::writeTimes() const
{
    const std::vector<ChosenScalar> scalars =
        chooseScalars(first_.arrays(), scale_, velocityScale_, options_);
    for (const ChosenScalar& scalar : scalars)
    {
        target_.tell(text(
            "Field ", scalar.field.name, ": ", scalar.array.name, " times ",
            scalar.scale,
            scalar.field.dimensions[0] == 1
                ? " Pa; -pressureScale overrides that"
                : ""));
    }
    FieldImporter fields(*mesh_, first_, velocity_, velocityScale_, scalars);
    if (velocity_.isOnPoints
        && options_.pointsAreAveraged.value_or(
            seemsAveraged(first_, velocity_, mesh_->cells)))
    {
        target_.tell(
            "The values on points are taken as averages of cells, which is "
            "undone. If they are those of nodes, give -pointValues nodal.");
        fields.undoAveraging(first_, patches_, meshMoves_);
    }

    // The flux of a moving mesh is left to blochFoam, which knows its motion
    const std::vector<Vec3> areas =
        meshMoves_ ? std::vector<Vec3>() : openAreas();
    OpeningBalance balance(*mesh_, patches_);
    const Phase phase("Writing the times");
    for (std::size_t n = 0; n < result_.times.size(); ++n)
    {
        phase.reach(static_cast<double>(n) / sizeOf(result_.times));
        const ResultStep step = readStep(n);
        const std::vector<Vec3> places = placesAt(step, scale_);
        ImportedTime time = fields.read(step, areas);
        time.name = nameOfTime(n);
        time.points = meshMoves_ ? places : std::vector<Vec3>();
        balance.add(time, places);
        target_.addTime(time);
    }
    target_.tell(text(
        "Times: ", result_.times.size(), ", from ", nameOfTime(0), " to ",
        nameOfTime(result_.times.size() - 1), " s"));
    balance.report(target_);
}

} // namespace

void importFlow(
    const std::string& path, const ImportOptions& given, ImportedCase& target)
{
    // NaN stands for a value that a part does not have
    const UntrappedNumbers untrapped;
    SolverResult result = openResult(path, given.takesFileAlone);
    if (!result.otherFiles.empty())
    {
        target.tell(result.otherFiles);
    }
    ImportOptions options = given;
    if (options.takesLatestOnly)
    {
        // Points that have moved already must not be displaced again
        options.ignoresDisplacement =
            options.ignoresDisplacement
            || ResultStep(result.read(0)).points()
                   != ResultStep(result.read(result.times.size() - 1)).points();
        result.read = [all = result.read, last = result.times.size() - 1](
                          std::size_t /*step*/) { return all(last); };
        result.times = {result.times.back()};
    }
    try
    {
        Import job(std::move(result), options, target);
        job.makeMesh();
        job.chooseUnits();
        job.findPatches();
        job.writeMesh();
        job.writeTimes();
    }
    catch (const Error& problem)
    {
        throw Error("cannot import ", path, ": ", problem.what());
    }
}

} // namespace mri
