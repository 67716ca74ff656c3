// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "RawData.H"
#include "cfl.H"
#include "files.H"

#include <cstring>
#include <fstream>
#include <set>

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

void CflArray::writeValues(std::ostream& out) const
{
    out.write(
        reinterpret_cast<const char*>(values.data()),
        static_cast<std::streamsize>(values.size() * sizeof(values[0])));
}

static void
writeSizes(const std::string& name, const std::vector<std::size_t>& sizes)
{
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

void CflArray::write(
    const std::string& name, const std::vector<std::size_t>& sizes) const
{
    writeAtomically(
        name + ".cfl", [this](std::ostream& out) { writeValues(out); });
    writeSizes(name, sizes);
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

//- The images in the order of BART's dimensions, and how many there are of
//  echoes (5), frames (10) and slices (13); all as frames if they fill no such
//  array
static std::array<std::size_t, 3>
arrange(std::vector<const ImageData*>& images, bool separatesSlices)
{
    std::set<int> echoes;
    std::set<std::pair<int, int>> frames;
    std::set<int> slices;
    for (const ImageData* image : images)
    {
        echoes.insert(image->contrast);
        frames.emplace(image->repetition, image->cardiacPhase);
        slices.insert(image->slice);
    }
    if (!separatesSlices
        || echoes.size() * frames.size() * slices.size() != images.size())
    {
        return {1, images.size(), 1};
    }
    const auto keyOf = [](const ImageData* image)
    {
        return std::array{
            image->slice, image->repetition, image->cardiacPhase,
            image->contrast};
    };
    std::sort(
        images.begin(), images.end(),
        [&](const ImageData* a, const ImageData* b)
        { return keyOf(a) < keyOf(b); });
    return {echoes.size(), frames.size(), slices.size()};
}

void writeBart(
    const std::string& folder, const std::vector<ImageData>& images,
    const ScanLayout& layout, bool separatesSlices)
{
    if (images.empty())
    {
        return;
    }
    const KSpace& first = images.front().sets.front();
    const std::size_t nPoints = first.coils.front().size();
    const auto fits = [&](const KSpace& set)
    { return set.coils.front().size() == nPoints; };
    std::vector<const ImageData*> alike;
    for (auto image = images.begin();
         image != images.end()
         && std::all_of(image->sets.begin(), image->sets.end(), fits);
         ++image)
    {
        alike.push_back(&*image);
    }

    // Sets are BART's dimension 6, so echoes run faster than they
    const std::array<std::size_t, 3> counts = arrange(alike, separatesSlices);
    const std::size_t nSets = images.front().sets.size();
    std::vector<const KSpace*> sets;
    for (std::size_t n = 0; n < alike.size() * nSets; ++n)
    {
        sets.push_back(
            &alike[n / (counts[0] * nSets) * counts[0] + n % counts[0]]
                 ->sets[n / counts[0] % nSets]);
    }
    const auto sizes =
        [&](std::size_t a, std::size_t b, std::size_t c, std::size_t nCoils)
    {
        std::vector<std::size_t> all{a,         b,     c, nCoils,   1,
                                     counts[0], nSets, 1, 1,        1,
                                     counts[1], 1,     1, counts[2]};
        all.resize(separatesSlices ? 14 : 11);
        return all;
    };

    CflArray trajectory;
    writeAtomically(
        folder + "/kspace.cfl",
        [&](std::ostream& out)
        {
            for (const KSpace* set : sets)
            {
                trajectory.append(set->trajectory);
                for (const std::vector<Complex>& coil : set->coils)
                {
                    CflArray samples;
                    samples.append(coil);
                    samples.writeValues(out);
                }
            }
        });
    if (layout.kSpace.cartesian)
    {
        writeSizes(
            folder + "/kspace",
            sizes(
                layout.kSpace.size[0], layout.kSpace.size[1],
                layout.kSpace.size[2], first.coils.size()));
        return;
    }
    const std::size_t nShots = nPoints % first.nReadouts ? 1 : first.nReadouts;
    writeSizes(
        folder + "/kspace",
        sizes(1, nPoints / nShots, nShots, first.coils.size()));
    trajectory.write(
        folder + "/trajectory", sizes(3, nPoints / nShots, nShots, 1));
}

} // namespace mri
