// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_PulseqExtensions_H
#define mri_PulseqExtensions_H

#include "PulseqFile.H"
#include "pulseq.H"

#include <array>

namespace mri
{

//- Follows the extensions of a Pulseq file from block to block
class PulseqExtensions
{
public:
    //- What a block's extensions ask for
    struct Extras
    {
        //- Scalar part first
        std::array<double, 4> rotation{1, 0, 0, 0};

        std::optional<double> duration;
        double triggerEnd = 0;

        //- When, in the block, it waits for a trigger
        std::optional<double> waitsAt;
    };

private:
    using Row = PulseqFile::Row;

    const PulseqFile& file_;
    const PulseqSettings& settings_;
    double blockRaster_;
    std::set<std::string>& warnings_;

    std::map<std::string, int> labels_;
    std::set<std::string> hints_;

    void readOne(
        const std::string& name, const Row& link, Extras& extras,
        std::vector<const Row*>& increments);

public:
    PulseqExtensions(
        const PulseqFile& file, const PulseqSettings& settings,
        double blockRaster, std::set<std::string>& warnings)
        : file_(file),
          settings_(settings),
          blockRaster_(blockRaster),
          warnings_(warnings)
    {
    }

    //- For each row of [BLOCKS] in turn, since labels carry on
    Extras read(const Row& row);

    //- Give a readout the labels as they now stand
    void label(Readout& readout) const;

    bool countsLines() const { return labels_.count("LIN"); }

    //- After the last block: throws if a soft delay was set that none has
    void checkSoftDelays() const;
};

} // namespace mri

#endif
