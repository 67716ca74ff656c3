// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "MeasuredScan.H"
#include "dicom.H"

namespace mri
{

// These take the place of readDicom.C and writeDicom.C where DCMTK is missing

static const char* const withoutDcmtk =
    "blochFoam was built without DCMTK, which DICOM needs; install that (on "
    "Debian, libdcmtk-dev) and build again";

DicomStudy::DicomStudy(const ScanDescription& scan) : scan_(scan)
{
    throw Unavailable(withoutDcmtk);
}

void DicomStudy::write(
    const std::string& /*folder*/, const ImageSeries& /*series*/,
    const ImageGrid& /*inPatient*/, double /*period*/, double /*peakComponent*/)
{
    throw Unavailable(withoutDcmtk);
}

MeasuredScan readDicomFolder(const std::string& /*path*/)
{
    throw Unavailable(withoutDcmtk);
}

} // namespace mri
