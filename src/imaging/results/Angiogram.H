// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Angiogram_H
#define mri_Angiogram_H

#include "ImageSeries.H"
#include "seriesFiles.H"

namespace mri
{

//- The magnitude of a 3D scan that encodes no velocity, with its slabs joined
//  into one volume. It shows the first frame of the first contrast.
class Angiogram
{
    struct Slab
    {
        ImageGrid grid;
        std::vector<float> magnitude;
    };

    std::vector<Slab> slabs_;

    //- Each layer comes from the slab whose centre is nearest, since a slab's
    //  sides are dark and hold what has folded in
    Slab joined() const;

public:
    //- A series of another kind is passed over
    void add(const ImageSeries& series);

    //- angiogram.nii, and the maximum intensity projections along its three
    //  axes as projections.png; nothing if there are no slabs
    void write(const SeriesFiles& files) const;
};

} // namespace mri

#endif
