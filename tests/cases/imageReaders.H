// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_imageReaders_H
#define blochFoam_imageReaders_H

// Readers of the image files that know only their published formats.

#include "Folder.H"

#include <algorithm>

namespace support
{

//- Values on a grid, first index fastest, and where the grid lies [m]
struct Volume
{
    std::array<int, 3> size{1, 1, 1};
    std::vector<double> values;

    //- Centre of the first voxel, and the step to the next on each axis
    Triple origin{};
    std::array<Triple, 3> steps{};

    double at(int i, int j, int k = 0) const
    {
        return values.at(i + size[0] * (j + size[1] * k));
    }

    //- In voxels, of the voxels between two shares of the largest value
    Triple centroid(double lowest, double highest) const;

    Triple position(const Triple& voxel) const;

    //- Of the voxel with a number
    Triple centreOf(std::size_t voxel) const;

    //- In the voxel whose centre is within a hundredth of a voxel of a place;
    //  throws if there is none
    double valueAt(const Triple& place) const;
};

//- One volume of floats or of scaled 16-bit integers
Volume readNifti(const Folder& folder, const std::string& file, int frame = 0);

Volume readVti(
    const Folder& folder, const std::string& file, const std::string& array);

//- Magnitudes of the first image
Volume readCfl(const Folder& folder, const std::string& name);

//- The grey picture in a magnitude PNG, with its bottom row first
Volume readPng(const Folder& folder, const std::string& file);

//- What ismrmrd_recon_cartesian_2d has added to a file, placed as the file's
//  header and first readout say
Volume readIsmrmrdImage(const Folder& folder, const std::string& file);

//- What an ISMRMRD file says of its readouts
struct RawHeads
{
    std::string xml;
    std::vector<std::uint64_t> flags;
    std::vector<unsigned> physiologyTicks;

    //- Flags count from 1
    long count(int flag) const
    {
        return std::count_if(
            flags.begin(), flags.end(),
            [flag](std::uint64_t bits) { return bits >> (flag - 1) & 1; });
    }
};

RawHeads readIsmrmrdHeads(const Folder& folder);

//- The line, set and whether it ends the measurement, for each readout
std::vector<std::array<int, 3>>
readIsmrmrdCounters(const Folder& folder, const std::string& file);

} // namespace support

#endif
