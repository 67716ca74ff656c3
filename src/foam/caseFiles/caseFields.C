// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "caseFields.H"
#include "collatedFiles.H"
#include "foamFile.H"
#include "keptField.H"
#include "meshFiles.H"

#include "OSspecific.H"
#include "Time.H"
#include "polyMesh.H"

namespace Foam
{
namespace
{

//- Call visit(value in the part, value in the whole, sign) for cells and faces
template<class Type, class Visitor>
void pairUp(
    const caseFolder& folder, label proci, rawField<Type>& part,
    rawField<Type>& whole, fieldKind kind, const Visitor& visit)
{
    const auto checked = [&](label position, label size)
    {
        if (position < 0 || position >= size)
        {
            throw mri::Error(
                "the decomposition in ", folder.processor(proci),
                " is not of this mesh; decompose it again");
        }
        return position;
    };
    if (kind != fieldKind::flux)
    {
        const labelList cells =
            readAddressing(folder, proci, "cellProcAddressing");
        part.cells.resize(cells.size());
        forAll(cells, i)
        {
            visit(
                part.cells[i],
                whole.cells[checked(cells[i], whole.cells.size())], 1);
        }
    }
    if (kind != fieldKind::property)
    {
        const labelList faces =
            readAddressing(folder, proci, "faceProcAddressing");
        part.faces.resize(faces.size());
        forAll(faces, i)
        {
            visit(
                part.faces[i],
                whole.faces[checked(mag(faces[i]) - 1, whole.faces.size())],
                kind == fieldKind::flux && faces[i] < 0 ? -1 : 1);
        }
    }
}

} // namespace

labelList
readAddressing(const caseFolder& folder, label proci, const word& name)
{
    const fileName path = folder.meshFile(folder.processor(proci), name);
    if (!foamFile::exists(path))
    {
        throw mri::Error(
            "there is no ", path,
            ", so fields cannot be matched to this decomposition. Decompose "
            "the case with decomposePar");
    }
    return foamFile::read<labelList>(path);
}

word regionOf(const polyMesh& mesh)
{
    return mesh.name() == polyMesh::defaultRegion ? word::null : mesh.name();
}

caseFields::caseFields(
    const fileName& caseDir, const polyMesh& mesh, const word& region)
    : source_(caseDir, region.empty() ? regionOf(mesh) : region),
      mesh_(mesh),
      sameDecomposition_(
          Pstream::parRun()
          && (caseDir == mesh.time().globalPath()
              || hasLinkedMesh(mesh.time().path()))),
      own_(mesh.time().globalPath(), regionOf(mesh)),
      addressed_(source_.hasWholeMesh() ? source_ : own_),
      nWholeCells_(returnReduce(mesh.nCells(), sumOp<label>()))
{
}

bool caseFields::found(const word& time, const word& name) const
{
    return source_.hasWhole(time, name) || source_.hasDecomposed(time, name);
}

void caseFields::checkUnchanged(const fileName& path) const
{
    const std::optional<collatedBlock> block =
        isFile(path) ? std::nullopt : findCollated(path);
    const fileName file = block ? block->file : onDisk(path);
    const std::pair stamp{fileSize(file), highResLastModified(file)};
    if (stamps_.try_emplace(path, stamp).first->second != stamp)
    {
        throw mri::Error(
            "", file,
            " has changed since this run first read it, so the scan would mix "
            "two flows. Let the flow case rest, and run again; the last "
            "checkpoint is of the flow as it was");
    }
}

template<class Type>
rawField<Type> caseFields::readFile(
    const fileName& path, const fileName& boundary, label nCells,
    fieldKind kind, bool keeps) const
{
    checkUnchanged(path);
    std::optional<keptField> kept;
    if (!keptIn_.empty() && keptField::suits(path))
    {
        kept.emplace(keptIn_, path, boundary, nCells, kind);
    }
    std::optional<rawField<Type>> field =
        kept ? kept->load<Type>() : std::nullopt;
    if (!field)
    {
        field = readFieldFile<Type>(path, boundary, nCells, kind);
        if (kept && keeps)
        {
            kept->keep(*field);
        }
    }
    checkUnchanged(path);
    return std::move(*field);
}

template<class Type>
rawField<Type> caseFields::readProcessor(
    label proci, label nCells, const word& time, const word& name,
    fieldKind kind) const
{
    const fileName part = source_.processor(proci);
    return readFile<Type>(
        source_.fieldFile(part, time, name), source_.meshFile(part, "boundary"),
        nCells, kind, proci % Pstream::nProcs() == Pstream::myProcNo());
}

template<class Type>
rawField<Type>
caseFields::readWhole(const word& time, const word& name, fieldKind kind) const
{
    const fileName boundary =
        addressed_.meshFile(addressed_.root(), "boundary");
    if (source_.hasWhole(time, name)
        && (source_.hasWholeMesh() || !source_.hasDecomposed(time, name)))
    {
        return readFile<Type>(
            source_.fieldFile(source_.root(), time, name), boundary,
            nWholeCells_, kind, Pstream::master());
    }

    const patchRecord last = readBoundary(boundary).back();
    rawField<Type> whole;
    whole.cells.resize(kind == fieldKind::flux ? 0 : nWholeCells_);
    whole.faces.resize(
        kind == fieldKind::property ? 0 : last.start + last.size);
    label nCells = 0;
    for (label proci = 0; proci < source_.nProcessors(); ++proci)
    {
        const label nPartCells =
            readAddressing(addressed_, proci, "cellProcAddressing").size();
        rawField<Type> part =
            readProcessor<Type>(proci, nPartCells, time, name, kind);
        pairUp(
            addressed_, proci, part, whole, kind,
            [](const Type& from, Type& to, scalar sign) { to = sign * from; });
        whole.hasMassInDimensions = part.hasMassInDimensions;
        nCells += nPartCells;
    }
    if (nCells != nWholeCells_)
    {
        throw mri::Error(
            "the processor folders of ", source_.root(), " hold ", nCells,
            " cells, but the mesh has ", nWholeCells_);
    }
    return whole;
}

template<class Type>
rawField<Type>
caseFields::read(const word& time, const word& name, fieldKind kind) const
{
    // Of an MRI case's own input, the whole file is the one that users edit
    const bool edited = source_.root() == mesh_.time().globalPath()
                        && source_.hasWhole(time, name)
                        && source_.hasWholeMesh();
    if (sameDecomposition_ && !edited && source_.hasDecomposed(time, name))
    {
        return readProcessor<Type>(
            Pstream::myProcNo(), mesh_.nCells(), time, name, kind);
    }

    rawField<Type> whole = readWhole<Type>(time, name, kind);
    rawField<Type> field;
    if (Pstream::parRun())
    {
        field.hasMassInDimensions = whole.hasMassInDimensions;
        pairUp(
            own_, Pstream::myProcNo(), field, whole, kind,
            [](Type& to, const Type& from, scalar sign) { to = sign * from; });
    }
    else
    {
        field = std::move(whole);
    }
    if (kind != fieldKind::property && field.faces.size() != mesh_.nFaces())
    {
        throw mri::Error(
            "the field ", source_.fieldFile(source_.root(), time, name),
            " is on another mesh than this case's");
    }
    return field;
}

template rawField<scalar>
caseFields::read(const word&, const word&, fieldKind) const;
template rawField<symmTensor>
caseFields::read(const word&, const word&, fieldKind) const;
template rawField<vector>
caseFields::read(const word&, const word&, fieldKind) const;

} // namespace Foam
