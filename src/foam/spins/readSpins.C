// SPDX-License-Identifier: GPL-3.0-or-later

#include "caseFields.H"
#include "readSpins.H"

#include "polyMesh.H"

#include <optional>

namespace Foam
{
namespace
{

const char* const inputTime = "0";

struct propertyRule
{
    const char* name;
    numberRange range;
    std::optional<scalar> fallback;

    //- A larger value suggests another unit
    scalar usualMost;
    const char* unit;
};

const propertyRule M0Rule{"M0", zeroOrMore, 1, anyNumber.most, ""};
const propertyRule T1Rule{"T1", {1e-9, 1e30}, {}, 20, "seconds"};
const propertyRule T2Rule{"T2", {1e-9, 1e30}, {}, 20, "seconds"};
const propertyRule offResonanceRule{"offResonance", {-1e7, 1e7}, 0, 1e5, "Hz"};

const propertyRule shiftRule{"chemicalShift", {-1e4, 1e4}, 0, 50, "ppm"};
const propertyRule B1Rule{"B1", {0, 100}, 1, 5, "the nominal field"};

const checkedDict::keyList spinKeys{
    "M0", "T1", "T2", "offResonance", "chemicalShift"};

checkedDict::keyList spinKeysWith(checkedDict::keyList others)
{
    others.insert(others.begin(), spinKeys.begin(), spinKeys.end());
    return others;
}

//- Add a chemical shift to the off-resonance
void addShift(
    mri::Property& offResonance, const mri::Property& shift,
    scalar fieldStrength)
{
    const scalar hertzPerPpm = 1e-6 * mri::gammaBar * fieldStrength;
    offResonance.values.resize(
        std::max(offResonance.values.size(), shift.values.size()),
        offResonance.uniform);
    offResonance.uniform += hertzPerPpm * shift.uniform;
    for (mri::Index celli = 0; celli < mri::sizeOf(offResonance.values);
         ++celli)
    {
        offResonance.values[celli] += hertzPerPpm * shift[celli];
    }
}

//- Copies that decomposePar has left behind mean nothing to a serial run
bool hasInput(const caseFields& fields, const word& name)
{
    const bool whole = fields.source().hasWhole(inputTime, name);
    const bool found =
        whole || (Pstream::parRun() && fields.found(inputTime, name));
    if (found)
    {
        Info << "Reading " << (whole ? "" : "processor*/") << inputTime << '/'
             << name << endl;
    }
    return found;
}

mri::Property readField(const caseFields& fields, const propertyRule& rule)
{
    const scalarField values =
        fields.read<scalar>(inputTime, rule.name, fieldKind::property).cells;
    forAll(values, celli)
    {
        if (!rule.range.holds(values[celli]))
        {
            throw mri::Error(
                "", fields.source().root() / inputTime / rule.name, ": cell ",
                celli, " holds ", values[celli], ", but each value must be ",
                rule.range.description());
        }
    }
    if (gMin(values) > rule.usualMost)
    {
        warnUser(mri::text(
            "the field ", rule.name, " is above ", rule.usualMost,
            " everywhere, and its unit is ", rule.unit, ". Is that meant?"));
    }
    return {0, {values.begin(), values.end()}};
}

scalar readValue(const checkedDict& dict, const propertyRule& rule)
{
    const scalar value = dict.found(rule.name) || !rule.fallback
                             ? dict.number(rule.name, rule.range)
                             : *rule.fallback;
    dict.doubt(rule.name, value, rule.usualMost, rule.unit);
    return value;
}

mri::Property readProperty(
    const checkedDict& dict, const caseFields& fields, const polyMesh& mesh,
    const propertyRule& rule)
{
    const bool hasField = hasInput(fields, rule.name);
    mri::Property property{
        hasField && !dict.found(rule.name) ? 0 : readValue(dict, rule), {}};

    const checkedDict zones = dict.optionalSub("zones");
    for (const entry& item : zones.dict())
    {
        const checkedDict zone = zones.sub(item.keyword()).allow(spinKeys);
        const label zonei = mesh.cellZones().findZoneID(item.keyword());
        if (zonei < 0)
        {
            zones.fail(
                item.keyword(), "is no cell zone of the mesh, which has: "
                                    + joined(mesh.cellZones().names()));
        }
        if (zone.found(rule.name))
        {
            const scalar value = readValue(zone, rule);
            property.values.resize(mesh.nCells(), property.uniform);
            for (const label celli : mesh.cellZones()[zonei])
            {
                property.values[celli] = value;
            }
        }
    }
    if (hasField)
    {
        return readField(fields, rule);
    }
    return property;
}

void readMagnetization(
    mri::Spins& spins, const caseFields& fields, const polyMesh& mesh)
{
    const auto M = std::make_shared<rawField<vector>>(
        fields.read<vector>(inputTime, "M", fieldKind::carried));
    std::transform(
        M->cells.begin(), M->cells.end(), std::back_inserter(spins.initial),
        toVec3);
    spins.inflow = [M, &mesh](mri::Index facei)
    {
        return toVec3(
            M->faces[facei] == M->noValue() ? M->cells[mesh.faceOwner()[facei]]
                                            : M->faces[facei]);
    };
}

} // namespace

mri::Spins readSpins(const mriSettings& settings, const meshView& view)
{
    const polyMesh& mesh = view.foamMesh();
    const checkedDict dict =
        settings.properties().sub("spins").allow(spinKeysWith({"zones"}));
    const caseFields fields(settings.caseDir, mesh);

    mri::Spins spins;
    spins.M0 = readProperty(dict, fields, mesh, M0Rule);
    spins.T1 = readProperty(dict, fields, mesh, T1Rule);
    spins.T2 = readProperty(dict, fields, mesh, T2Rule);
    spins.offResonance = readProperty(dict, fields, mesh, offResonanceRule);
    addShift(
        spins.offResonance, readProperty(dict, fields, mesh, shiftRule),
        settings.fieldStrength);
    spins.transmit = readProperty(
        settings.properties().optionalSub("scanner"), fields, mesh, B1Rule);
    if (hasInput(fields, "M"))
    {
        readMagnetization(spins, fields, mesh);
    }
    return spins;
}

mri::Spins readTissueSpins(const mriSettings& settings)
{
    const checkedDict dict = settings.properties().sub("tissue").allow(
        spinKeysWith({"size", "cellSize"}));
    mri::Spins spins;
    spins.M0.uniform = readValue(dict, M0Rule);
    spins.T1.uniform = readValue(dict, T1Rule);
    spins.T2.uniform = readValue(dict, T2Rule);
    spins.offResonance.uniform = readValue(dict, offResonanceRule);
    addShift(
        spins.offResonance, {readValue(dict, shiftRule), {}},
        settings.fieldStrength);
    return spins;
}

} // namespace Foam
