// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Block_H
#define mri_Block_H

#include "PulseShape.H"

#include <optional>

namespace mri
{

//- What a pulse does to the reported k, and nothing else
enum class PulseUse
{
    excitation,
    refocusing,
    other
};

//- Bx + i By = amplitude shape(t) exp(i (phase - 2 pi frequency (t - centre))),
//  so that it is on resonance for spins whose offset is +frequency.
//  Times t and centre count from the start of the shape.
struct Pulse
{
    PulseShape::Pointer shape;

    //- [T]
    double amplitude = 0;

    //- From the start of the block [s]
    double delay = 0;

    double centre = 0;

    //- [rad]
    double phase = 0;

    //- [Hz]
    double frequency = 0;

    PulseUse use = PulseUse::excitation;

    double end() const { return delay + shape->duration(); }

    //- Area of the envelope, as an angle [rad]
    double flipAngle() const;

    //- Up to 90 degrees a pulse excites; above, it refocuses
    PulseUse useByFlipAngle() const;
};

//- Where a readout belongs in a scan
struct Counters
{
    int line = 0;
    int partition = 0;
    int slice = 0;
    int contrast = 0;
    int cardiacPhase = 0;
    int set = 0;
    int repetition = 0;
    int average = 0;
    int segment = 0;
};

//- A window of evenly spaced samples
struct Readout
{
    Index nSamples = 0;
    double delay = 0;
    double dwell = 0;

    //- At the opening of the window [rad]
    double phase = 0;

    //- The offset that the receiver is tuned to [Hz]
    double frequency = 0;

    //- If set, a further phase for each sample [rad]
    std::shared_ptr<const std::vector<double>> phaseShape;

    Counters counters;

    //- Readouts of other kinds are stored, but make no image
    enum class Kind
    {
        imaging,
        noise,
        navigator,
        calibration,
        off
    };
    Kind kind = Kind::imaging;

    //- Whether a line of the image also serves for calibration
    bool calibrates = false;

    double sampleTime(Index sample) const
    {
        return delay + (sample + 0.5) * dwell;
    }

    double end() const { return delay + nSamples * dwell; }

    //- The signal is multiplied by exp(-i receiverPhase)
    double receiverPhase(Index sample) const;

    //- How many samples are taken up to and at a time in the block
    Index samplesUpTo(double time) const;
};

//- Events that play together. Times count from the start of the block.
struct Block
{
    double duration = 0;

    //- On the read, phase and slice axes [T/m]
    Waveform<Vec3> gradient;

    std::optional<Pulse> pulse;
    std::optional<Readout> readout;

    //- Times that no step may cross. Sequence::define adds those of the pulse
    //  and the end of the block.
    std::vector<double> corners;

    //- Of the last of gradient, pulse and readout
    double eventsEnd() const;

    //- Add a point of the gradient that is also a corner
    void addVertex(double time, const Vec3& value);

    //- gamma times the gradient's area up to a time [rad/m]
    Vec3 winding(double time) const;

    //- Integral from begin to end of the winding gained since begin [rad s/m]
    Vec3 windingIntegral(double begin, double end) const;

    //- Largest size of each component of the gradient between two times
    Vec3 peakGradient(double begin, double end) const;

    bool hasConstantGradient(double begin, double end) const;

    //- The position in k-space [cycles/m], given that at the block's start
    Vec3 k(const Vec3& kAtStart, double time) const;
};

} // namespace mri

#endif
