// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "hdf5File.H"

namespace mri
{

// Takes the place of hdf5File.C where that library is missing
void writeHdf5(
    const std::string& /*path*/, const std::vector<Hdf5Dataset>& /*datasets*/)
{
    throw Unavailable(
        "blochFoam was built without HDF5, which training pairs need; install "
        "that (on Debian, libhdf5-dev) and build again");
}

} // namespace mri
