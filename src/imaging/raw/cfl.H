// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_cfl_H
#define mri_cfl_H

// BART's format: NAME.hdr lists the sizes, and NAME.cfl holds complex floats
// with the first index fastest.

#include "Vec3.H"

#include <complex>
#include <ostream>
#include <string>
#include <vector>

namespace mri
{

class CflArray
{
public:
    std::vector<std::complex<float>> values;

    void append(const std::vector<std::complex<double>>& more)
    {
        values.insert(values.end(), more.begin(), more.end());
    }

    //- Three numbers for each
    void append(const std::vector<Vec3>& trajectory);

    void
    write(const std::string& name, const std::vector<std::size_t>& sizes) const;

    void writeValues(std::ostream& out) const;

    static CflArray read(const std::string& name, std::size_t count);
};

} // namespace mri

#endif
