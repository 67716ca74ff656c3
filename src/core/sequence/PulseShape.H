// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_PulseShape_H
#define mri_PulseShape_H

#include "Waveform.H"

#include <complex>
#include <memory>

namespace mri
{

using Complex = std::complex<double>;

enum class Window
{
    none,
    hann,
    hamming,
    blackman
};

//- The envelope of an RF pulse in arbitrary units, from time zero
class PulseShape
{
    Waveform<Complex> envelope_;
    double peak_ = 0;
    double peakTime_ = 0;
    double meanMagnitude_ = 0;
    double resolution_;

public:
    using Pointer = std::shared_ptr<const PulseShape>;

    explicit PulseShape(Waveform<Complex> envelope);

    static Pointer block(double duration);
    static Pointer sinc(double duration, double timeBandwidth, Window window);

    //- This shape, with a flip angle that changes linearly with the spins'
    //  offset, by this share for each hertz
    Pointer tilted(double sharePerHertz) const;

    //- The means over so many even parts of the duration
    std::vector<Complex> cellMeans(int nCells) const;

    //- Stairs of those means, as a scanner plays them
    Pointer inStairs(int nCells) const;

    const Waveform<Complex>& envelope() const { return envelope_; }

    double duration() const { return envelope_.end(); }

    double peak() const { return peak_; }

    double meanMagnitude() const { return meanMagnitude_; }

    //- Midway between the first and the last time at the peak
    double peakTime() const { return peakTime_; }

    //- The longest time over which the envelope may be taken as constant
    double resolution() const { return resolution_; }

    //- The factor [T] that gives a flip angle [rad] on resonance
    double amplitudeFor(double flipAngle) const;
};

} // namespace mri

#endif
