// SPDX-License-Identifier: GPL-3.0-or-later

#include "fieldFile.H"

#include "Error.H"
#include "fieldUnits.H"
#include "foamFile.H"
#include "meshChecks.H"

#include "dictionary.H"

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
    if (!dict.found(key))
    {
        throw mri::Error(
            "", where,
            " is missing. If it is in the file, does the entry before it lack "
            "its semicolon?");
    }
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

} // namespace

bool isSlipCondition(const word& type)
{
    return type == "slip" || type == "partialSlip" || type == "symmetry"
           || type == "symmetryPlane";
}

template<class Type>
rawField<Type> readFieldFile(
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

template rawField<scalar>
readFieldFile(const fileName&, const fileName&, label, fieldKind);
template rawField<symmTensor>
readFieldFile(const fileName&, const fileName&, label, fieldKind);
template rawField<vector>
readFieldFile(const fileName&, const fileName&, label, fieldKind);

} // namespace Foam
