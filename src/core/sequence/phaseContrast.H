// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_phaseContrast_H
#define mri_phaseContrast_H

#include "Breathing.H"
#include "cartesianShots.H"

namespace mri
{

//- Measures the patient's shift, and takes no time
struct Navigator
{
    Breathing breathing;

    //- Lines are accepted up to this shift [m]
    double window = unlimited;

    bool accepts(double time) const
    {
        return mag(breathing.shift(time)) <= window;
    }
};

struct PhaseContrastSettings : GradientEchoSettings
{
    //- The velocity that gives a phase difference of pi [m/s]
    double venc = 0;

    //- Each is encoded in a set of its own, after the reference. A unit vector
    //  has the venc, and a longer one a lower venc.
    std::vector<Vec3> directions;

    //- More than one makes the slice a slab, encoded in 3D
    Index partitions = 1;

    //- With a period [s], a segmented cine of this many phases
    double period = 0;
    Index cardiacPhases = 1;

    //- Lines of each phase in one period; zero asks for as many as fit
    Index linesPerBeat = 0;

    Sampling sampling{};

    //- Of a cine: periods that are played as the others are, but not acquired
    Index dummyBeats = 0;

    //- The encoding of the first set, in the same unit
    Vec3 reference{};

    //- Of a cine, if they do not all last `period`, which is then their mean
    std::optional<Heartbeat> beats{};

    bool isRetrospective = false;

    //- Asked at each trigger of a cine, and otherwise before each line
    std::optional<Navigator> navigator{};
};

//- The sets of directions that users can name; the first is the default
std::vector<std::pair<std::string, std::vector<Vec3>>> namedEncodings();

//- Empty if the name is not one of those
std::vector<Vec3> directionsNamed(const std::string& encoding);

//- Zero, but for a balanced encoding
Vec3 referenceNamed(const std::string& encoding);

//- Repeat the encodings with further vencs [m/s]
void addVencs(
    PhaseContrastSettings& settings, const std::vector<double>& vencs);

FirstMoments firstMomentsOf(const PhaseContrastSettings& settings);

//- A Cartesian gradient echo with a flow-compensated reference. With no venc
//  and no directions it is a plain cine, which may be balanced.
Sequence phaseContrast(const PhaseContrastSettings& settings);

} // namespace mri

#endif
