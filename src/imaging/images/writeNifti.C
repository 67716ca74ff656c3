// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "files.H"
#include "imageFiles.H"

#include <nifti1_io.h>

#include <memory>

namespace mri
{

void writeNifti(
    const std::string& path, const ImageGrid& grid,
    const std::vector<float>& values, double frameTime, double firstTime,
    int nComponents)
{
    const auto nFrames =
        static_cast<int>(values.size() / grid.nVoxels() / nComponents);
    const int sizes[8] = {
        nComponents > 1 ? 5
        : nFrames > 1   ? 4
                        : 3,
        grid.size[0],
        grid.size[1],
        grid.size[2],
        nFrames,
        nComponents,
        1,
        1};
    const std::unique_ptr<nifti_image, void (*)(nifti_image*)> image(
        nifti_make_new_nim(sizes, NIFTI_TYPE_FLOAT32, 0), nifti_image_free);
    if (!image || *std::max_element(sizes, sizes + 8) > 32767)
    {
        throw Error(
            "cannot write ", path,
            ": NIfTI holds at most 32767 frames, and as many voxels on an "
            "axis");
    }
    for (int row = 0; row < 3; ++row)
    {
        for (int axis = 0; axis < 3; ++axis)
        {
            image->sto_xyz.m[row][axis] = static_cast<float>(
                1e3 * grid.spacing[axis] * along(grid.direction(axis), row));
        }
        image->sto_xyz.m[row][3] =
            static_cast<float>(1e3 * along(grid.firstCentre(), row));
    }
    nifti_mat44_to_quatern(
        image->sto_xyz, &image->quatern_b, &image->quatern_c, &image->quatern_d,
        &image->qoffset_x, &image->qoffset_y, &image->qoffset_z, &image->dx,
        &image->dy, &image->dz, &image->qfac);
    image->sform_code = image->qform_code = NIFTI_XFORM_SCANNER_ANAT;
    image->intent_code = nComponents > 1 ? NIFTI_INTENT_VECTOR : 0;
    image->dt = static_cast<float>(frameTime);
    image->toffset = static_cast<float>(firstTime);
    image->xyz_units = NIFTI_UNITS_MM;
    image->time_units = NIFTI_UNITS_SEC;
    image->nifti_type = NIFTI_FTYPE_NIFTI1_1;
    nifti_set_iname_offset(image.get());

    // The library's own writer does not report a failure
    const nifti_1_header header = nifti_convert_nim2nhdr(image.get());
    writeAtomically(
        path,
        [&](std::ostream& out)
        {
            out.write(reinterpret_cast<const char*>(&header), sizeof(header));
            out << std::string(image->iname_offset - sizeof(header), '\0');
            writeFloats(out, values.data(), values.size());
        });
}

} // namespace mri
