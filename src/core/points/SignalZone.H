// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_SignalZone_H
#define mri_SignalZone_H

#include "Domain.H"
#include "EchoWindow.H"
#include "Interval.H"
#include "PulseSpectrum.H"

namespace mri
{

//- Rows are unit vectors. The third is the normal of the first slice that is
//  sampled.
Tensor3 sliceAxesOf(const Sequence& sequence);

//- On each of some axes, the highest wavenumber that the samples hold, and the
//  highest in the profile of a block's pulse [rad/m]
Vec3 sampledDetailOf(const Sequence& sequence, const Tensor3& axes);
Vec3 detailOfProfile(const Block& block, const Tensor3& axes);

//- Where the spins that can give signal are at the end of a pulse, and how much
//  detail the samples see of them. It follows from the sequence, so it is the
//  same for a live flow and for its snapshots.
class SignalZone
{
    //- The slices whose signal is sampled, along the normal [m]
    std::vector<Interval> slices_;

    //- The pulse that selects one of those. At a height z, spins are slope z -
    //  frequency off its resonance [rad/s].
    struct Selection
    {
        PulseSpectrum spectrum;
        double slope;
        double frequency;
    };

    std::vector<Selection> selections_;

    void findSlices(const Domain& domain, double largestOmega);
    bool earlierSignalReturns(const Sequence& sequence) const;

public:
    //- See sliceAxesOf
    Tensor3 axes;

    //- Along the normal; unlimited if signal may come from anywhere [m]
    Interval extent;

    //- On each axis, the highest wavenumber that the samples or the slice's
    //  profile hold, and the highest that the cells resolve [rad/m]
    Vec3 detail;
    Vec3 cellBand;

    //- The longest time from the start of a pulse to its last sample [s]
    double longestWindow = 0;

    //- The longest time from the end of a pulse to its last sample [s]
    double longestFreeTime = 0;

    //- How far along the normal the mesh may move, for the points to still fill
    //  the slices [m]
    double leeway = 0;

    //- Samples that follow a pulse: in all, and the most after one
    double nSamples = 0;
    double mostSamplesInWindow = 0;

    //- No spin is further off resonance than `largestOmega` [rad/s]
    SignalZone(
        const Domain& domain, double largestOmega, bool startsTransverse);

    //- `detail`, where a box of this size is one voxel on an axis that is not
    //  encoded [m]
    Vec3 detailIn(const Vec3& size) const
    {
        return cmptMax(detail, {pi / size.x, pi / size.y, pi / size.z});
    }

    //- How far the sampled pulses tip spins at a height along the normal, as a
    //  share of their flip angle
    double excitation(double height) const;

    //- How closely points lie at a height along the normal, from 1 in the
    //  slices to a quarter away from them
    double density(double height) const;
};

} // namespace mri

#endif
