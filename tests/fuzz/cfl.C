// SPDX-License-Identifier: GPL-3.0-or-later

// The reader of BART's arrays gives as many finite values as were asked for.
// It does not read the .hdr file, since its caller knows the sizes.

#include "cfl.H"
#include "fuzzing.H"

extern "C" int
LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
    const fuzzing::InputFile file({data, data + size}, ".cfl");
    for (const std::size_t count : {std::size_t{4}, size / 8})
    {
        fuzzing::readOrRefuse(
            file.path(),
            [&]
            {
                const auto array = mri::CflArray::read(file.stem(), count);
                fuzzing::require(
                    array.values.size() == count && 8 * count <= size,
                    "every value is from the file");
                for (const std::complex<float>& value : array.values)
                {
                    fuzzing::require(
                        fuzzing::isFinite(value), "values are finite");
                }
            });
    }
    return 0;
}
