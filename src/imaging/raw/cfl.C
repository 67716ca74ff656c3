// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "RawData.H"
#include "cfl.H"
#include "files.H"

#include <cstring>
#include <fstream>

namespace mri
{

void CflArray::append(const std::vector<Vec3>& trajectory)
{
    for (const Vec3& k : trajectory)
    {
        values.insert(
            values.end(), {static_cast<float>(k.x), static_cast<float>(k.y),
                           static_cast<float>(k.z)});
    }
}

void CflArray::write(
    const std::string& name, const std::vector<std::size_t>& sizes) const
{
    writeAtomically(
        name + ".cfl",
        [this](std::ostream& out)
        {
            out.write(
                reinterpret_cast<const char*>(values.data()),
                static_cast<std::streamsize>(
                    values.size() * sizeof(values[0])));
        });
    writeAtomically(
        name + ".hdr",
        [&](std::ostream& out)
        {
            out << "# Dimensions\n";
            for (const std::size_t size : sizes)
            {
                out << size << ' ';
            }
            out << '\n';
        });
}

CflArray CflArray::read(const std::string& name, std::size_t count)
{
    CflArray array;
    array.values.resize(count);
    if (!std::ifstream(name + ".cfl", std::ios::binary)
             .read(
                 reinterpret_cast<char*>(array.values.data()),
                 static_cast<std::streamsize>(count * sizeof(array.values[0]))))
    {
        throw Error("cannot read ", count, " values from ", name, ".cfl");
    }
    for (std::size_t i = 0; i < count; ++i)
    {
        // By the exponent's bits, since OpenFOAM traps any use of a signalling
        // NaN
        constexpr std::uint32_t exponent = 0x7F800000;
        std::uint32_t parts[2];
        std::memcpy(parts, &array.values[i], sizeof(parts));
        if ((parts[0] & exponent) == exponent
            || (parts[1] & exponent) == exponent)
        {
            throw Error(
                "value ", i, " of ", name, ".cfl is not a finite number");
        }
    }
    return array;
}

void writeBart(
    const std::string& folder, const std::vector<ImageData>& images,
    const ScanLayout& layout)
{
    if (images.empty())
    {
        return;
    }
    const KSpace& first = images.front().sets.front();
    const std::size_t nPoints = first.coils.front().size();
    const auto fits = [&](const KSpace& set)
    { return set.coils.front().size() == nPoints; };

    CflArray samples;
    CflArray trajectory;
    std::size_t nImages = 0;
    for (const ImageData& image : images)
    {
        if (!std::all_of(image.sets.begin(), image.sets.end(), fits))
        {
            break;
        }
        ++nImages;
        for (const KSpace& set : image.sets)
        {
            trajectory.append(set.trajectory);
            for (const std::vector<Complex>& coil : set.coils)
            {
                samples.append(coil);
            }
        }
    }

    // Sets are BART's dimension 6, and images its dimension 10
    const std::size_t nSets = images.front().sets.size();
    const auto sizes =
        [&](std::size_t a, std::size_t b, std::size_t c, std::size_t nCoils)
    {
        return std::vector<std::size_t>{a,     b, c, nCoils, 1,      1,
                                        nSets, 1, 1, 1,      nImages};
    };
    if (layout.kSpace.cartesian)
    {
        samples.write(
            folder + "/kspace",
            sizes(
                layout.kSpace.size[0], layout.kSpace.size[1],
                layout.kSpace.size[2], first.coils.size()));
        return;
    }
    const std::size_t nShots = nPoints % first.nReadouts ? 1 : first.nReadouts;
    samples.write(
        folder + "/kspace",
        sizes(1, nPoints / nShots, nShots, first.coils.size()));
    trajectory.write(
        folder + "/trajectory", sizes(3, nPoints / nShots, nShots, 1));
}

} // namespace mri
