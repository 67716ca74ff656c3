// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "caseFields.H"
#include "fieldUnits.H"
#include "foamFile.H"
#include "keptField.H"
#include "meshFiles.H"

#include "Time.H"
#include "polyMesh.H"

namespace Foam
{
namespace
{

bool holdsValues(const dictionary& dict, const word& key)
{
    if (!dict.found(key) || dict.isDict(key) || dict.lookup(key).size() < 2)
    {
        return false;
    }
    const tokenList& items = dict.lookup(key);
    const bool uniform = items[0].isWord() && items[0].wordToken() == "uniform"
                         && (items[1].isNumber() || items[1].isPunctuation());
    return uniform || items[0] == token::BEGIN_SQR
           || (items[0].isWord() && items[0].wordToken() == "nonuniform");
}

//- In SI units, if the entry names its own
template<class Type>
Field<Type> parseValues(ITstream& items, label size)
{
    scalar unit = readUnits(items);
    const word form(items);
    unit *= readUnits(items);
    Field<Type> values;
    if (form == "uniform")
    {
        values.resize(size, pTraits<Type>(items));
    }
    else
    {
        const token& list = items[min(items.tokenIndex(), items.size() - 1)];
        if (list.isCompound()
            && !dynamic_cast<const token::Compound<List<Type>>*>(
                &list.compoundToken()))
        {
            throw mri::Error("it holds a ", list.compoundToken().type());
        }
        items >> static_cast<List<Type>&>(values);
    }
    unit *= readUnits(items);
    if (values.size() != size)
    {
        throw mri::Error("it holds ", values.size());
    }
    if (items.nRemainingTokens() > 0)
    {
        throw mri::Error("it goes on after them; is a semicolon missing?");
    }
    const untrappedNumbers untrapped;
    values *= unit;
    return values;
}

template<class Type>
Field<Type> readValues(
    const dictionary& dict, const word& key, label size, const fileName& path)
{
    const std::string where = mri::text(
        "entry '", key == "internalField" ? "" : dict.dictName() + '/', key,
        "' of ", path);
    if (!holdsValues(dict, key))
    {
        throw mri::Error(
            "", where,
            " must be 'uniform' or 'nonuniform' numbers. Code in a case is "
            "never run");
    }
    const auto refuse = [&](const std::string& problem)
    {
        throw mri::Error(
            "", where, " must hold ", size, " finite values of type ",
            pTraits<Type>::typeName, ": ", problem.substr(0, 300));
    };
    Field<Type> values;
    try
    {
        const throwingErrors throwing;
        values = parseValues<Type>(dict.lookup(key), size);
    }
    catch (const error& problem)
    {
        refuse(problem.message());
    }
    catch (const mri::Error& problem)
    {
        refuse(problem.what());
    }
    forAll(values, i)
    {
        for (direction d = 0; d < pTraits<Type>::nComponents; ++d)
        {
            if (!std::isfinite(component(values[i], d))
                || std::abs(component(values[i], d)) > 1e30)
            {
                throw mri::Error(
                    "", where, " holds ", component(values[i], d),
                    " at position ", i, "; every value must be finite");
            }
        }
    }
    return values;
}

//- By name, then by group, then by pattern, as OpenFOAM does
const dictionary*
conditionOf(const dictionary& conditions, const patchRecord& patch)
{
    const dictionary* found = conditions.findDict(patch.name, keyType::LITERAL);
    for (const word& group : patch.groups)
    {
        found = found ? found : conditions.findDict(group, keyType::LITERAL);
    }
    return found ? found : conditions.findDict(patch.name, keyType::REGEX);
}

template<class Type>
Field<Type> readPatch(
    const dictionary* condition, const patchRecord& patch, fieldKind kind,
    const fileName& path)
{
    const word type =
        condition ? condition->getOrDefault<word>("type", "") : patch.type;
    if (kind == fieldKind::velocity && isSlipCondition(type))
    {
        return Field<Type>(patch.size, rawField<Type>::slips());
    }
    if (kind == fieldKind::velocity && type == "movingWallVelocity")
    {
        return Field<Type>(patch.size, rawField<Type>::sticks());
    }
    if (patch.type == "empty"
        || (kind == fieldKind::velocity && type == "noSlip"))
    {
        return Field<Type>(patch.size, Zero);
    }
    if (kind == fieldKind::flux && !condition)
    {
        throw mri::Error(
            "the file ", path, " has no entry for patch ", patch.name);
    }
    if (kind == fieldKind::carried && condition
        && condition->found("inletValue"))
    {
        return readValues<Type>(*condition, "inletValue", patch.size, path);
    }
    if (kind == fieldKind::flux
        || (condition && type != "zeroGradient"
            && holdsValues(*condition, "value")))
    {
        return readValues<Type>(*condition, "value", patch.size, path);
    }
    if (kind == fieldKind::carried && type.find("Value") != std::string::npos)
    {
        throw mri::Error(
            "patch ", patch.name, " of ", path,
            " must give its inflow as the entry 'value' or 'inletValue'");
    }
    return Field<Type>(patch.size, rawField<Type>::noValue());
}

//- From a case or processor folder, on the mesh that has this file `boundary`
template<class Type>
rawField<Type> readPart(
    const fileName& path, const fileName& boundary, label nCells,
    fieldKind kind)
{
    const dictionary dict = foamFile::readDictionary(path);
    rawField<Type> field;
    if (kind != fieldKind::flux)
    {
        field.cells = readValues<Type>(dict, "internalField", nCells, path);
    }
    if (kind == fieldKind::property)
    {
        return field;
    }

    const dictionary* conditions = dict.findDict("boundaryField");
    if (!conditions)
    {
        throw mri::Error(
            "the file ", path, " has no boundaryField; is it cut short?");
    }
    const std::vector<patchRecord> patches = readBoundary(boundary);
    field.faces.resize(
        patches.back().start + patches.back().size, rawField<Type>::noValue());
    if (kind == fieldKind::flux)
    {
        const label nInternalFaces = patches.front().start;
        SubList<Type>(field.faces, nInternalFaces) =
            readValues<Type>(dict, "internalField", nInternalFaces, path);

        // As [1 0 -1 ...], [kg/s] or [massFlux]
        const token& mass = dict.lookup("dimensions")[1];
        field.hasMassInDimensions =
            mass.isNumber() ? mass.number() != 0
                            : mass.isWord()
                                  && (mass.wordToken().find("kg") == 0
                                      || mass.wordToken().find("mass") == 0);
    }
    for (const patchRecord& patch : patches)
    {
        if (patch.size > 0)
        {
            SubList<Type>(field.faces, patch.size, patch.start) =
                readPatch<Type>(
                    conditionOf(*conditions, patch), patch, kind, path);
        }
    }
    return field;
}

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

bool isSlipCondition(const word& type)
{
    return type == "slip" || type == "partialSlip" || type == "symmetry"
           || type == "symmetryPlane";
}

caseFields::caseFields(
    const fileName& caseDir, const polyMesh& mesh, const word& region)
    : source_(caseDir, region),
      mesh_(mesh),
      sameDecomposition_(
          Pstream::parRun()
          && (caseDir == mesh.time().globalPath()
              || hasLinkedMesh(mesh.time().path()))),
      own_(mesh.time().globalPath()),
      addressed_(source_.hasWholeMesh() ? source_ : own_),
      nWholeCells_(returnReduce(mesh.nCells(), sumOp<label>()))
{
}

bool caseFields::found(const word& time, const word& name) const
{
    return source_.hasWhole(time, name) || source_.hasDecomposed(time, name);
}

template<class Type>
rawField<Type> caseFields::readFile(
    const fileName& path, const fileName& boundary, label nCells,
    fieldKind kind, bool keeps) const
{
    if (keptIn_.empty() || !keptField::suits(path))
    {
        return readPart<Type>(path, boundary, nCells, kind);
    }
    const keptField kept(keptIn_, path, boundary, nCells, kind);
    if (std::optional<rawField<Type>> copy = kept.load<Type>())
    {
        return std::move(*copy);
    }
    rawField<Type> field = readPart<Type>(path, boundary, nCells, kind);
    if (keeps)
    {
        kept.keep(field);
    }
    return field;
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
