// SPDX-License-Identifier: GPL-3.0-or-later

#include "trainingPairs.H"

#include "Error.H"
#include "FineTruth.H"
#include "VoxelOrder.H"
#include "files.H"
#include "hdf5File.H"

namespace mri
{
namespace
{

const std::array<std::string, 3> componentNames{"u", "v", "w"};

//- With the shape (frames, read, phase, slice)
Hdf5Dataset volumesOf(
    const std::string& name, const ImageGrid& grid,
    const std::vector<float>& values)
{
    std::vector<std::size_t> shape{values.size() / grid.nVoxels()};
    shape.insert(shape.end(), grid.size.begin(), grid.size.end());
    return {name, shape, VoxelOrder{{2, 1, 0}}.valuesOf(grid, values)};
}

//- For each frame [mm]
Hdf5Dataset spacingOf(const ImageGrid& grid, std::size_t nFrames)
{
    Hdf5Dataset spacing{"dx", {nFrames, 3}, {}};
    for (std::size_t n = 0; n < 3 * nFrames; ++n)
    {
        spacing.values.push_back(static_cast<float>(1e3 * grid.spacing[n % 3]));
    }
    return spacing;
}

//- The network was trained on magnitudes of about 150 in the fluid, out of 4095
double magnitudeScale(const ImageSeries& series, const VoxelAverage& average)
{
    double sum = 1e-300;
    double count = 0;
    for (const Image& image : series.images)
    {
        for (std::size_t voxel = 0; voxel < image.magnitude.size(); ++voxel)
        {
            sum += average.inVessel(voxel) ? image.magnitude[voxel] : 0;
            count += average.inVessel(voxel) ? 1 : 0;
        }
    }
    return std::min(150 * count / sum, 4095 / series.brightest());
}

std::vector<Hdf5Dataset>
lowResolution(const ImageSeries& series, const VoxelAverage& average)
{
    const ImageGrid& grid = series.grid;
    const std::size_t nFrames = series.frames.size();
    const double scale = magnitudeScale(series, average);
    const std::vector<float> magnitude =
        series.values([scale](const Image& image, std::size_t voxel)
                      { return scale * image.magnitude[voxel]; });
    std::vector<Hdf5Dataset> all{
        spacingOf(grid, nFrames),
        volumesOf(
            "mask", grid, {average.fraction.begin(), average.fraction.end()})};
    for (int axis = 0; axis < 3; ++axis)
    {
        const std::string& name = componentNames[axis];
        const Vec3 direction = grid.direction(axis);
        const auto nearest = std::max_element(
            series.encoding.components.begin(),
            series.encoding.components.end(),
            [&](const auto& a, const auto& b)
            {
                return std::abs(dot(a.direction, direction))
                       < std::abs(dot(b.direction, direction));
            });
        all.push_back(volumesOf(
            name, grid,
            series.values([&](const Image& image, std::size_t voxel)
                          { return dot(image.velocity[voxel], direction); })));
        all.push_back(volumesOf("mag_" + name, grid, magnitude));
        all.push_back(
            {"venc_" + name,
             {nFrames},
             std::vector<float>(nFrames, static_cast<float>(nearest->venc))});
    }
    return all;
}

//- Training reads only the first frame of the mask, so a mesh at rest has one
std::vector<Hdf5Dataset> highResolution(FineTruth fine, bool meshMoves)
{
    const std::size_t nVoxels = fine.grid.nVoxels();
    const std::size_t nFrames = fine.mask.size() / nVoxels;
    fine.mask.resize(meshMoves ? fine.mask.size() : nVoxels);
    std::vector<Hdf5Dataset> all{
        spacingOf(fine.grid, nFrames), volumesOf("mask", fine.grid, fine.mask)};
    for (int axis = 0; axis < 3; ++axis)
    {
        const std::vector<float> values = std::move(fine.velocity[axis]);
        std::vector<float> peaks(nFrames);
        for (std::size_t n = 0; n < values.size(); ++n)
        {
            peaks[n / nVoxels] =
                std::max(peaks[n / nVoxels], std::abs(values[n]));
        }
        all.push_back(volumesOf(componentNames[axis], fine.grid, values));
        all.push_back({componentNames[axis] + "_max", {nFrames}, peaks});
    }
    return all;
}

//- Cubes that overlap by half, if a twentieth of them is fluid. Each line
//  starts with `files`.
std::string patchesOf(
    const ImageSeries& series, const VoxelAverage& average,
    const std::string& files)
{
    constexpr Index side = 16;
    const ImageGrid& grid = series.grid;
    ImageGrid cubes;
    ImageGrid cube;
    for (int axis = 0; axis < 3; ++axis)
    {
        cubes.size[axis] =
            grid.size[axis] < side ? 0 : (grid.size[axis] - 1) / (side / 2);
        cube.size[axis] = side;
    }
    std::string lines;
    for (std::size_t n = 0; n < cubes.nVoxels(); ++n)
    {
        std::array<Index, 3> start = cubes.indicesOf(n);
        for (int axis = 0; axis < 3; ++axis)
        {
            start[axis] =
                std::min(start[axis] * side / 2, grid.size[axis] - side);
        }
        double coverage = 0;
        for (std::size_t voxel = 0; voxel < cube.nVoxels(); ++voxel)
        {
            const auto [i, j, k] = cube.indicesOf(voxel);
            coverage += average.fraction[grid.index(
                            start[0] + i, start[1] + j, start[2] + k)]
                        / (side * side * side);
        }
        for (std::size_t frame = 0;
             coverage >= 0.05 && frame < series.frames.size(); ++frame)
        {
            lines += text(
                files, ',', frame, ',', start[0], ',', start[1], ',', start[2],
                ",0,0,0,", coverage, '\n');
        }
    }
    return lines;
}

} // namespace

void writeTrainingPair(
    const std::string& folder, const std::string& suffix,
    const ImageSeries& series, SeriesTruth& truth, int refinement)
{
    const std::string low = "lowResolution" + suffix + ".h5";
    const std::string high = "highResolution" + suffix + ".h5";
    writeHdf5(folder + low, lowResolution(series, truth.averageOf(0)));
    writeHdf5(
        folder + high,
        highResolution(
            {series, truth, refinement, FineTruth::Alignment::firstCentre},
            bool(truth.whole.meshAt)));
    writeAtomically(
        folder + "patches" + suffix + ".csv",
        [&](std::ostream& out)
        {
            out << "source,target,index,start_x,start_y,start_z,rotate,"
                   "rotation_plane,rotation_degree_idx,coverage\n"
                << patchesOf(series, truth.averageOf(0), low + ',' + high);
        });
}

} // namespace mri
