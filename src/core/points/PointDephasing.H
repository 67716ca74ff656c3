// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_PointDephasing_H
#define mri_PointDephasing_H

#include "PointSpins.H"

namespace mri
{

//- Dephasing from a pulse to its samples. The points' m never loses anything:
//  each sample takes all that its pathways have met since the pulse.
//
//  A point has the eddies, diffusivity and T2' of the box in which its velocity
//  is encoded.
class PointDephasing
{
    PointSetting& setting_;
    const PointSpins& spins_;
    Index nPoints_;

    //- Of the boxes, with the arrays that they read
    Terms terms_;
    std::vector<Buffer<double>> properties_;

    void takeBoxes(const Segment& segment);

public:
    //- The box whose terms each point has, and the time from the end of the
    //  pulse at which it is taken [s]
    Buffer<Index> boxes;
    double encodingTime = 0;

    Dephasing ofGroups;

    PointDephasing(
        PointSetting& setting, const PointSpins& spins, Index nPoints);

    bool acts() const { return ofGroups.acts(); }

    //- Take the eddies of the window that is open
    void takeEddies();

    //- Start from the pathways of some groups, at the centre of a window's
    //  pulse
    void begin(const EchoWindow& window, const std::vector<Pathway>& groups);

    //- The points go on to a segment that lasts over these times since the
    //  pulse
    void enter(const Segment& segment, const Interval& times);

    //- The spins on a segment, with the bound on the eddies
    PointsView on(const Segment& segment) const;

    //- Take from a group's values what its pathway hides, so that it can join
    //  group 0. Must come before begin().
    void
    hide(const FieldView& values, const Segment& segment, const Pathway& path);
};

} // namespace mri

#endif
