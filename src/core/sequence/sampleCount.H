// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_sampleCount_H
#define mri_sampleCount_H

#include "Error.H"
#include "Sequence.H"

namespace mri
{

//- Repeats can ask for so many samples that even the plan would never end
inline void checkSampleCount(const Sequence& sequence)
{
    constexpr double most = 2e9;
    double count = 0;
    for (Index i = 0; i < sequence.size(); ++i)
    {
        count += sequence[i].readout ? sequence[i].readout->nSamples : 0;
    }
    if (count > most)
    {
        throw Error(
            "the sequence takes ", count, " samples; at most ", most,
            " are allowed");
    }
}

} // namespace mri

#endif
