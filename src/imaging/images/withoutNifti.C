// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "imageFiles.H"

namespace mri
{

// Takes the place of writeNifti.C where that library is missing
void writeNifti(
    const std::string& /*path*/, const ImageGrid& /*grid*/,
    const std::vector<float>& /*values*/, double /*frameTime*/,
    double /*firstTime*/)
{
    throw Unavailable("blochFoam was built without the NIfTI library; install "
                      "that (on Debian, libniftiio-dev) and build again");
}

} // namespace mri
