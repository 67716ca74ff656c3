// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "TableGrid.H"

#include <pugixml.hpp>

#include <filesystem>
#include <iterator>
#include <map>
#include <optional>
#include <regex>
#include <set>

namespace mri
{
namespace
{

struct CellKind
{
    const char* name;

    //- In a mixed topology
    int code;

    int vtkType;

    //- Zero if a mixed topology gives it for each cell
    std::size_t nPoints;
};

constexpr CellKind cellKinds[] = {
    {"polyline", 2, VTK_LINE, 0},
    {"polygon", 3, VTK_POLYGON, 0},
    {"triangle", 4, VTK_TRIANGLE, 3},
    {"quadrilateral", 5, VTK_QUAD, 4},
    {"tetrahedron", 6, VTK_TETRA, 4},
    {"pyramid", 7, VTK_PYRAMID, 5},
    {"wedge", 8, VTK_WEDGE, 6},
    {"hexahedron", 9, VTK_HEXAHEDRON, 8},
    {"quadrilateral_9", 35, VTK_BIQUADRATIC_QUAD, 9},
    {"triangle_6", 36, VTK_QUADRATIC_TRIANGLE, 6},
    {"quadrilateral_8", 37, VTK_QUADRATIC_QUAD, 8},
    {"tetrahedron_10", 38, VTK_QUADRATIC_TETRA, 10},
    {"wedge_15", 40, VTK_QUADRATIC_WEDGE, 15},
    {"hexahedron_20", 48, VTK_QUADRATIC_HEXAHEDRON, 20},
    {"hexahedron_27", 50, VTK_TRIQUADRATIC_HEXAHEDRON, 27}};

//- In small letters; older files call each kind of type "Type"
std::string typeOf(const pugi::xml_node& node, const char* attribute)
{
    std::string type =
        node.attribute(attribute).as_string(node.attribute("Type").value());
    std::transform(type.begin(), type.end(), type.begin(), ::tolower);
    return type;
}

class XdmfFile
{
    const std::string path_;
    pugi::xml_document document_;

    //- The last mesh that was read, and its topology and geometry
    mutable std::optional<TableGrid> mesh_;
    mutable std::array<pugi::xml_node, 2> meshNodes_;

    NumberTable table(const pugi::xml_node& item) const;

    //- A grid's own element of a kind, or the one that it borrows
    pugi::xml_node element(const pugi::xml_node& grid, const char* kind) const;

    TableGrid readMesh(
        const pugi::xml_node& topology, const pugi::xml_node& geometry) const;
    void addAttribute(TableGrid& grid, const pugi::xml_node& attribute) const;

public:
    //- Those with attributes, by their time. Each function may have its own.
    std::map<double, std::vector<pugi::xml_node>> grids;

    explicit XdmfFile(std::string path);

    ResultPart read(const std::vector<pugi::xml_node>& ofTime) const;
};

XdmfFile::XdmfFile(std::string path) : path_(std::move(path))
{
    if (const pugi::xml_parse_result parsed =
            document_.load_file(path_.c_str());
        !parsed)
    {
        throw Error(
            "", path_,
            " is no valid XML, or is cut short: ", parsed.description());
    }
    for (const pugi::xpath_node& item :
         document_.select_nodes("//Grid[Attribute]"))
    {
        const pugi::xml_node grid = item.node();
        const pugi::xml_node time =
            grid.select_node("ancestor-or-self::Grid[Time][1]/Time").node();
        const auto place = static_cast<std::size_t>(
            pugi::xpath_query("count(preceding-sibling::Grid)")
                .evaluate_number(grid));
        const std::vector<double> list =
            time.child("DataItem") ? table(time.child("DataItem")).values
                                   : std::vector<double>();
        grids
            [typeOf(time, "TimeType") == "hyperslab" && list.size() == 3
                 ? list[0] + static_cast<double>(place) * list[1]
             : place < list.size() ? list[place]
                                   : time.attribute("Value").as_double()]
                .push_back(grid);
    }
}

NumberTable XdmfFile::table(const pugi::xml_node& item) const
{
    const std::string contents = item.child_value();
    const std::string format = item.attribute("Format").as_string("XML");
    std::smatch place;
    if (format == "HDF" && contents.size() < 4096
        && std::regex_match(
            contents, place, std::regex(R"(\s*(\S.*):(.*\S)\s*)")))
    {
        return Hdf5Reader(
                   std::filesystem::path(path_).parent_path() / place.str(1))
            .table(place[2]);
    }
    std::istringstream numbers(contents);
    NumberTable table{{std::istream_iterator<double>(numbers), {}}};
    const std::size_t nRows = item.attribute("Dimensions").as_ullong();
    if (format != "XML" || nRows == 0 || table.values.empty()
        || table.values.size() % nRows != 0)
    {
        throw Error(
            "a DataItem of ", item.parent().name(), " in ", path_,
            " must be of the format HDF, as 'file.h5:/path', or XML with as "
            "many numbers as its dimensions say");
    }
    table.nColumns = table.values.size() / nRows;
    return table;
}

pugi::xml_node
XdmfFile::element(const pugi::xml_node& grid, const char* kind) const
{
    // An xi:include as a rule points at the first grid of the series, or at one
    // before the series
    for (const std::string& path :
         {text(kind), text("../Grid[1]/", kind), text("//Domain/Grid/", kind),
          text("//", kind)})
    {
        if (const pugi::xml_node found = grid.select_node(path.c_str()).node())
        {
            return found;
        }
    }
    throw Error("", path_, " has no ", kind);
}

TableGrid XdmfFile::readMesh(
    const pugi::xml_node& topology, const pugi::xml_node& geometry) const
{
    NumberTable points = table(geometry.child("DataItem"));
    const std::string layout = typeOf(geometry, "GeometryType");
    if (!layout.empty() && layout != "xyz" && layout != "xy")
    {
        throw Error(
            "the GeometryType of ", path_, " is ", layout,
            "; allowed are XYZ and XY");
    }
    points.nColumns = layout == "xy" ? 2 : 3;
    TableGrid mesh(path_, points);

    const std::string type = typeOf(topology, "TopologyType");
    const NumberTable cells = table(topology.child("DataItem"));
    const bool isMixed = type == "mixed";
    for (std::size_t next = 0; next < cells.values.size();)
    {
        const double code = isMixed ? cells.values[next++] : 0;
        const auto* const kind = std::find_if(
            std::begin(cellKinds), std::end(cellKinds),
            [&](const CellKind& known)
            { return known.code == code || known.name == type; });
        if (kind == std::end(cellKinds))
        {
            throw Error(
                "", path_, " has cells of the type ",
                isMixed ? text(code) : type,
                ", which is not read. Save it as VTU, as ParaView can");
        }
        const std::size_t nPoints =
            kind->nPoints > 0 ? kind->nPoints
            : isMixed && next < cells.values.size()
                ? static_cast<std::size_t>(std::abs(cells.values[next++]))
                : cells.nColumns;
        next = mesh.addCell(kind->vtkType, cells, next, nPoints);
    }
    return mesh;
}

void XdmfFile::addAttribute(
    TableGrid& grid, const pugi::xml_node& attribute) const
{
    // One version of DOLFINx ends each name with its time
    static const std::regex withTime(R"(^(.+)_\d+[._]\d[\de+-]*$)");
    const std::string name =
        std::regex_replace(attribute.attribute("Name").value(), withTime, "$1");
    std::vector<NumberTable> items;
    for (const pugi::xml_node& item : attribute.children("DataItem"))
    {
        items.push_back(table(item));
    }
    const std::string centre = attribute.attribute("Center").as_string("Node");
    if (centre == "Other" && items.size() == 4)
    {
        grid.addFunction(name, items[1], items[0], items[3]);
    }
    else if ((centre == "Node" || centre == "Cell") && items.size() == 1)
    {
        grid.addArray(name, items[0], centre == "Node");
    }
}

ResultPart XdmfFile::read(const std::vector<pugi::xml_node>& ofTime) const
{
    const std::array nodes{
        element(ofTime.front(), "Topology"),
        element(ofTime.front(), "Geometry")};
    if (nodes != meshNodes_)
    {
        mesh_ = readMesh(nodes[0], nodes[1]);
        meshNodes_ = nodes;
    }
    TableGrid grid = mesh_->bare();
    std::set<std::string> names;
    for (const pugi::xml_node& node : ofTime)
    {
        for (const pugi::xml_node& attribute : node.children("Attribute"))
        {
            if (!names.insert(attribute.attribute("Name").value()).second)
            {
                throw Error(
                    "", path_, " has the attribute ",
                    attribute.attribute("Name").value(),
                    " twice for one time. Each time must be one grid, with its "
                    "Time");
            }
            addAttribute(grid, attribute);
        }
    }
    return grid.part();
}

} // namespace

SolverResult openXdmf(const std::string& path)
{
    const auto file = std::make_shared<XdmfFile>(path);
    SolverResult result{{}};
    for (const auto& [time, grids] : file->grids)
    {
        // A pressure may have been stored more often than the velocity
        const auto hasVector = [](const pugi::xml_node& grid)
        {
            return !grid.select_node("Attribute[not(@AttributeType='Scalar')]")
                        .node()
                        .empty();
        };
        if (std::any_of(grids.begin(), grids.end(), hasVector))
        {
            result.times.push_back(time);
        }
    }
    result.read = [file, times = result.times](std::size_t n)
    { return std::vector{file->read(file->grids.at(times[n]))}; };
    return result;
}

} // namespace mri
