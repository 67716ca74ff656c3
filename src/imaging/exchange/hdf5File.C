// SPDX-License-Identifier: GPL-3.0-or-later

#include "hdf5File.H"

#include "files.H"

#include <hdf5.h>

#include <algorithm>

namespace mri
{

static bool writeDataset(hid_t file, const Hdf5Dataset& data)
{
    const std::vector<hsize_t> shape(data.shape.begin(), data.shape.end());
    const auto rank = static_cast<int>(shape.size());

    // Training reads small cubes from one frame
    std::vector<hsize_t> chunk = shape;
    for (hsize_t& size : chunk)
    {
        size = std::min<hsize_t>(size, 32);
    }
    chunk.front() = 1;
    const hid_t space = H5Screate_simple(rank, shape.data(), nullptr);
    const hid_t storage = H5Pcreate(H5P_DATASET_CREATE);
    H5Pset_chunk(storage, rank, chunk.data());
    H5Pset_deflate(storage, 1);
    const hid_t set = H5Dcreate2(
        file, data.name.c_str(), H5T_IEEE_F32LE, space, H5P_DEFAULT, storage,
        H5P_DEFAULT);
    const bool isWritten = H5Dwrite(
                               set, H5T_NATIVE_FLOAT, H5S_ALL, H5S_ALL,
                               H5P_DEFAULT, data.values.data())
                           >= 0;
    H5Pclose(storage);
    H5Sclose(space);
    return H5Dclose(set) >= 0 && isWritten;
}

void writeHdf5(
    const std::string& path, const std::vector<Hdf5Dataset>& datasets)
{
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
    const hid_t file =
        H5Fcreate(path.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, H5P_DEFAULT);
    const bool isWritten = std::all_of(
        datasets.begin(), datasets.end(),
        [file](const Hdf5Dataset& data) { return writeDataset(file, data); });
    if (H5Fclose(file) < 0 || !isWritten)
    {
        failToWrite(path);
    }
}

} // namespace mri
