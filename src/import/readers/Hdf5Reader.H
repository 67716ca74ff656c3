// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Hdf5Reader_H
#define mri_Hdf5Reader_H

#include <hdf5.h>

#include <string>
#include <vector>

namespace mri
{

//- Numbers in rows
struct NumberTable
{
    std::vector<double> values;
    std::size_t nColumns = 1;

    std::size_t nRows() const { return values.size() / nColumns; }
};

//- Reads an HDF5 file's numbers, whatever their type. Errors name the file.
class Hdf5Reader
{
    std::string path_;
    hid_t file_;

public:
    explicit Hdf5Reader(std::string path);
    Hdf5Reader(const Hdf5Reader&) = delete;
    Hdf5Reader& operator=(const Hdf5Reader&) = delete;

    ~Hdf5Reader() { H5Fclose(file_); }

    bool has(const std::string& name) const;
    NumberTable table(const std::string& name) const;
    double attribute(const std::string& object, const char* name) const;
};

} // namespace mri

#endif
