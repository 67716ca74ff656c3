// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "TableGrid.H"

#include <filesystem>

namespace mri
{

static void addFunction(
    TableGrid& grid, const Hdf5Reader& file, const std::string& group,
    const char* name, std::size_t step, const NumberTable& indices)
{
    grid.addFunction(
        name, file.table(text(group, "/vector_", step)),
        file.table(group + "/cell_dofs"), file.table(group + "/cells"),
        indices);
}

SolverResult openVampy(const std::string& path)
{
    const std::filesystem::path folder =
        std::filesystem::path(path).parent_path();
    const Hdf5Reader velocity(path);
    if (!velocity.has("velocity") || !velocity.has("velocity/vector_0"))
    {
        throw Error(
            "", path,
            " is not the u.h5 of VaMPy. If it belongs to an XDMF file, give "
            "that; from Fluent, export EnSight Gold");
    }
    SolverResult result{{}, true};
    for (int n = 0; velocity.has(text("velocity/vector_", n)); ++n)
    {
        result.times.push_back(
            velocity.attribute(text("velocity/vector_", n), "timestamp"));
    }

    const Hdf5Reader meshFile(folder / "mesh.h5");
    const NumberTable topology = meshFile.table("mesh/topology");
    if (topology.nColumns != 3 && topology.nColumns != 4)
    {
        throw Error(
            "the cells of ", folder / "mesh.h5",
            " must be tetrahedra or triangles");
    }
    TableGrid mesh(path, meshFile.table("mesh/coordinates"));
    for (std::size_t next = 0; next < topology.values.size();)
    {
        next = mesh.addCell(
            topology.nColumns == 4 ? VTK_TETRA : VTK_TRIANGLE, topology, next,
            topology.nColumns);
    }
    const NumberTable indices = meshFile.has("mesh/cell_indices")
                                    ? meshFile.table("mesh/cell_indices")
                                    : NumberTable();
    const std::string pressure = folder / "p.h5";
    const bool hasPressure = std::filesystem::exists(pressure)
                             && Hdf5Reader(pressure).has(text(
                                 "pressure/vector_", result.times.size() - 1));
    result.read = [=](std::size_t step)
    {
        TableGrid grid = mesh.bare();
        addFunction(
            grid, Hdf5Reader(path), "velocity", "velocity", step, indices);
        if (hasPressure)
        {
            addFunction(
                grid, Hdf5Reader(pressure), "pressure", "p", step, indices);
        }
        return std::vector{grid.part()};
    };
    result.usualUnits = "VaMPy's results are usually in millimetres and m/s "
                        "(-scale 1e-3 -velocityScale 1).";
    return result;
}

} // namespace mri
