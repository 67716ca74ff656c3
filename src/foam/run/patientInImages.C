// SPDX-License-Identifier: GPL-3.0-or-later

#include "patientInImages.H"

#include "CineInterpolation.H"
#include "Findings.H"

namespace Foam
{

//- Over the lines, with the weight of those near the centre of k-space that
//  outline a vessel [m]
static mri::Vec3
meanShift(const mri::Breathing& breathing, const mri::ScanLayout& layout)
{
    mri::Vec3 sum;
    scalar weights = 0;
    for (const mri::ScanLayout::Entry& entry : layout.readouts)
    {
        const mri::Acquisition& line = entry.acquisition;
        const scalar offCentre =
            2 * mag(line.k(line.centreSample)) * layout.image.spacing[0];
        const scalar weight =
            entry.imaging() ? 1 / (1 + sqr(4 * offCentre)) : 0;
        sum += weight * breathing.shift(line.time(line.centreSample));
        weights += weight;
    }
    return (1 / weights) * sum;
}

patientInImages::patientInImages(
    const mriSettings& settings, const mri::ScanLayout& layout,
    std::vector<mri::ImageData>& images)
    : geometry(settings.geometry), planes(settings.planes)
{
    if (settings.patient.breathing.moves())
    {
        const mri::Vec3 shift = meanShift(settings.patient.breathing, layout);
        geometry.centre = settings.geometry.inCase(-shift);
        for (mri::FlowPlane& plane : planes)
        {
            plane.centre += shift;
        }
        notes.push_back(mri::text(
            "Breathing shifts the vessel by ", mri::figure(mag(shift), 1e-3),
            " mm on average, and the CFD is shifted with it."));
    }

    const mri::Heartbeat heart = settings.heartbeat();
    hasMeanBeats = heart.isUneven()
                   && (settings.sequence.retrospective
                       || areOfCine(images.front(), images.back()));
    if (hasMeanBeats)
    {
        foldIntoOneBeat(images, heart);
        notes.push_back(mri::text(
            "The beats differ, so the CFD is that of a mean beat of ",
            mri::figure(heart.period()), " s."));
    }
}

} // namespace Foam
