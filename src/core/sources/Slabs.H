// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Slabs_H
#define mri_Slabs_H

#include "Sequence.H"

namespace mri
{

//- Finds whether a sequence scans several slabs, one after another and all
//  alike. Its history then does not repeat, but that of each slab does. So each
//  gets a source of its own, whose pulses stay on that slab from start to end,
//  and a sample is taken from the source of the slab that is being scanned.
//
//  That leaves out how a slab forgets the one before. It must therefore be
//  scanned for twice T1 before the centre of its k-space.
class Slabs
{
    std::vector<Sequence> held_;

    //- The block of each slab's first pulse
    std::vector<Index> firstBlocks_;

public:
    //- T1 is the longest of the spins [s]
    Slabs(const Sequence& sequence, double T1);

    //- Zero if the sequence is not of this kind
    Index size() const { return sizeOf(held_); }

    const Sequence& sequenceOf(Index slab) const { return held_[slab]; }

    //- Which is being scanned during a block
    Index slabAt(Index block) const;
};

} // namespace mri

#endif
