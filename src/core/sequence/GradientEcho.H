// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_GradientEcho_H
#define mri_GradientEcho_H

#include "ReadoutLobe.H"
#include "SelectivePulse.H"
#include "Sequence.H"

#include <random>

namespace mri
{

//- The most voxels on one axis of an image
constexpr Index maxMatrix = 8192;

enum class RfSpoiling
{
    quadratic,
    random,
    none,

    //- The phase grows by the same increment at each pulse, which spoils
    //  nothing
    linear
};

//- What the gradient-echo generators have in common. SI units, radians.
struct GradientEchoSettings
{
    //- Zero asks for the shortest
    double TR = 0;
    double TE = 0;

    double flipAngle = 0;
    double sliceThickness = 0;
    double pulseDuration = 1e-3;
    double timeBandwidth = 4;
    Window window = Window::hann;

    //- Read and phase size of the image
    double fieldOfView[2] = {0, 0};
    Index matrix[2] = {0, 0};
    double readoutDuration = 1e-3;

    RfSpoiling rfSpoiling = RfSpoiling::quadratic;
    double phaseIncrement = 0;
    unsigned seed = 1;

    //- Turns of phase that the spoiler gradient winds across the slice
    double spoilerCycles = 0;

    //- Repetitions played before the first that is acquired
    Index dummies = 0;

    GradientLimits limits;

    //- Turns of phase that the spoiler also winds across a voxel on the read
    //  axis
    double readSpoilerCycles = 0;

    //- The share of a line that is read; its first samples are left out.
    //  `readoutDuration` stays that of a whole line.
    double asymmetricEcho = 1;

    //- See SelectivePulse::ramp
    double flipAngleRamp = 1;

    //- Whether each repetition undoes all its gradients, in place of spoiling
    bool isBalanced = false;

    //- The part of TR that is left for blocks before each excitation
    double preparationTime = 0;

    SelectivePulse excitation() const
    {
        return {flipAngle, sliceThickness,       pulseDuration, timeBandwidth,
                window,    PulseUse::excitation, flipAngleRamp};
    }

    ReadoutLobe readout() const
    {
        return {
            limits, matrix[0], fieldOfView[0], readoutDuration, asymmetricEcho};
    }

    //- The area that the spoiler adds after each readout [cycles/m]
    Vec3 spoilerArea() const
    {
        return {
            readSpoilerCycles * matrix[0] / fieldOfView[0], 0,
            spoilerCycles / sliceThickness};
    }

    //- With no blocks yet
    Sequence newSequence() const;
};

//- One repetition of a gradient echo
struct Shot
{
    //- Of the readout, from the read axis towards the phase axis [rad]
    double angle = 0;

    //- Phase encoding [cycles/m]
    Vec3 offset;

    //- If set, the first moment at the echo [cycles s/m], which also asks for
    //  flow compensation. Velocity v adds the phase -2 pi firstMoment.v.
    std::optional<Vec3> firstMoment;

    Counters counters;

    //- Of the slice's or slab's centre, along its normal [m]
    double position = 0;
};

//- For each set of an image, Shot::firstMoment
using FirstMoments = std::vector<std::optional<Vec3>>;

//- k [cycles/m] of one of n Cartesian lines; it is zero for line n/2
double phaseEncoding(Index line, Index nLines, double fieldOfView);

//- Throws if a generator is asked for more repetitions than it can hold
void checkRepetitions(double count);

//- Times a list of shots alike and plays them:
//  excitation, encoding, readout, rewinding and spoiling.
class GradientEcho
{
    GradientEchoSettings settings_;
    Block excitation_;
    ReadoutLobe readout_;

    //- Of each encoding lobe, and of the lobe after the readout
    double encodingTime_ = 0;
    double spoilingTime_ = 0;

    double TR_ = 0;

    //- Pulses played so far, and the last RF phase
    Index nPlayed_ = 0;
    double phase_ = 0;
    std::mt19937 random_;

    double shortestTE(const Shot& shot, double lobeTime) const;

    //- What the TE that is wanted leaves before the encoding lobes [s]
    double spareTime(const Shot& shot, double lobeTime) const;

    std::vector<Vec3> encodingAreas(const Shot& shot, double lobeTime) const;
    Vec3 spoilingArea(const Shot& shot) const;
    void chooseEncodingTime(const std::vector<Shot>& shots);

    //- From the echo to the start of the next excitation, at the least [s]
    double timeAfterEcho() const;

public:
    //- Throws if TE, TR or a gradient is out of reach
    GradientEcho(
        const GradientEchoSettings& settings, const std::vector<Shot>& shots);

    double TR() const { return TR_; }

    Sequence newSequence() const { return settings_.newSequence(); }

    //- The phase of the next pulse [rad]. play() asks for that of its own.
    double nextPhase();

    void play(Sequence& sequence, const Shot& shot, bool acquire);
};

} // namespace mri

#endif
