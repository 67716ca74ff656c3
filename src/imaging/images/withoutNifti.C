// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "imageFiles.H"

namespace mri
{

// These take the place of readNifti.C and writeNifti.C where that library is
// missing

static const char* const missing =
    "blochFoam was built without the NIfTI library; install that (on Debian, "
    "libniftiio-dev) and build again";

void writeNifti(
    const std::string& /*path*/, const ImageGrid& /*grid*/,
    const std::vector<float>& /*values*/, double /*frameTime*/,
    double /*firstTime*/, int /*nComponents*/)
{
    throw Unavailable(missing);
}

std::pair<ImageGrid, Index> readNiftiGrid(const std::string& /*path*/)
{
    throw Unavailable(missing);
}

NiftiVolume readNiftiVolume(const std::string& /*path*/, Index /*frame*/)
{
    throw Unavailable(missing);
}

} // namespace mri
