// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_ScanLayout_H
#define mri_ScanLayout_H

#include "KSpaceGrid.H"

namespace mri
{

//- Which images a sequence makes, and where each readout belongs in them.
//
//  Lines always come from k. Other counters come from the sequence's labels;
//  where it has none, slices come from the pulses' frequencies, contrasts from
//  echoes that share an excitation, and sets from the first moments.
class ScanLayout
{
    //- Into the list of readouts
    std::vector<std::size_t> imaging_;

    void countLines(const Sequence& sequence);
    void countSlices(bool labelled);
    void countEncodings(bool labelledSets, bool labelledContrasts);
    void measureMoments();
    void placeImage(const Sequence& sequence);
    void findShift();

public:
    struct Entry
    {
        Acquisition acquisition;
        Counters counters;

        //- Whether it runs towards lower k on a Cartesian grid
        bool reversed = false;

        bool imaging() const
        {
            return acquisition.excitation
                   && acquisition.window().kind == Readout::Kind::imaging;
        }
    };

    //- One for each readout of the sequence, which must outlive this
    std::vector<Entry> readouts;

    KSpaceGrid kSpace;

    //- On the scan's axes: as encoded, and less the readout's oversampling
    ImageGrid encoded;
    ImageGrid image;

    //- Whether the third spacing is a slice's thickness; if not, the image is a
    //  projection of everything
    bool selective = false;

    //- Of each slice from the image's centre, on the scan's axes [m]
    std::vector<Vec3> sliceOffsets{Vec3{}};

    //- First moment of each set less that of set 0 [cycles s/m]
    std::vector<Vec3> momentSteps;

    explicit ScanLayout(const Sequence& sequence);

    ImageGrid imageOf(int slice) const;
};

} // namespace mri

#endif
