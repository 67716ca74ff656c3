// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_PlacedReadout_H
#define mri_PlacedReadout_H

#include "SequenceSummary.H"

#include <string>

namespace mri
{

//- A readout, and where it belongs in a scan's images
struct PlacedReadout
{
    Acquisition acquisition;
    Counters counters;

    //- Whether it runs towards lower k on a Cartesian grid
    bool reversed = false;

    //- As labelled, given or inferred
    Readout::Kind kind = Readout::Kind::imaging;

    //- Why it has no place, if it looks like a line of an image; it is then
    //  `off`
    const char* unplaced = nullptr;

    //- Whether the user has given its kind, which then stands
    bool given = false;

    //- Whether it is a line of the Cartesian grid, as a navigator too may be
    bool onGrid = false;

    //- Whether a navigator is of those that an echo-planar train is corrected
    //  by
    bool correctsPhase = false;

    bool imaging() const { return kind == Readout::Kind::imaging; }

    bool calibrates() const
    {
        return kind == Readout::Kind::calibration
               || (imaging() && acquisition.window().calibrates);
    }

    void leaveOut(const char* reason)
    {
        kind = given ? kind : Readout::Kind::off;
        unplaced = given ? nullptr : reason;
    }
};

using ReadoutList = std::vector<PlacedReadout*>;

inline ReadoutList imagingOf(std::vector<PlacedReadout>& readouts)
{
    ReadoutList list;
    for (PlacedReadout& readout : readouts)
    {
        if (readout.imaging())
        {
            list.push_back(&readout);
        }
    }
    return list;
}

//- From its first sample to its last [cycles/m]
inline Vec3 sweepOf(const Acquisition& readout)
{
    return readout.k(readout.window().nSamples - 1) - readout.k(0);
}

//- At the centre of the pulse that excited it [T/m]
inline Vec3 sliceGradientOf(const Acquisition& readout)
{
    const Pulse& pulse = *readout.excitation->pulse;
    return readout.excitation->gradient.at(pulse.delay + pulse.centre).value;
}

//- Call visit(first, last) for each run of readouts that share an excitation
template<class Visitor>
void forEachTrain(const ReadoutList& readouts, const Visitor& visit)
{
    for (auto first = readouts.begin(); first != readouts.end();)
    {
        const auto last = std::find_if(
            first, readouts.end(),
            [&](const PlacedReadout* other) {
                return other->acquisition.excited
                       != (*first)->acquisition.excited;
            });
        visit(first, last);
        first = last;
    }
}

} // namespace mri

#endif
