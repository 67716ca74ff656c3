// SPDX-License-Identifier: GPL-3.0-or-later

#include "caseWriter.H"

#include "Error.H"
#include "entryTexts.H"
#include "files.H"

#include "OFstream.H"
#include "foamVersion.H"
#include "labelList.H"
#include "primitiveFields.H"

#include <filesystem>

namespace Foam
{
namespace
{

using Kind = mri::ImportedPatch::Kind;

void writeFile(
    const fileName& path, const char* type,
    const std::function<void(Ostream&)>& writeBody)
{
    std::filesystem::create_directories(path.path().c_str());
    OFstream out(path, IOstream::BINARY);
    out.precision(15);
    out.beginBlock(word("FoamFile"));
    out.writeEntry("version", word("2.0"))
        .writeEntry("format", word("binary"))
        .writeEntry("class", word(type));
    out.writeEntry("arch", string(foamVersion::buildArch))
        .writeEntry("object", path.name());
    out.endBlock();
    writeBody(out);
    out << endl;
    if (!out.stdStream().good())
    {
        mri::failToWrite(path);
    }
}

labelList labelsOf(const std::vector<mri::Index>& numbers)
{
    labelList list(mri::sizeOf(numbers));
    std::copy(numbers.begin(), numbers.end(), list.begin());
    return list;
}

vectorField
vectorsOf(const std::vector<mri::Vec3>& all, label first, label count)
{
    vectorField field(count);
    forAll(field, i)
    {
        field[i] = {all[first + i].x, all[first + i].y, all[first + i].z};
    }
    return field;
}

scalarField scalarsOf(const std::vector<double>& all, label first, label count)
{
    scalarField field(count);
    std::copy_n(all.begin() + first, count, field.begin());
    return field;
}

void writePoints(const fileName& folder, const std::vector<mri::Vec3>& points)
{
    writeFile(
        folder / "polyMesh" / "points", "vectorField",
        [&](Ostream& out)
        { out << vectorsOf(points, 0, mri::sizeOf(points)); });
}

//- `writeCondition` is not called for the lids of a 2D mesh
template<class Type>
void writeField(
    const fileName& path, const char* type,
    const std::array<int, 3>& dimensions, const Field<Type>& internal,
    const std::vector<mri::ImportedPatch>& patches,
    const std::function<void(Ostream&, const mri::ImportedPatch&)>&
        writeCondition)
{
    writeFile(
        path, type,
        [&](Ostream& out)
        {
            out << mri::text(
                       "dimensions [", dimensions[0], ' ', dimensions[1], ' ',
                       dimensions[2], " 0 0 0 0];\n")
                       .c_str();
            internal.writeEntry("internalField", out);
            out.beginBlock(word("boundaryField"));
            for (const mri::ImportedPatch& patch : patches)
            {
                out.beginBlock(word(patch.name));
                patch.kind == Kind::lids
                    ? void(out.writeEntry("type", word("empty")))
                    : writeCondition(out, patch);
                out.endBlock();
            }
            out.endBlock();
        });
}

} // namespace

void caseWriter::tell(const std::string& line)
{
    Info << line.c_str() << endl;
}

void caseWriter::addMesh(const mri::ImportedMesh& mesh)
{
    patches_ = mesh.patches;
    const fileName folder = root_ / "constant" / "polyMesh";
    writePoints(folder.path(), mesh.points);
    writeFile(
        folder / "faces", "faceCompactList",
        [&](Ostream& out)
        { out << labelsOf(mesh.cornerStart) << labelsOf(mesh.corners); });
    writeFile(
        folder / "owner", "labelList",
        [&](Ostream& out) { out << labelsOf(mesh.owners); });
    writeFile(
        folder / "neighbour", "labelList",
        [&](Ostream& out) { out << labelsOf(mesh.neighbours); });
    writeFile(
        folder / "boundary", "polyBoundaryMesh",
        [&](Ostream& out)
        {
            out << mri::sizeOf(patches_) << nl << token::BEGIN_LIST << nl;
            for (const mri::ImportedPatch& patch : patches_)
            {
                out.beginBlock(word(patch.name));
                out.writeEntry(
                    "type", word(
                                patch.kind == Kind::opening ? "patch"
                                : patch.kind == Kind::lids  ? "empty"
                                                            : "wall"));
                out.writeEntry("nFaces", patch.size)
                    .writeEntry("startFace", patch.start);
                out.endBlock();
            }
            out << token::END_LIST;
        });
}

void caseWriter::writeVelocity(const mri::ImportedTime& time) const
{
    const bool meshMoves = !time.points.empty();
    writeField<vector>(
        root_ / time.name / "U", "volVectorField", {0, 1, -1},
        vectorsOf(time.velocity, 0, mri::sizeOf(time.velocity)), patches_,
        [&](Ostream& out, const mri::ImportedPatch& patch)
        {
            const vectorField values = vectorsOf(
                time.boundaryVelocity, patch.start - patches_.front().start,
                patch.size);
            const bool isKnown = std::all_of(
                values.begin(), values.end(),
                [](const vector& u) { return std::isfinite(cmptSum(u)); });
            if (patch.kind == Kind::opening)
            {
                out.writeEntry(
                    "type", word(isKnown ? "fixedValue" : "zeroGradient"));
            }
            else
            {
                out.writeEntry(
                    "type", word(
                                patch.kind == Kind::slipWall ? "slip"
                                : meshMoves ? "movingWallVelocity"
                                            : "noSlip"));
            }
            if (patch.kind == Kind::opening ? isKnown : meshMoves)
            {
                (isKnown ? values : vectorField(patch.size, Zero))
                    .writeEntry("value", out);
            }
        });
}

void caseWriter::writeFlux(const mri::ImportedTime& time) const
{
    writeField<scalar>(
        root_ / time.name / "phi", "surfaceScalarField", {0, 3, -1},
        scalarsOf(time.flux, 0, patches_.front().start), patches_,
        [&](Ostream& out, const mri::ImportedPatch& patch)
        {
            out.writeEntry("type", word("calculated"));
            scalarsOf(time.flux, patch.start, patch.size)
                .writeEntry("value", out);
        });
}

void caseWriter::writeScalar(
    const std::string& time, const mri::ImportedTime::Scalar& field) const
{
    writeField<scalar>(
        root_ / time / field.name, "volScalarField", field.dimensions,
        scalarsOf(field.inCells, 0, mri::sizeOf(field.inCells)), patches_,
        [](Ostream& out, const mri::ImportedPatch& /*patch*/)
        { out.writeEntry("type", word("zeroGradient")); });
}

void caseWriter::addTime(const mri::ImportedTime& time)
{
    ++nTimes_;
    writeVelocity(time);
    if (!time.flux.empty())
    {
        writeFlux(time);
    }
    if (!time.points.empty())
    {
        writePoints(root_ / time.name, time.points);
    }
    for (const mri::ImportedTime::Scalar& field : time.scalars)
    {
        writeScalar(time.name, field);
        scalarNames_.insert(field.name);
    }
}

void caseWriter::writeDictionaries(const std::string& name) const
{
    std::filesystem::create_directories((root_ / "system").c_str());
    const auto write = [this](const fileName& path, const std::string& body)
    {
        mri::writeAtomically(
            root_ / path, [&](std::ostream& out)
            { out << header(path.name().c_str()) << body; });
    };
    write(
        "system/controlDict",
        entryLine(0, "startFrom", "latestTime")
            + entryLine(
                0, "stopAt", "writeNow",
                "this case holds results, and is not solved")
            + entryLine(0, "deltaT", "1") + entryLine(0, "writeInterval", "1")
            + entryLine(0, "writeFormat", "binary")
            + entryLine(0, "timePrecision", "10"));
    write(
        "system/fvSchemes",
        mri::text(
            "ddtSchemes { default ", nTimes_ > 1 ? "Euler" : "steadyState",
            "; }\n",
            "gradSchemes { default Gauss linear; }\ndivSchemes { default Gauss "
            "linear; }\nlaplacianSchemes { default Gauss linear corrected; }\n",
            "interpolationSchemes { default linear; }\nsnGradSchemes { default "
            "corrected; }\n"));
    write("system/fvSolution", "");
    if (scalarNames_.count("k") > 0
        && scalarNames_.count("epsilon") + scalarNames_.count("omega") > 0)
    {
        Info << "The flow is taken as the solution of a RAS model, since it "
                "has k and a dissipation."
             << endl;
        write(
            "constant/turbulenceProperties",
            mri::text(
                "// The model is guessed from the fields that were "
                "imported\nsimulationType  RAS;\nRAS             { RASModel ",
                scalarNames_.count("epsilon") > 0 ? "kEpsilon" : "kOmega",
                "; }\n"));
    }
    mri::writeAtomically(
        root_ + '/' + name + ".foam", [](std::ostream& /*out*/) {});
}

} // namespace Foam
