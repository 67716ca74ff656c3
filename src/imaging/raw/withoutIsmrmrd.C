// SPDX-License-Identifier: GPL-3.0-or-later

#include "RawData.H"

namespace mri
{

// Takes the place of writeIsmrmrd.C where that library is missing
std::string writeIsmrmrd(
    const std::string& /*path*/, const std::string& /*signalPath*/,
    const Sequence& /*sequence*/, const ScanLayout& /*layout*/,
    const ScanFacts& /*facts*/)
{
    return "blochFoam was built without the ISMRMRD library. For raw.h5, "
           "install that (on Debian, libismrmrd-dev) and build again";
}

} // namespace mri
