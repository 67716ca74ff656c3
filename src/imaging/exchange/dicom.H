// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_dicom_H
#define mri_dicom_H

#include "ImageSeries.H"
#include "ScanDescription.H"

namespace mri
{

//- Writes the series of one scan as a study of classic MR images, in the layout
//  of docs/formats.md
class DicomStudy
{
    const ScanDescription& scan_;
    std::string studyUid_;
    std::string frameOfReferenceUid_;
    int nSeries_ = 0;

public:
    //- Throws Unavailable if DCMTK was missing at the build
    explicit DicomStudy(const ScanDescription& scan);

    //- A folder for the magnitude and one for each component. `inPatient` is
    //  the series' grid on LPS axes, and the period is the heartbeat's [s]. The
    //  venc is raised to the largest component that matters, if that is beyond
    //  it [m/s].
    void write(
        const std::string& folder, const ImageSeries& series,
        const ImageGrid& inPatient, double period, double peakComponent);
};

} // namespace mri

#endif
