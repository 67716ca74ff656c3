// SPDX-License-Identifier: GPL-3.0-or-later

#include "Findings.H"
#include "Terms.H"
#include "blood.H"
#include "caseFields.H"
#include "readSpins.H"

#include "polyMesh.H"

#include <optional>

namespace Foam
{
namespace
{

const char* const inputTime = "0";

using mri::TermEntry;

const TermEntry M0Rule{"M0", "", 0, 1e30, 1e30, 1.0, &mri::Spins::M0};
const TermEntry shiftRule{"chemicalShift", "ppm", -1e4, 1e4, 50, 0.0};
const TermEntry B1Rule{"B1", "the nominal field", 0, 100, 5, 1.0};

//- The entries that are stored as they are read
std::vector<TermEntry> storedEntries()
{
    std::vector<TermEntry> entries = mri::termEntries();
    entries.insert(entries.begin(), M0Rule);
    return entries;
}

numberRange rangeOf(const TermEntry& rule)
{
    return {rule.least, rule.most};
}

checkedDict::keyList spinKeysWith(const checkedDict::keyList& others)
{
    checkedDict::keyList keys;
    for (const TermEntry& rule : storedEntries())
    {
        keys.emplace_back(rule.name);
    }
    keys.emplace_back(shiftRule.name);
    keys.insert(keys.end(), others.begin(), others.end());
    return keys;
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

mri::Property readField(const caseFields& fields, const TermEntry& rule)
{
    const scalarField values =
        fields.read<scalar>(inputTime, rule.name, fieldKind::property).cells;
    forAll(values, celli)
    {
        if (!rangeOf(rule).holds(values[celli]))
        {
            throw mri::Error(
                "", fields.source().root() / inputTime / rule.name, ": cell ",
                celli, " holds ", values[celli], ", but each value must be ",
                rangeOf(rule).description());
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

scalar readValue(const checkedDict& dict, const TermEntry& rule)
{
    const scalar value = dict.found(rule.name) || !rule.fallback
                             ? dict.number(rule.name, rangeOf(rule))
                             : *rule.fallback;
    if (dict.found(rule.name))
    {
        dict.doubt(rule.name, value, rule.usualMost, rule.unit);
    }
    return value;
}

mri::Property readProperty(
    const checkedDict& dict, const caseFields& fields, const polyMesh& mesh,
    const TermEntry& rule)
{
    const bool hasField = hasInput(fields, rule.name);
    mri::Property property{
        hasField && !dict.found(rule.name) ? 0 : readValue(dict, rule), {}};

    const checkedDict zones = dict.optionalSub("zones");
    for (const entry& item : zones.dict())
    {
        const checkedDict zone =
            zones.sub(item.keyword()).allow(spinKeysWith({}));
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
    mri::Spins& spins, const caseFields& fields, const polyMesh& mesh,
    const word& name)
{
    const auto M = std::make_shared<rawField<vector>>(
        fields.read<vector>(inputTime, name, fieldKind::carried));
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

//- For a user who has changed only the field strength that blochSetup wrote
void warnOfBloodAtOtherField(const mri::Spins& spins, scalar fieldStrength)
{
    const mri::Blood fitting = mri::bloodAt(fieldStrength);
    for (const mri::Blood& blood : mri::publishedBlood)
    {
        if (spins.T1.uniform == blood.T1 && spins.T2.uniform == blood.T2
            && mag(blood.T1 / fitting.T1 - 1) > 0.1)
        {
            warnUser(mri::text(
                "T1 and T2 are those of blood at ", blood.fieldStrength,
                " T, but scanner/fieldStrength is ", fieldStrength, ". At ",
                fitting.fieldStrength, " T they are about ",
                mri::figure(fitting.T1), " and ", mri::figure(fitting.T2),
                " s."));
        }
    }
}

} // namespace

mri::Spins readSpins(const mriSettings& settings, const meshView& view)
{
    const polyMesh& mesh = view.foamMesh();
    const checkedDict dict =
        settings.properties().sub("spins").allow(spinKeysWith({"zones"}));
    const caseFields fields(settings.caseDir, mesh);

    mri::Spins spins;
    for (const TermEntry& rule : storedEntries())
    {
        rule.in(spins) = readProperty(dict, fields, mesh, rule);
    }
    warnOfBloodAtOtherField(spins, settings.fieldStrength);
    addShift(
        spins.offResonance, readProperty(dict, fields, mesh, shiftRule),
        settings.fieldStrength);
    spins.transmit = readProperty(
        settings.properties().optionalSub("scanner"), fields, mesh, B1Rule);
    if (hasInput(fields, settings.names.field))
    {
        readMagnetization(spins, fields, mesh, settings.names.field);
    }
    return spins;
}

mri::Spins readUniformSpins(
    const checkedDict& dict, const checkedDict::keyList& otherKeys,
    scalar fieldStrength, const std::map<std::string, scalar>& defaults)
{
    dict.allow(spinKeysWith(otherKeys));
    const auto valueOf = [&](TermEntry rule)
    {
        rule.fallback =
            defaults.count(rule.name) ? defaults.at(rule.name) : rule.fallback;
        return readValue(dict, rule);
    };
    mri::Spins spins;
    for (const TermEntry& rule : storedEntries())
    {
        rule.in(spins).uniform = valueOf(rule);
    }
    addShift(spins.offResonance, {valueOf(shiftRule), {}}, fieldStrength);
    return spins;
}

mri::Spins readTissueSpins(const mriSettings& settings)
{
    return readUniformSpins(
        settings.properties().sub("tissue"),
        {"size", "cellSize", "maxStates", "labels", "phantom"},
        settings.fieldStrength);
}

} // namespace Foam
