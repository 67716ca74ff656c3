// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_spinPaths_H
#define blochFoam_spinPaths_H

// The oracle: the Bloch equations along the exact paths of single spins. It has
// no mesh and no carriers, and shares no code with the solver.

#include <array>
#include <complex>
#include <functional>
#include <string>
#include <vector>

namespace oracle
{

constexpr double pi = 3.14159265358979323846;
constexpr double gyromagnetic = 2.6752218744e8;

using Triple = std::array<double, 3>;
using Signal = std::vector<std::complex<double>>;

//- A block with a constant gradient. Angles are in degrees.
struct Piece
{
    double duration = 0;
    Triple gradient{};

    //- A Hann-windowed sinc, or with no time-bandwidth a block pulse
    double flipAngle = 0;
    double timeBandwidth = 0;

    //- Of the pulse or of the receiver
    double phase = 0;

    int samples = 0;
};

using Scan = std::vector<Piece>;

//- The size of B1 at the middle of each of n steps [T]
std::vector<double> pulseSamples(const Piece& piece, int n);

Scan operator+(Scan first, const Scan& second);

//- A lobe that winds these cycles per metre
Piece lobe(
    const Triple& cycles, double duration, int samples = 0, double phase = 0);

//- A pulse that selects a slice across z
Piece selective(
    double flipAngle, double phase, double thickness, double duration);

//- The same with its rewinder
Scan excite(
    double flipAngle, double phase = 0, double thickness = 5e-3,
    double duration = 1e-3);

//- Two lobes that give the phase pi to the velocity venc along z
Scan bipolar(double venc, double lobeTime = 5e-4);

//- The integral of a winding ky [rad/m] over a depth about the origin [m]
double acrossY(double ky, double depth);

double durationOf(const Scan& scan);

//- As the body of a sequenceDict
std::string asDictionary(const Scan& scan);

struct Tissue
{
    double T1 = 1;
    double T2 = 0.1;

    //- [Hz]
    double offResonance = 0;
};

using Path = std::function<Triple(double time)>;

//- M of one spin after a scan, in this many steps for each piece
Triple follow(
    const Scan& scan, const Tissue& tissue, const Path& path, Triple M,
    int nSteps);

//- A box about the origin, through which spins move on straight lines with a
//  velocity that depends on the x at which they start. They enter relaxed.
//  Nothing may depend on y, so a gradient along y must be rewound by each
//  pulse.
struct Channel
{
    Triple size{};
    std::function<Triple(double x)> velocity;
    Tissue tissue;

    //- Stairs of a pulse. The default costs 0.1 % of a sinc's signal.
    int pulseSteps = 48;

    //- From spins this far apart across x, and along z
    Signal signal(const Scan& scan, double dx, double dz) const;
};

//- |a - b|/|b|; infinite if their lengths differ
double relativeError(const Signal& a, const Signal& b);

} // namespace oracle

#endif
