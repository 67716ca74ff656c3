// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Block_H
#define mri_Block_H

#include "PulseShape.H"

#include <optional>

namespace mri
{

//- A pulse's use decides what it does to the reported position in k-space. It
//  has no effect on the spins.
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

    //- The amplitude is in tesla.
    double amplitude = 0;

    //- The delay counts from the start of the block [s].
    double delay = 0;

    double centre = 0;

    //- The phase is in radians.
    double phase = 0;

    //- The frequency is in hertz.
    double frequency = 0;

    PulseUse use = PulseUse::excitation;

    double end() const { return delay + shape->duration(); }

    //- Return the area of the envelope, as an angle [rad].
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

    //- The receiver has this phase when the window opens [rad].
    double phase = 0;

    //- The offset that the receiver is tuned to [Hz]
    double frequency = 0;

    //- If this is set, it gives a further phase for each sample [rad].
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

//- A Block holds events that play together. Times count from its start [s].
struct Block
{
    double duration = 0;

    //- The gradient is on the read, phase and slice axes [T/m].
    Waveform<Vec3> gradient;

    std::optional<Pulse> pulse;
    std::optional<Readout> readout;

    //- No Bloch step may cross these times. Sequence::define adds those of the
    //  pulse and the end of the block.
    std::vector<double> corners;

    //- Return the time at which the gradient, the pulse and the readout have
    //  all ended.
    double eventsEnd() const;

    //- Add a point of the gradient that is also a corner
    void addVertex(double time, const Vec3& value);

    //- Return the zeroth gradient moment up to a time, times gamma [rad/m].
    Vec3 winding(double time) const;

    //- Integrate, from begin to end, the moment gained since begin [rad s/m].
    Vec3 windingIntegral(double begin, double end) const;

    //- Return the largest size of each component of the gradient between two
    //  times [T/m].
    Vec3 peakGradient(double begin, double end) const;

    bool hasConstantGradient(double begin, double end) const;

    //- Return the position in k-space [cycles/m], given that at the block's
    //  start.
    Vec3 k(const Vec3& kAtStart, double time) const;
};

} // namespace mri

#endif
