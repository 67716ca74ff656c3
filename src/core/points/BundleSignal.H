// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_BundleSignal_H
#define mri_BundleSignal_H

#include "LineBundle.H"
#include "LineSpreader.H"
#include "PointBatch.H"

namespace mri
{

//- Takes the samples of all lines of a bundle in one go. The points play its
//  first line. In another, each has the further phase wave.r, where r is its
//  position as the phase encoding sees it along its path.
class BundleSignal
{
    const Domain& domain_;

    //- See StartSeries
    const Buffer<double> series_;

    //- Each point's r on the bundle's two axes [m]
    const std::array<Buffer<double>, 2> encoded_;

    LineSpreader spreader_;

    //- Trace the paths up to the first sample, and sort the points by r
    LineGrid encode(PointBatch& batch, const LineBundle& bundle);

public:
    //- The most that it takes for a batch of this size [bytes]
    static double
    bytesFor(const PointSetting& setting, Index size, Index nCoils);

    //- For batches of this size
    BundleSignal(const Domain& domain, Index size);

    //- Add a batch's samples to some values: a column for each line, and a row
    //  for each sample and in it each coil. They have the first line's RF phase
    //  and no receiver's [m^3 M0]. The batch must have been excited for that
    //  line, whose window this is.
    void acquire(
        PointBatch& batch, const EchoWindow& window, const LineBundle& bundle,
        Complex* values);
};

} // namespace mri

#endif
