// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_MeasuredScan_H
#define mri_MeasuredScan_H

#include "ImageGrid.H"

#include <string>

namespace mri
{

//- What the files of a patient's scan say of its protocol. Zero is unknown.
struct MeasuredScan
{
    //- In the order of the file's voxels, and on RAS axes
    ImageGrid grid;
    Index nFrames = 1;

    //- The axis of that grid along which the lines were encoded: 0 or 1
    int phaseAxis = 1;

    //- Whether the slices were excited one by one
    bool isStackOfSlices = false;

    //- [T]
    double fieldStrength = 0;

    //- [s]
    double TE = 0;
    double TR = 0;
    double heartbeat = 0;

    //- [degrees], and [Hz] a pixel
    double flipAngle = 0;
    double pixelBandwidth = 0;

    //- Lines before interpolation, the share of them that is covered, and how
    //  many times fewer parallel imaging has made them
    double nLines = 0;
    double partialFourier = 0;
    double acceleration = 0;

    //- The vendor's, which may hold the venc
    std::string sequenceName;

    //- From that name [m/s]
    double venc() const;

    //- Where the protocol was looked for
    std::string source;
};

//- From a NIfTI file with its JSON sidecar, if it has one, or from a folder of
//  DICOM files
MeasuredScan readMeasuredScan(const std::string& path);

//- Of the series with the most images, and among those of a phase series. May
//  throw Unavailable.
MeasuredScan readDicomFolder(const std::string& path);

} // namespace mri

#endif
