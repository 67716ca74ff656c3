// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_LineSpreader_H
#define mri_LineSpreader_H

#include "Buffer.H"
#include "LineGrid.H"

namespace mri
{

//- Sums runs of samples over the points for all waves of a LineGrid. The back
//  end spreads them, and only the grid comes to the host.
class LineSpreader
{
    Backend& backend_;
    const LineGrid* grid_ = nullptr;

    //- The grid's lists, and the other arrays of SpreadSeries and AddBins
    Buffer<LineBin> bins_;
    Buffer<Index> pointOfSlot_;
    Buffer<Index> binStart_;
    Buffer<double> room_;
    Buffer<double> ofBins_;
    Buffer<double> ofNodes_;
    Eigen::MatrixXcd onHost_;

    //- Null once the points have been weighed
    std::array<const double*, 2> positions_{};

public:
    explicit LineSpreader(Backend& backend) : backend_(backend) {}

    //- The most that it and a grid take, for so many points, nodes, coils and
    //  samples in a run [bytes]
    static double
    bytesFor(double nPoints, double nNodes, double nCoils, double nSamples);

    //- Turn to a grid, which must outlast its sums. The positions are those
    //  that it was made with, in the back end's memory.
    void begin(const LineGrid& grid, std::array<const double*, 2> positions);

    //- The step must describe the series, the coils and the samples. Returns a
    //  column for each wave, and a row for each sample and in it each coil.
    Eigen::MatrixXcd sums(SpreadSeries step);
};

} // namespace mri

#endif
