// SPDX-License-Identifier: GPL-3.0-or-later

#include "Hdf5Reader.H"

#include "Error.H"

namespace mri
{

Hdf5Reader::Hdf5Reader(std::string path) : path_(std::move(path))
{
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
    file_ = H5Fopen(path_.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT);
    if (file_ < 0)
    {
        throw Error("", path_, " is missing, cut short or no HDF5 file");
    }
}

bool Hdf5Reader::has(const std::string& name) const
{
    return H5Lexists(file_, name.c_str(), H5P_DEFAULT) > 0;
}

NumberTable Hdf5Reader::table(const std::string& name) const
{
    const hid_t set = H5Dopen2(file_, name.c_str(), H5P_DEFAULT);
    const hid_t space = H5Dget_space(set);
    const hssize_t count = H5Sget_simple_extent_npoints(space);
    hsize_t shape[H5S_MAX_RANK]{1};
    H5Sget_simple_extent_dims(space, shape, nullptr);
    NumberTable table;
    if (count > 0)
    {
        table = {std::vector<double>(count), count / shape[0]};
    }
    const bool isRead = count > 0
                        && H5Dread(
                               set, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL,
                               H5P_DEFAULT, table.values.data())
                               >= 0;
    H5Sclose(space);
    H5Dclose(set);
    if (!isRead)
    {
        throw Error("", path_, " has no numbers at ", name);
    }
    return table;
}

double Hdf5Reader::attribute(const std::string& object, const char* name) const
{
    const hid_t found =
        H5Aopen_by_name(file_, object.c_str(), name, H5P_DEFAULT, H5P_DEFAULT);
    const hid_t space = H5Aget_space(found);
    double value = 0;
    const bool isRead = H5Sget_simple_extent_npoints(space) == 1
                        && H5Aread(found, H5T_NATIVE_DOUBLE, &value) >= 0;
    H5Sclose(space);
    H5Aclose(found);
    if (!isRead)
    {
        throw Error("", path_, " has no number '", name, "' on ", object);
    }
    return value;
}

} // namespace mri
