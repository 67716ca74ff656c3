// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_patientInImages_H
#define blochFoam_patientInImages_H

#include "RawData.H"
#include "mriSettings.H"

namespace Foam
{

//- What the images are compared with if the patient breathes or has uneven
//  beats: the flow of a mean beat, at the place where the vessel appears
struct patientInImages
{
    //- Where the scan lies in the patient, and the planes of mriSettings on its
    //  axes
    scanGeometry geometry;
    std::vector<mri::FlowPlane> planes;

    //- Whether the images' times are those of a heart whose beats all have the
    //  mean length
    bool hasMeanBeats = false;

    //- Sentences for the user
    std::vector<std::string> notes;

    //- Sets the times of a cine's images to those in the mean beat
    patientInImages(
        const mriSettings& settings, const mri::ScanLayout& layout,
        std::vector<mri::ImageData>& images);
};

} // namespace Foam

#endif
