// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_ScanLayout_H
#define mri_ScanLayout_H

#include "KSpaceGrid.H"
#include "PlacedReadout.H"

#include <map>

namespace mri
{

//- A ScanLayout tells which images a sequence makes, and where each readout
//  belongs in them. These steps work in turn on one list of PlacedReadout:
//
//  1. readoutRoles finds what each readout is for.
//  2. KSpaceGrid, with imageAxes and designedMatrix, finds the grid and its
//     tilt.
//  3. counters and Encodings find the lines, slices, contrasts, sets and
//     repetitions.
//  4. receiverShift finds the image's centre.
//
//  Every readout ends with a role, or with the reason why it has none.
class ScanLayout
{
    //- For each slice and contrast, the receiver's excess at the first line
    //  [rad]
    std::map<std::pair<int, int>, double> firstExcess_;

    void fitGrid(const Sequence& sequence);
    void sizeImage();
    void placeImage(const Sequence& sequence);
    void checkReceiver();
    void noteUnplaced();

public:
    using Entry = PlacedReadout;

    //- There is one entry for each readout of the sequence, which must outlive
    //  this.
    std::vector<Entry> readouts;

    KSpaceGrid kSpace;

    //- These grids are on the scan's axes. `image` is `encoded` without the
    //  readout's oversampling.
    ImageGrid encoded;
    ImageGrid image;

    //- Whether the third spacing is a slice's thickness; if not, the image is a
    //  projection of everything
    bool selective = false;

    //- Each slice or slab has this offset from the image's centre, on the
    //  scan's axes [m].
    std::vector<Vec3> sliceOffsets{Vec3{}};

    //- These are the first gradient moments of each set, less that of set 0
    //  [cycles s/m].
    std::vector<Vec3> momentSteps;

    //- The velocity is encoded this long before the echo [s].
    double encodingLead = 0;

    //- This tells whether the receiver fails to centre the images, which
    //  phaseError() corrects.
    bool receiverStrays = false;

    //- These sentences tell the user what has been left out or is in doubt.
    std::vector<std::string> notes;

    explicit ScanLayout(const Sequence& sequence);

    ImageGrid imageOf(int slice) const;

    //- Return the line nearest the centre of k-space. The scan must have such
    //  an image.
    const Acquisition& centralLine(int slice, int contrast, int set) const;

    //- Return the phase that must be added to a sample to centre its image
    //  [rad].
    double phaseError(const Entry& entry, Index sample) const;
};

} // namespace mri

#endif
