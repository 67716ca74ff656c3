// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_PulseqTables_H
#define mri_PulseqTables_H

#include "PulseqRasters.H"

#include <map>
#include <ostream>
#include <string>

namespace mri
{

//- The events of a Pulseq file that is being written. Each function returns an
//  event's number, which equal events share, or zero for none.
class PulseqTables
{
    //- The rows of a section, with their numbers
    using Table = std::map<std::string, int>;

    const PulseqRasters rasters_;
    Table pulses_;
    Table trapezoids_;
    Table gradients_;
    Table readouts_;
    Table shapes_;
    Table labels_;
    Table extensions_;
    bool hasTriggers_ = false;

    //- The columns with the numbers of a pulse's three shapes
    std::map<const PulseShape*, std::string> pulseShapes_;

    //- The value that each label has at present
    std::map<std::string, int> labelValues_;

    int shape(const std::vector<double>& samples);
    const std::string& shapesOf(const PulseShape& pulseShape);
    int arbitraryGradient(const Waveform<double>& waveform);

public:
    explicit PulseqTables(const PulseqRasters& rasters) : rasters_(rasters) {}

    int pulse(const std::optional<Pulse>& pulse);
    int gradient(const Block& block, int axis);
    int readout(const std::optional<Readout>& readout);

    //- The list of a block's labels and its trigger. Blocks must come in order.
    int extensions(const Block& block, bool waitsForTrigger);

    //- All sections that follow the blocks
    void write(std::ostream& out) const;
};

} // namespace mri

#endif
