// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_transforms_H
#define mri_transforms_H

#include "RawData.H"
#include "cfl.H"
#include "runTool.H"

namespace mri
{

//- For each coil, its values on a grid
using CoilImages = std::vector<std::vector<Complex>>;

//- Each coil's image: with FFTW on a grid, and with BART off one
CoilImages coilImages(const KSpace& kSpace, const ScanLayout& layout);

//- The whole Cartesian k-space of an object on the image's grid, in a coil
//  whose map is on the encoded one
std::vector<Complex> encode(
    const std::vector<double>& object, const std::vector<Complex>& map,
    const ScanLayout& layout);

inline std::vector<std::size_t>
sizesOf(const ImageGrid& grid, std::size_t nCoils)
{
    std::vector<std::size_t> sizes(grid.size.begin(), grid.size.end());
    sizes.push_back(nCoils);
    return sizes;
}

//- Write the files `kspace`, and off a grid `trajectory`, scaled so that BART's
//  unitary transforms give M0 times `gain`
void writeForBart(
    const TemporaryFolder& folder, const KSpace& kSpace,
    const ScanLayout& layout, double gain = 1);

//- From those files to the file `image`, by least squares
void invertOffGrid(const TemporaryFolder& folder, const ImageGrid& grid);

//- From the encoded grid to the image's, which lacks the readout's oversampling
std::vector<Complex>
cropped(const std::complex<float>* values, const ScanLayout& layout);

//- In proportion to what each line of k-space adds to the real part of the sum,
//  over an image, of the first times the conjugate of the second
std::vector<double> lineShares(
    std::vector<Complex> first, std::vector<Complex> second,
    const ImageGrid& grid);

} // namespace mri

#endif
