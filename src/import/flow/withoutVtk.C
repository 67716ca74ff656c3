// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "ImportedCase.H"

namespace mri
{

// Takes the place of this whole library where VTK is missing
void importFlow(
    const std::string& /*path*/, const ImportOptions& /*options*/,
    ImportedCase& /*target*/)
{
    throw Unavailable("blochFoam was built without VTK, which blochImport "
                      "needs. On Debian, run this in its source: "
                      "etc/scripts/installPackages import && ./Allwmake");
}

} // namespace mri
