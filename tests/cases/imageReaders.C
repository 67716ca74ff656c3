// SPDX-License-Identifier: GPL-3.0-or-later

#include "imageReaders.H"

#include <ismrmrd/dataset.h>
#include <ismrmrd/xml.h>
#include <png.h>

#include <algorithm>
#include <cstring>
#include <iterator>

namespace support
{
namespace
{

template<class Type>
Type valueAt(const std::string& bytes, std::size_t offset)
{
    Type value{};
    std::memcpy(
        &value, &bytes.at(offset + sizeof(Type) - 1) + 1 - sizeof(Type),
        sizeof(Type));
    return value;
}

std::vector<double> numbersAfter(
    const std::string& contents, const std::string& mark, std::size_t from = 0)
{
    std::istringstream in(
        contents.substr(contents.find(mark, from) + mark.size()));
    return {std::istream_iterator<double>(in), {}};
}

} // namespace

Triple Volume::centroid(double lowest, double highest) const
{
    const double largest = *std::max_element(values.begin(), values.end());
    Triple sum{};
    double count = 0;
    for (int n = 0; n < size[0] * size[1] * size[2]; ++n)
    {
        if (values[n] >= lowest * largest && values[n] <= highest * largest)
        {
            const int voxel[] = {
                n % size[0], n / size[0] % size[1], n / (size[0] * size[1])};
            sum = {sum[0] + voxel[0], sum[1] + voxel[1], sum[2] + voxel[2]};
            ++count;
        }
    }
    return {sum[0] / count, sum[1] / count, sum[2] / count};
}

Triple Volume::position(const Triple& voxel) const
{
    Triple r = origin;
    for (int n = 0; n < 9; ++n)
    {
        r[n % 3] += voxel[n / 3] * steps[n / 3][n % 3];
    }
    return r;
}

Triple Volume::centreOf(std::size_t voxel) const
{
    const auto n = static_cast<int>(voxel);
    const int indices[] = {
        n % size[0], n / size[0] % size[1], n / (size[0] * size[1])};
    return position({1.0 * indices[0], 1.0 * indices[1], 1.0 * indices[2]});
}

double Volume::valueAt(const Triple& place) const
{
    int voxel[3];
    for (int axis = 0; axis < 3; ++axis)
    {
        double along = 0;
        double square = 0;
        for (int n = 0; n < 3; ++n)
        {
            along += (place[n] - origin[n]) * steps[axis][n];
            square += steps[axis][n] * steps[axis][n];
        }
        voxel[axis] = static_cast<int>(std::lround(along / square));
        if (std::abs(along / square - voxel[axis]) > 0.01 || voxel[axis] < 0
            || voxel[axis] >= size[axis])
        {
            throw std::runtime_error("no voxel is centred at " + vec(place));
        }
    }
    return at(voxel[0], voxel[1], voxel[2]);
}

Volume readNifti(const Folder& folder, const std::string& file, int frame)
{
    const std::string bytes = folder.read(file);
    Volume volume;
    for (std::size_t row = 0; row < 3; ++row)
    {
        volume.size[row] = valueAt<short>(bytes, 42 + 2 * row);
        for (std::size_t column = 0; column < 4; ++column)
        {
            (column < 3 ? volume.steps[column] : volume.origin)[row] =
                1e-3 * valueAt<float>(bytes, 280 + 16 * row + 4 * column);
        }
    }
    const auto start = static_cast<std::size_t>(valueAt<float>(bytes, 108));
    const int count = volume.size[0] * volume.size[1] * volume.size[2];
    const bool holdsFloats = valueAt<short>(bytes, 72) == 32;
    for (std::size_t n = std::size_t{1} * frame * count;
         volume.values.size() < std::size_t{1} * count; ++n)
    {
        volume.values.push_back(
            holdsFloats
                ? valueAt<float>(bytes, start + 4 * n)
                : static_cast<float>(valueAt<short>(bytes, start + 2 * n))
                          * valueAt<float>(bytes, 112)
                      + valueAt<float>(bytes, 116));
    }
    return volume;
}

Volume
readVti(const Folder& folder, const std::string& file, const std::string& array)
{
    const std::string contents = folder.read(file);
    const std::vector<double> direction =
        numbersAfter(contents, "Direction=\"");
    Volume volume;
    for (int axis = 0; axis < 3; ++axis)
    {
        volume.size[axis] = static_cast<int>(
            numbersAfter(contents, "WholeExtent=\"").at(2 * axis + 1));
        volume.origin[axis] = numbersAfter(contents, "Origin=\"").at(axis);
        for (int row = 0; row < 3; ++row)
        {
            volume.steps[axis][row] =
                direction.at(3 * row + axis)
                * numbersAfter(contents, "Spacing=\"").at(axis);
        }
    }
    volume.origin = volume.position({0.5, 0.5, 0.5});
    volume.values =
        numbersAfter(contents, ">", contents.find("Name=\"" + array + '"'));
    return volume;
}

Volume readCfl(const Folder& folder, const std::string& name)
{
    const std::vector<double> sizes =
        numbersAfter(folder.read(name + ".hdr"), "# Dimensions");
    const std::string bytes = folder.read(name + ".cfl");
    Volume volume;
    std::copy_n(sizes.begin(), 3, volume.size.begin());
    for (int n = 0; n < volume.size[0] * volume.size[1] * volume.size[2]; ++n)
    {
        volume.values.push_back(std::hypot(
            valueAt<float>(bytes, 8 * n), valueAt<float>(bytes, 8 * n + 4)));
    }
    return volume;
}

Volume readPng(const Folder& folder, const std::string& file)
{
    png_image png{};
    png.version = PNG_IMAGE_VERSION;
    png_image_begin_read_from_file(&png, (folder.path() / file).c_str());
    png.format = PNG_FORMAT_GRAY;
    std::vector<png_byte> grey(PNG_IMAGE_SIZE(png));
    png_image_finish_read(&png, nullptr, grey.data(), 0, nullptr);

    // The picture's edge is the longest dark line each way
    const int width = static_cast<int>(png.width);
    const int height = static_cast<int>(png.height);
    const auto dark = [&](int x, int y)
    { return grey.at(x + width * y) < 128; };
    std::vector<int> columns;
    std::vector<int> rows;
    for (int n = 0; n < std::max(width, height); ++n)
    {
        int inColumn = 0;
        int inRow = 0;
        for (int m = 0; m < std::max(width, height); ++m)
        {
            inColumn += n < width && m < height && dark(n, m);
            inRow += n < height && m < width && dark(m, n);
        }
        if (inColumn > height / 2
            && (columns.empty() || columns.back() == n - 1))
        {
            columns.push_back(n);
        }
        if (inRow > width / 2)
        {
            rows.push_back(n);
        }
    }

    Volume volume;
    volume.size = {
        static_cast<int>(columns.size()), static_cast<int>(rows.size()), 1};
    for (auto y = rows.rbegin(); y != rows.rend(); ++y)
    {
        for (const int x : columns)
        {
            volume.values.push_back(grey[x + width * *y]);
        }
    }
    return volume;
}

Volume readIsmrmrdImage(const Folder& folder, const std::string& file)
{
    ISMRMRD::Dataset dataset((folder.path() / file).c_str(), "dataset", false);
    ISMRMRD::Image<float> image;
    dataset.readImage("cpp", 0, image);
    ISMRMRD::Acquisition first;
    dataset.readAcquisition(0, first);
    std::string xml;
    dataset.readHeader(xml);
    ISMRMRD::IsmrmrdHeader header;
    ISMRMRD::deserialize(xml.c_str(), header);

    Volume volume;
    volume.size = {image.getMatrixSizeX(), image.getMatrixSizeY(), 1};
    volume.values.assign(image.begin(), image.end());
    const ISMRMRD::FieldOfView_mm& size =
        header.encoding.at(0).reconSpace.fieldOfView_mm;
    for (int axis = 0; axis < 3; ++axis)
    {
        volume.steps[0][axis] =
            1e-3 * size.x / volume.size[0] * first.read_dir()[axis];
        volume.steps[1][axis] =
            1e-3 * size.y / volume.size[1] * first.phase_dir()[axis];
        volume.origin[axis] = 1e-3 * first.position()[axis];
    }
    volume.origin =
        volume.position({-0.5 * volume.size[0], -0.5 * volume.size[1], 0});
    return volume;
}

std::vector<std::array<int, 3>>
readIsmrmrdCounters(const Folder& folder, const std::string& file)
{
    ISMRMRD::Dataset dataset((folder.path() / file).c_str(), "dataset", false);
    std::vector<std::array<int, 3>> counters;
    for (std::uint32_t n = 0; n < dataset.getNumberOfAcquisitions(); ++n)
    {
        ISMRMRD::Acquisition readout;
        dataset.readAcquisition(n, readout);
        counters.push_back(
            {readout.idx().kspace_encode_step_1, readout.idx().set,
             readout.isFlagSet(ISMRMRD::ISMRMRD_ACQ_LAST_IN_MEASUREMENT)});
    }
    return counters;
}

RawHeads readIsmrmrdHeads(const Folder& folder)
{
    ISMRMRD::Dataset dataset(
        (folder.path() / "postProcessing/mri/raw.h5").c_str(), "dataset",
        false);
    RawHeads heads;
    dataset.readHeader(heads.xml);
    for (std::uint32_t n = 0; n < dataset.getNumberOfAcquisitions(); ++n)
    {
        ISMRMRD::Acquisition readout;
        dataset.readAcquisition(n, readout);
        heads.flags.push_back(readout.flags());
        heads.physiologyTicks.push_back(readout.physiology_time_stamp()[0]);
    }
    return heads;
}

} // namespace support
