// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_SheetStates_H
#define mri_SheetStates_H

#include "BreathingPhase.H"
#include "SheetPulses.H"
#include "StrayField.H"

namespace mri
{

//- An extended phase graph for each sheet of tissue. All share their carriers:
//  m = sum F exp(-i q.r), for an M0 of one.
class SheetStates
{
public:
    //- The winding of a state [rad/m], and the time for which it has been
    //  dephasing [s]
    struct Carrier
    {
        Vec3 q;
        double time = 0;

        Carrier operator-() const { return {-q, -time}; }
    };

    //- A row for each sheet; the real and the imaginary part
    using Amplitudes = Eigen::Array<float, Eigen::Dynamic, 2>;

    //- F at a carrier and at its opposite, and Z at the carrier. In the first
    //  group, whose carrier is zero, the two F are one state.
    struct Group
    {
        Carrier carrier;
        std::array<Amplitudes, 2> F;
        Amplitudes Z;

        //- Of all three, in any sheet
        float largest = 0;
    };

private:
    const Sequence& sequence_;
    const TissueGrid& grid_;
    const TissueLayers& layers_;
    const Breathing breathing_;
    const BreathingPhase& commonPhase_;
    const StrayField& stray_;
    const Index maxStates_;
    SheetPulses pulses_;

    //- The groups before the last pulse, whose room is used again
    std::vector<Group> earlier_;

    //- What acts in any kind [1/s]
    double slowestR2_ = unlimited;
    bool hasR2prime_ = false;
    bool diffuses_ = false;

    //- Under a spoiler a state's time follows from its winding, but for the
    //  short waits for a trigger
    bool tellsTimesApart_ = false;

    //- The fastest that the gradients unwind a state from pulse to pulse
    //  [rad/(m s)], and the largest sine of a flip angle
    double windingRate_ = 0;
    double strongestTip_ = 0;

    float largestF_ = 0;
    double largestCutOff_ = 0;

    //- From the last pulse but one to the last
    StrayPhase lastStray_;

    //- For errorOfStrayFields: the squares of F at the samples, and of what may
    //  be wrong of it
    std::array<double, 2> straySums_{};

    //- Turn m as the stray fields do in the middle of each layer, between two
    //  pulses. Returns how much that may differ from the turn before elsewhere
    //  [rad].
    double
    turnByStrayFields(const Clock& from, const Clock& to, Eigen::ArrayXcf& ofM);

    //- How much a state of this size may yet add to F at the samples
    double worthOf(const Carrier& carrier, double size) const;

    //- Wind all transverse states on, and form the groups anew
    void regroup(const Carrier& gained);

    void diffuse(const Clock& from, const Clock& to);

public:
    //- As they are at the end of the last pulse, and wound as at its centre
    std::vector<Group> groups;

    //- Of the last pulse, or -1
    Index pulseBlock = -1;

    Index mostGroups = 0;

    //- The references must outlive this
    SheetStates(
        const Sequence& sequence, const TissueGrid& grid,
        const TissueLayers& layers, const Breathing& breathing,
        const BreathingPhase& commonPhase, const StrayField& stray,
        Index maxStates);

    bool hasR2prime() const { return hasR2prime_; }

    //- Go on to the end of a later block's pulse
    void playUpTo(Index block);

    //- What diffusion leaves of a state with this carrier at one time, by a
    //  later one. A row for each sheet.
    Eigen::ArrayXf leftByDiffusion(
        const Vec3& q, bool isTransverse, const Clock& from,
        const Clock& to) const;

    //- Of the history, whose stray fields are taken as even in each layer.
    //  Relative to the signal.
    double errorOfStrayFields() const
    {
        return std::sqrt(straySums_[1] / (straySums_[0] + 1e-300));
    }

    //- What the states beyond maxStates might have added, as a share of the
    //  largest F
    double errorOfCutOff() const
    {
        return largestCutOff_ / (largestF_ + 1e-30);
    }
};

} // namespace mri

#endif
