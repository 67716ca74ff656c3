// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_VesselViews_H
#define mri_VesselViews_H

#include "Comparison.H"
#include "pictures.H"

namespace mri
{

//- Pictures of the part of an image that holds the vessel, with its wall
class VesselViews
{
    //- One plane of voxels
    struct Section
    {
        //- The image's axes that run to the right, upwards and across it
        std::array<int, 3> axes;

        //- Its number across
        Index layer = 0;

        std::vector<std::array<double, 4>> wall;
    };

    const ImageGrid grid_;
    const VoxelAverage& average_;

    //- The voxels that are shown: the first on each axis, and how many
    std::array<Index, 3> first_{};
    std::array<Index, 3> count_{};

    //- The middle slice; in 3D then the one with most fluid across each axis
    std::vector<Section> sections_;

    //- Along an axis of the image, from the corner of what is shown [m]
    double fromCorner(const Vec3& position, int axis) const;

    //- As View has them, seen across the third of these axes
    void addLines(
        std::vector<std::array<double, 4>>& lines,
        const std::vector<Chord>& chords, const std::array<int, 3>& axes) const;

    Section sectionAt(
        const Mesh& mesh, const std::array<int, 3>& axes, Index layer) const;

    //- Of the largest value in some layers, outside the vessel NaN
    View viewOf(
        const Section& section, Index firstLayer, Index nLayers,
        const std::vector<float>& values) const;

public:
    VesselViews(
        const Mesh& mesh, const ImageGrid& grid, const VoxelAverage& average);

    //- The part that is shown is chosen for this coverage
    VesselViews(
        const Mesh& mesh, const ImageGrid& grid, const VoxelAverage& average,
        const std::vector<double>& coverage);

    //- A row for each component: the scan, the CFD and their difference
    Sheet velocity(const Comparison& comparison, double time) const;

    //- Where the gauges are, with their names, on the magnitude. In 3D that is
    //  its largest value along each axis.
    Sheet places(
        const std::vector<Gauge>& gauges,
        const std::vector<float>& magnitude) const;

    //- A map of the scan beside the CFD's, in the middle slice; in 3D, in three
    //  sections. Colours end at `limit`.
    Sheet beside(
        const std::string& what, const std::vector<float>& ofScan,
        const std::vector<float>& ofFlow, double time, double limit) const;

    //- For 3D: three sections and the largest speed across the slices, of the
    //  scan beside the CFD. Colours end at `limit` [m/s].
    Sheet speed(const Comparison& comparison, double time, double limit) const;
};

} // namespace mri

#endif
