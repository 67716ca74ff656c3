// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Anatomy_H
#define mri_Anatomy_H

#include "Vec3.H"

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace mri
{

inline constexpr std::array<Vec3, 8> cornersOfUnitCube{
    {{0, 0, 0},
     {1, 0, 0},
     {0, 1, 0},
     {1, 1, 0},
     {0, 0, 1},
     {1, 0, 1},
     {0, 1, 1},
     {1, 1, 1}}};

//- Numbers in the voxels of a file, each of which is a uniform box
struct VoxelMap
{
    std::array<Index, 3> size{};

    //- On the scan's axes: the centre of the first voxel, and in the rows the
    //  steps to the next ones, which are at right angles [m]
    Vec3 first;
    Tensor3 steps;

    //- The first axis runs fastest
    std::vector<float> values;

    //- Null outside the map
    const float* find(const Vec3& place) const;

    //- Outside the map, the value of the nearest voxel
    float nearest(const Vec3& place) const;

    //- Linear between the centres of the voxels, and constant beyond them
    double interpolated(const Vec3& place) const;

    Vec3 centreOf(std::size_t voxel) const;

    //- Of the box that holds all voxels above zero; none if there are none
    std::vector<Vec3> cornersOfContents() const;

private:
    Vec3 inVoxels(const Vec3& place) const;
    std::size_t indexNearest(const Vec3& indices) const;
};

//- What decides how still spins answer a sequence
struct TissueValues
{
    //- [1/s]
    double R1 = 0;
    double R2 = 0;
    double R2prime = 0;

    //- [m^2/s]
    double diffusivity = 0;

    //- [Hz]
    double offResonance = 0;

    //- Factor on the RF field
    double transmit = 1;
};

//- One kind of tissue
struct TissueType
{
    double M0 = 1;
    TissueValues values;

    //- Without labels, the share of M0 in each voxel
    std::optional<VoxelMap> density{};

    //- Maps that take the place of some of the values, in the voxels of the
    //  density
    std::vector<std::pair<double TissueValues::*, VoxelMap>> maps{};
};

//- Still tissue, given by maps. The fluid has yet to be cut out of it.
struct Anatomy
{
    std::vector<TissueType> types;

    //- Each voxel's type, counted from one; zero is none. Without this, the
    //  types overlap by their densities.
    std::optional<VoxelMap> labels;

    //- Added to the off-resonance of all types [Hz], and multiplied with their
    //  factor on the RF field
    std::optional<VoxelMap> offResonance;
    std::optional<VoxelMap> transmit;

    //- That factor where it has no map
    double uniformTransmit = 1;

    //- Some of one type. Spins with the same `source` have the same values, but
    //  for the maps of all types.
    struct Part
    {
        Index type;
        const float* source;
        double M0;

        bool operator==(const Part& other) const
        {
            return type == other.type && source == other.source
                   && M0 == other.M0;
        }
    };

    //- Set a list to what is at a place
    void findParts(const Vec3& place, std::vector<Part>& parts) const;

    TissueValues valuesAt(Index type, const Vec3& place) const;

    //- Of boxes that hold all the tissue
    std::vector<Vec3> corners() const;

    //- No tissue is further off resonance [Hz]
    double largestOffResonance() const;
};

} // namespace mri

#endif
