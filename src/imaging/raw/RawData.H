// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_RawData_H
#define mri_RawData_H

#include "ScanLayout.H"

#include <map>
#include <memory>
#include <string>

namespace mri
{

//- This holds the samples of one image in one velocity encoding.
struct KSpace
{
    //- A Cartesian scan has the whole grid here, with the first axis fastest,
    //  coil after coil. Any other scan has each coil's samples in the order in
    //  which they came.
    std::vector<std::vector<Complex>> coils;

    //- Off a grid, this is each sample's k times the field of view.
    std::vector<Vec3> trajectory;

    Index nReadouts = 0;
    Index nPlanned = 0;

    //- How often each line of the grid has been added in
    std::vector<Index> lineCounts;

    //- The mean share of a readout's noise variance that interpolation between
    //  readouts leaves
    double noiseShare = 1;
};

//- One image, in each of its velocity encodings
struct ImageData
{
    int slice = 0;
    int contrast = 0;
    int repetition = 0;
    int cardiacPhase = 0;

    std::vector<KSpace> sets;

    //- The samples nearest the centre of k-space were taken at this time of the
    //  sequence [s].
    std::vector<double> centreTimes;

    //- On a grid, this holds the time at which each line was measured [s], with
    //  its number among all lines and partitions.
    std::vector<std::pair<std::size_t, double>> lineTimes{};

    //- The calibration lines of its slice, if there are any on the grid
    std::shared_ptr<const KSpace> calibration{};

    bool complete() const;
};

//- Whether the first and the last image of a series are frames of a cine
bool areOfCine(const ImageData& first, const ImageData& last);

//- Sort a signal file into images. Those that it holds only in part are left
//  out. The scan must make images. If `corrected`, the receiver's phase and
//  echo trains are mended.
std::vector<ImageData> gatherImages(
    const std::string& signalPath, const Sequence& sequence,
    const ScanLayout& layout, Index nCoils, bool corrected = false);

//- What the raw data's headers say of the scan
struct ScanFacts
{
    Placement placement;
    double fieldStrength = 0;
    Index nCoils = 1;

    //- The heartbeat's period is zero if there is none [s].
    double period = 0;

    //- Whether BART's files have dimensions of their own for slices and echoes
    bool separatesSlices = false;

    //- This is set if the beats differ in length. `period` is then their mean.
    std::optional<Heartbeat> beats{};
};

//- Write a new ISMRMRD file from a signal file. Returns a reason if the scan
//  does not fit the format, or the library was missing at the build.
std::string writeIsmrmrd(
    const std::string& path, const std::string& signalPath,
    const Sequence& sequence, const ScanLayout& layout, const ScanFacts& facts);

//- Make frames.csv, BART's files and raw.h5 in a folder, as far as each suits
//  the scan. Returns a warning for each that is left out though it would.
std::vector<std::string> exportRawData(
    const std::string& folder, const std::string& signalPath,
    const Sequence& sequence, const ScanLayout& layout, const ScanFacts& facts);

//- The most memory that exportRawData takes
double bytesForExport(const ScanLayout& layout, Index nCoils);

//- Write kspace.cfl, and off a grid trajectory.cfl, into a folder
void writeBart(
    const std::string& folder, const std::vector<ImageData>& images,
    const ScanLayout& layout, bool separatesSlices = false);

} // namespace mri

#endif
