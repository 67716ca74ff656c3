// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_TissueMaps_H
#define blochFoam_TissueMaps_H

#include "smallScan.H"

#include <cstring>

namespace support
{

//- A NIfTI-1 file of floats, from the published layout
struct MapFile
{
    std::array<short, 4> size{24, 20, 16, 1};

    //- The sform's rows [mm]. By default the voxels are of 2 mm about the
    //  origin, and the first axis runs backwards.
    std::array<std::array<float, 4>, 3> affine{
        {{-2, 0, 0, 23}, {0, 2, 0, -19}, {0, 0, 2, -15}}};
    bool hasAffine = true;
    std::string extension{};

    //- Gives the value from a voxel's centre [mm] and the volume's number
    std::string
    bytes(const std::function<double(const Triple&, int)>& valueAt) const
    {
        const std::size_t extended =
            extension.empty() ? 0 : (extension.size() + 8 + 15) / 16 * 16;
        std::string file(352 + extended, '\0');
        const auto put = [&](std::size_t offset, const auto& value)
        { std::memcpy(&file[offset], &value, sizeof(value)); };
        put(0, 348);
        put(40, std::array<short, 8>{
                    4, size[0], size[1], size[2], size[3], 1, 1, 1});
        put(70, std::array<short, 2>{16, 32});
        put(76, std::array<float, 5>{1, 2, 2, 2, 1});
        put(108, static_cast<float>(file.size()));
        put(254, static_cast<short>(hasAffine ? 2 : 0));
        put(280, affine);
        put(344, std::array{'n', '+', '1'});
        if (extended > 0)
        {
            file[348] = 1;
            put(352, static_cast<int>(extended));
            file.replace(360, extension.size(), extension);
        }
        for (int n = 0; n < size[0] * size[1] * size[2] * size[3]; ++n)
        {
            const std::array indices{
                n % size[0], n / size[0] % size[1],
                n / size[0] / size[1] % size[2], 1};
            Triple place{};
            for (int term = 0; term < 12; ++term)
            {
                place[term / 4] +=
                    1.0 * affine[term / 4][term % 4] * indices[term % 4];
            }
            file.resize(file.size() + 4);
            put(file.size() - 4, static_cast<float>(valueAt(
                                     place, n / size[0] / size[1] / size[2])));
        }
        return file;
    }
};

//- Tissue around a vessel of 4 x 4 x 24 mm, whose blood gives no signal
class TissueMaps : public SmallScan
{
protected:
    void SetUp() override { makeMesh(mri, {{4e-3, 4e-3, 24e-3}, {2, 2, 12}}); }

    //- The entries are those of `tissue`, and any further ones of mriProperties
    void prepare(
        const std::string& sequence, const std::string& tissue,
        const std::string& more = "") const
    {
        mri.writeFoam(sequenceDict, sequence);
        mri.writeFoam(
            properties,
            cat("spins { T1 1; T2 0.1; M0 0; } flow { type none; } tissue { ",
                tissue, " }\n", more));
    }

    Signal scan(
        const std::string& sequence, const std::string& tissue,
        const std::string& more = "") const
    {
        prepare(sequence, tissue, more);
        mri.run("blochFoam");
        return mri.signal();
    }
};

} // namespace support

#endif
