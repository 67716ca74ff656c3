// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_hdf5File_H
#define mri_hdf5File_H

#include <string>
#include <vector>

namespace mri
{

//- Numbers of single precision, with the last dimension fastest
struct Hdf5Dataset
{
    std::string name;
    std::vector<std::size_t> shape;
    std::vector<float> values;
};

//- Into the root group, compressed. Throws Unavailable if HDF5 was missing at
//  the build.
void writeHdf5(
    const std::string& path, const std::vector<Hdf5Dataset>& datasets);

} // namespace mri

#endif
