// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_setupOptions_H
#define blochFoam_setupOptions_H

#include "fileName.H"
#include "vector.H"

#include <memory>
#include <optional>

namespace mri
{
struct MeasuredScan;
}

namespace Foam
{

//- What the user tells blochSetup; the rest is found from the flow
struct setupOptions
{
    fileName flowCase;
    fileName mriCase;
    bool force = false;

    word sequence = "phaseContrast";
    scalar fieldStrength = 1.5;

    std::optional<word> U;
    std::optional<word> phi;
    std::optional<scalar> scale;
    std::optional<scalar> period;

    //- Lengths are in metres, and the venc is in m/s.
    std::optional<vector> centre;
    std::optional<vector> normal;
    std::optional<scalar> thickness;
    std::optional<scalar> venc;
    std::optional<scalar> voxel;

    //- The matrix is kept as typed: one number, or two for the read and the
    //  phase axis
    std::optional<string> matrix;

    //- The encoding is named as in sequenceDict.
    std::optional<word> encoding;

    std::optional<label> cardiacPhases;
    std::optional<word> region;

    //- Times are in seconds, and the angle is in degrees.
    std::optional<scalar> TE;
    std::optional<scalar> TR;
    std::optional<scalar> flipAngle;

    //- These mean what the entries of the dictionaries do.
    std::optional<scalar> asymmetricEcho;
    std::optional<scalar> snr;

    std::optional<label> nCoils;

    //- A scan to copy; see takeDefaultsFrom
    std::shared_ptr<const mri::MeasuredScan> like;

    //- Whether the case's axes are a patient's LPS, and not RAS
    bool caseIsLps = false;

    //- Whether a torso is put around the vessel
    bool hasBody = false;

    bool isCartesianPhaseContrast() const
    {
        return sequence == "phaseContrast" || sequence == "flow4D";
    }

    bool isSpoiledCartesian() const
    {
        return isCartesianPhaseContrast() || sequence == "flash";
    }

    bool measuresVelocity() const
    {
        return isCartesianPhaseContrast() || sequence == "radialFlow";
    }

    bool isSlab() const
    {
        return sequence == "flow4D" || sequence == "timeOfFlight";
    }

    //- Whether the image's point is the contrast of blood with tissue
    bool needsTissue() const
    {
        return !isSpoiledCartesian() && !measuresVelocity();
    }

    //- The default depends on whether the slice lies along the flow.
    word encodingOrDefault(bool alongFlow) const
    {
        return encoding.value_or(
            isSlab()    ? "all"
            : alongFlow ? "inPlane"
                        : "slice");
    }
};

//- Make a scan the one to copy, with its kind of sequence and its field
//  strength. Options that the user gives are set after this.
void takeDefaultsFrom(const fileName& scanPath, setupOptions& options);

//- Write a runnable MRI case for a flow case
void setUpCase(const setupOptions& options);

} // namespace Foam

#endif
