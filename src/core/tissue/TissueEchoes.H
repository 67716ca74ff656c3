// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_TissueEchoes_H
#define mri_TissueEchoes_H

#include "SheetStates.H"
#include "StrayField.H"

#include <map>

namespace mri
{

//- Plays a sequence on the sheets of tissue, and notes which states each
//  readout sees. In a long scan their amplitudes take few forms, so each is
//  kept as a sum of a few common profiles over the sheets. The same holds for
//  where they lie in k-space.
class TissueEchoes
{
public:
    //- A state at one sample
    struct Point
    {
        //- Its winding on the grid's first two axes [rad/m]
        std::array<double, 2> wave;

        //- Since the end of the pulse, and for how long it has been dephasing
        //  [s]
        double sincePulse;
        double dephasingTime;
    };

    //- Some points that follow each other, all with the same winding along the
    //  normal
    struct Path
    {
        Index firstPoint;
        Index nPoints;

        //- Its place in `strayPhases`
        Index stray;

        //- Its lines, by their winding along the normal [rad/m]
        std::vector<std::pair<double, Index>> lines{};
    };

    //- What one state adds to some samples of a readout
    struct Echo
    {
        //- Of the readout, and of the pulse before it
        Index block;
        Index pulseBlock;

        //- As in Path
        Index stray;

        Index firstSample;
        Index line;

        //- Of each profile
        Eigen::VectorXcf weights;
    };

private:
    const Sequence& sequence_;
    const TissueGrid& grid_;
    const StrayField& stray_;

    std::map<std::array<long, 15>, Index> pathOf_;
    std::map<std::pair<Index, long>, Index> lineOf_;

    //- The largest norm of any state's amplitudes so far
    float largest_ = 0;

    //- For errorOfStrayFields: sums of weights, and of those times the squared
    //  phase that is left out
    std::array<double, 2> straySums_{};

    //- The winding since the last pulse's centre at the start of a block
    void
    addReadout(const SheetStates& states, Index block, const Vec3& winding);

    Index
    strayOf(Index pulseBlock, const Clock& centralSample, double offCentre);
    Index lineOf(const std::vector<Point>& ofPath, Index stray, double wave);
    Eigen::VectorXcf weightsOf(const Eigen::VectorXcf& amplitudes);

    //- Take the fewest profiles that are as good
    void compress();

public:
    std::vector<Point> points;
    std::vector<Path> paths;

    //- How many points each line has
    std::vector<Index> lineLengths;

    //- In the order of their blocks
    std::vector<Echo> echoes;

    //- A row for each sheet, and a column for each profile
    Eigen::MatrixXcf profiles;

    //- Readouts share the stray phase of one with the same encoding
    std::vector<StrayPhase> strayPhases;

    TissueEchoes(
        const Sequence& sequence, const TissueGrid& grid,
        const StrayField& stray, SheetStates& states);

    //- From the start of a block to one of its samples as the tissue counts
    //  them; see TissueGrid::oversampling [s]
    double timeOfSample(const Readout& readout, Index sample) const
    {
        return readout.sampleTime(0)
               + sample * readout.dwell / grid_.oversampling;
    }

    //- Relative to the signal
    double errorOfStrayFields() const
    {
        return std::sqrt(straySums_[1] / (straySums_[0] + 1e-300));
    }
};

} // namespace mri

#endif
