// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "UntrappedNumbers.H"
#include "gzipFiles.H"
#include "imageFiles.H"

#include <nifti1_io.h>

#include <memory>
#include <regex>

namespace mri
{

namespace
{

using NiftiImage = std::unique_ptr<nifti_image, void (*)(nifti_image*)>;

NiftiImage readHeader(const std::string& path)
{
    nifti_set_debug_level(0);
    NiftiImage image(nifti_image_read(path.c_str(), 0), nifti_image_free);
    if (!image)
    {
        throw Error(
            "", path, " is no NIfTI-1 file (.nii or .nii.gz), or is cut short");
    }
    if (image->sform_code <= 0 && image->qform_code <= 0)
    {
        throw Error(
            "", path,
            " has neither an sform nor a qform, so its place in the patient is "
            "unknown");
    }
    return image;
}

ImageGrid gridOf(const NiftiImage& image, const std::string& path)
{
    const mat44& affine =
        image->sform_code > 0 ? image->sto_xyz : image->qto_xyz;
    const double unit = image->xyz_units == NIFTI_UNITS_METER    ? 1
                        : image->xyz_units == NIFTI_UNITS_MICRON ? 1e-6
                                                                 : 1e-3;
    const auto column = [&](int n) {
        return unit * Vec3{affine.m[0][n], affine.m[1][n], affine.m[2][n]};
    };
    return gridFromSteps(
        {image->nx, std::max(image->ny, 1), std::max(image->nz, 1)}, column(3),
        {column(0), column(1), column(2)}, path);
}

template<class Number>
std::vector<float> converted(const std::vector<char>& bytes)
{
    const auto* const numbers =
        static_cast<const Number*>(static_cast<const void*>(bytes.data()));
    return {numbers, numbers + bytes.size() / sizeof(Number)};
}

std::vector<float> readFrame(
    const NiftiImage& image, const std::string& path, std::size_t nVoxels,
    Index frame)
{
    const std::map<int, std::vector<float> (*)(const std::vector<char>&)>
        converters{{DT_INT8, converted<std::int8_t>},
                   {DT_UINT8, converted<std::uint8_t>},
                   {DT_INT16, converted<std::int16_t>},
                   {DT_UINT16, converted<std::uint16_t>},
                   {DT_INT32, converted<std::int32_t>},
                   {DT_UINT32, converted<std::uint32_t>},
                   {DT_INT64, converted<std::int64_t>},
                   {DT_UINT64, converted<std::uint64_t>},
                   {DT_FLOAT32, converted<float>},
                   {DT_FLOAT64, converted<double>}};
    constexpr std::size_t mostVoxels = 500'000'000;
    if (!converters.count(image->datatype) || nVoxels > mostVoxels)
    {
        throw Error(
            "", path, " must hold real numbers, in at most ", mostVoxels,
            " voxels; it has ", nVoxels, " of type ",
            nifti_datatype_string(image->datatype));
    }
    const bool isPacked = nifti_is_gzfile(image->iname) != 0;
    if (isPacked)
    {
        checkGzipped(image->iname);
    }
    std::vector<char> bytes(nVoxels * image->nbyper);
    znzFile file = znzopen(image->iname, "rb", isPacked);
    const bool isWhole =
        file
        && znzseek(
               file,
               static_cast<long>(image->iname_offset + frame * bytes.size()),
               SEEK_SET)
               >= 0
        && nifti_read_buffer(file, bytes.data(), bytes.size(), image.get())
               == bytes.size();
    znzclose(file);
    if (!isWhole)
    {
        throw Error(
            "", path, " is cut short: it lacks some of its ", nVoxels,
            " voxels");
    }
    return converters.at(image->datatype)(bytes);
}

//- As TotalSegmentator and Connectome Workbench store them
std::map<std::string, Index> labelsIn(const NiftiImage& image)
{
    static const std::regex label(
        R"re(<Label [^>]{0,200}Key="(\d{1,9})"[^>]{0,200}>(?:<!\[CDATA\[)?([^\]<]{1,200}))re");
    std::map<std::string, Index> labels;
    for (int n = 0; n < image->num_ext; ++n)
    {
        // An extension's size counts its own two numbers
        const nifti1_extension& extension = image->ext_list[n];
        for (std::cregex_iterator found(
                 extension.edata, extension.edata + extension.esize - 8, label);
             found != std::cregex_iterator(); ++found)
        {
            labels[(*found)[2]] = std::stoi((*found)[1]);
        }
    }
    return labels;
}

} // namespace

std::pair<ImageGrid, Index> readNiftiGrid(const std::string& path)
{
    const NiftiImage image = readHeader(path);
    return {gridOf(image, path), std::max(image->nt, 1)};
}

NiftiVolume readNiftiVolume(const std::string& path, Index frame)
{
    const UntrappedNumbers untrapped;
    const NiftiImage image = readHeader(path);
    NiftiVolume volume{gridOf(image, path)};
    volume.nFrames = static_cast<Index>(image->nvox / volume.grid.nVoxels());
    if (frame >= volume.nFrames)
    {
        throw Error(
            "", path, " has ", volume.nFrames,
            " volume(s), so there is none with the index ", frame);
    }
    volume.values = readFrame(image, path, volume.grid.nVoxels(), frame);
    for (float& value : volume.values)
    {
        value = image->scl_slope != 0
                    ? image->scl_slope * value + image->scl_inter
                    : value;
        value = std::isfinite(value) ? value : 0;
    }
    volume.labels = labelsIn(image);
    return volume;
}

} // namespace mri
