// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "imageFiles.H"

#include <nifti1_io.h>

#include <memory>

namespace mri
{

std::pair<ImageGrid, Index> readNiftiGrid(const std::string& path)
{
    nifti_set_debug_level(0);
    const std::unique_ptr<nifti_image, void (*)(nifti_image*)> image(
        nifti_image_read(path.c_str(), 0), nifti_image_free);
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
    const mat44& affine =
        image->sform_code > 0 ? image->sto_xyz : image->qto_xyz;
    const double unit = image->xyz_units == NIFTI_UNITS_METER    ? 1
                        : image->xyz_units == NIFTI_UNITS_MICRON ? 1e-6
                                                                 : 1e-3;
    const auto column = [&](int n) {
        return unit * Vec3{affine.m[0][n], affine.m[1][n], affine.m[2][n]};
    };
    return {
        gridFromSteps(
            {image->nx, image->ny, image->nz}, column(3),
            {column(0), column(1), column(2)}, path),
        std::max(image->nt, 1)};
}

} // namespace mri
