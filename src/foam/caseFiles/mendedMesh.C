// SPDX-License-Identifier: GPL-3.0-or-later

#include "mendedMesh.H"

#include "Error.H"
#include "foamFile.H"

#include "PtrList.H"
#include "StringStream.H"
#include "boolList.H"
#include "primitiveEntry.H"

namespace Foam
{
namespace
{

std::string headerText(dictionary header)
{
    header.remove("version");
    OStringStream out;
    out << "FoamFile\n{\nversion 2.0;\n";
    header.write(out, false);
    out << "}\n";
    return out.str();
}

//- Returns whether it changed anything
bool mendZone(dictionary& zone, const word& type)
{
    const bool unflipped = type == "faceZone" && !zone.found("flipMap");
    if (unflipped)
    {
        // A compound token can be read only once
        const ITstream& faces = zone.lookup("faceLabels");
        const label nFaces = faces[0].isCompound()
                                 ? faces[0].compoundToken().size()
                                 : zone.get<labelList>("faceLabels").size();
        zone.set("flipMap", boolList(nFaces, false));
    }
    const bool untyped = !zone.found("type");
    zone.set("type", type);
    return unflipped || untyped;
}

//- What a patch samples is of no use to a scan, and may not be there
bool mendPatch(dictionary& patch)
{
    const word type = patch.get<word>("type");
    const bool mapped = type.rfind("mapped", 0) == 0;
    if (mapped)
    {
        patch.set(
            "type",
            word(type.find("Wall") == std::string::npos ? "patch" : "wall"));
    }
    return mapped;
}

} // namespace

std::optional<std::string> mendedMeshFile(const fileName& path)
{
    foamFile file(path);
    const word name = path.name();
    const bool zones = name.find("Zones") != std::string::npos;
    if (!zones && name != "boundary")
    {
        return file.plain()
                   ? std::nullopt
                   : std::optional(headerText(file.header()) + file.rest());
    }

    dictionary header(file.header());
    bool changed =
        !file.plain()
        || (zones && header.getOrDefault<word>("class", "") != "regIOobject");
    PtrList<entry> items(file.stream());
    for (entry& item : items)
    {
        changed |= zones
                       ? mendZone(item.dict(), name.substr(0, name.size() - 1))
                       : mendPatch(item.dict());
    }
    if (!changed)
    {
        return {};
    }
    header.set("class", word(zones ? "regIOobject" : "polyBoundaryMesh"));
    header.set("format", word("ascii"));
    OStringStream body;
    body.precision(17);
    body << items << nl;
    return headerText(header) + body.str();
}

} // namespace Foam
