// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_imageFiles_H
#define mri_imageFiles_H

#include "ImageGrid.H"

#include <map>
#include <ostream>
#include <string>
#include <vector>

namespace mri
{

//- A named value, or vector, in each voxel
struct Map
{
    std::string name;
    std::vector<float> values;
    int nComponents = 1;
};

inline void
writeFloats(std::ostream& out, const float* values, std::size_t count)
{
    out.write(
        reinterpret_cast<const char*>(values),
        static_cast<std::streamsize>(count * sizeof(float)));
}

//- Frames follow each other in `values`, and then those of the next component.
//  The affine is in millimetres, in the coordinates that the grid is in. May
//  throw Unavailable.
void writeNifti(
    const std::string& path, const ImageGrid& grid,
    const std::vector<float>& values, double frameTime, double firstTime = 0,
    int nComponents = 1);

//- From the centre of the first voxel, and the step to the next on each axis
//  [m]. Throws, naming the source, unless the steps are at right angles.
ImageGrid gridFromSteps(
    const std::array<Index, 3>& size, const Vec3& first,
    const std::array<Vec3, 3>& steps, const std::string& source);

//- The voxels of a NIfTI file, and its number of frames. The axes may be
//  left-handed. May throw Unavailable.
std::pair<ImageGrid, Index> readNiftiGrid(const std::string& path);

//- One frame of a NIfTI file
struct NiftiVolume
{
    ImageGrid grid;
    Index nFrames = 1;

    //- With the file's scaling. What is not finite there is zero.
    std::vector<float> values{};

    //- The numbers of labels by their names, if the header has such a table
    std::map<std::string, Index> labels{};
};

//- May throw Unavailable
NiftiVolume readNiftiVolume(const std::string& path, Index frame = 0);

//- VTK image data, with one cell for each voxel, in units of `unit` metres
void writeVti(
    const std::string& path, const ImageGrid& grid,
    const std::vector<Map>& maps, double unit);

//- VTK polygons, each by its corners, with a value of each map
void writeVtp(
    const std::string& path, const std::vector<std::vector<Vec3>>& polygons,
    const std::vector<Map>& maps);

//- A ParaView collection of files in time
void writePvd(
    const std::string& path,
    const std::vector<std::pair<double, std::string>>& files);

//- A map as a picture shows it. NaN is left blank.
struct Panel
{
    std::string title;
    std::vector<float> values;

    //- Velocities run from -limit to limit, and magnitudes from zero
    double limit = 1;
    bool signedScale = false;
};

//- The middle slice of each panel, with read to the right and phase upwards.
//  May throw Unavailable.
void writePng(
    const std::string& path, const ImageGrid& grid,
    const std::vector<Panel>& panels, int nColumns);

} // namespace mri

#endif
