// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_BundleSignal_H
#define mri_BundleSignal_H

#include "LineBundle.H"
#include "LineSums.H"
#include "PointEngine.H"
#include "ThreadTeam.H"

namespace mri
{

//- Takes the samples of all lines of a bundle in one go. The points play its
//  first line. In another, each has the further phase wave.r, where r is its
//  position as the phase encoding sees it along its path.
class BundleSignal
{
    const Domain& domain_;
    PointEngine& engine_;

    //- See StartSeries
    const Buffer<double> series_;

    ThreadTeam team_;

    //- Trace the paths up to the first sample, and sort the points by r
    LineSums encode(const LineBundle& bundle, double windowLength);

    //- Add some samples on the present segment, the first of which comes so
    //  long after its middle [s]
    void spread(LineSums& sums, Index nSamples, double delay, double dwell);

public:
    //- A few samples at a time keep the grid small
    static constexpr Index mostAtOnce = 32;

    BundleSignal(const Domain& domain, PointEngine& engine);

    //- A column for each line, and a row for each sample and in it each coil;
    //  with the first line's RF phase and no receiver's [m^3 M0]. The points
    //  must have been excited for that line. Collective.
    Eigen::MatrixXcd take(const LineBundle& bundle, double windowLength);
};

} // namespace mri

#endif
