// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_SeriesTruth_H
#define mri_SeriesTruth_H

#include "FlowMeasures.H"
#include "GroundTruth.H"
#include "ImageSeries.H"

namespace mri
{

//- The CFD as the frames of a series see it
class SeriesTruth
{
    //- Where the fluid is
    struct Anatomy
    {
        std::shared_ptr<const Mesh> moved;
        const Mesh& mesh;
        VoxelAverage average;
    };

    const ImageSeries& series_;

    //- For each frame; all are one unless the mesh moves
    std::vector<std::shared_ptr<Anatomy>> anatomies_;

    mutable std::optional<FlowSurvey> survey_;

    //- From a pulse to the centre of k-space [s]
    double echoTime() const;

    //- With the planes that the user has named kept on their vessels
    std::vector<FlowPlane> planesOf(std::size_t frame, std::string& warnings);

    FrameTime timeOf(std::size_t frame) const
    {
        return series_.times.empty() ? FrameTime(*series_.frames[frame])
                                     : series_.times[frame];
    }

public:
    const GroundTruth& whole;

    //- The gauges of the first frame with their names, once they are in use
    std::vector<Gauge> measured;

    //- Those of each later frame, if the mesh moves
    std::vector<std::vector<Gauge>> followed;

    //- The frame in which most flows through a gauge
    std::size_t peakFrame = 0;

    //- Until the series has its times, those of the centre of k-space count
    SeriesTruth(const GroundTruth& truth, const ImageSeries& series);

    const std::vector<Gauge>& measuredIn(std::size_t frame) const
    {
        return frame == 0 || followed.empty() ? measured : followed[frame - 1];
    }

    //- Of the flow's walls and openings. The first call reads its fields.
    const FlowSurvey& survey() const;

    //- Put a moving mesh where it is at each frame's time
    void followMesh();

    const Mesh& meshOf(std::size_t frame) const
    {
        return anatomies_[frame]->mesh;
    }

    VoxelAverage& averageOf(std::size_t frame)
    {
        return anatomies_[frame]->average;
    }

    //- The times of a frame's lines in the flow; none if no velocity is
    //  measured
    std::vector<double> flowTimesOf(std::size_t frame) const;

    //- Of the flow's fields in the mean over those times
    std::map<Index, double> sharesOf(std::size_t frame) const
    {
        return fieldShares(
            whole.flow, flowTimesOf(frame), timeOf(frame).weights);
    }

    //- In each voxel [m/s]
    std::vector<Vec3> velocityOf(std::size_t frame)
    {
        return averageOf(frame).velocity(
            flowTimesOf(frame), timeOf(frame).weights);
    }

    //- One for each vessel
    std::vector<Gauge>
    gaugesOf(std::size_t frame, std::set<std::string>& warnings);

    //- Of the measured gauges, where the ends of the mesh spoil them
    std::string warningsOfOpenings() const;
};

} // namespace mri

#endif
