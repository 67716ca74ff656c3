// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_PulseqEvents_H
#define mri_PulseqEvents_H

#include "PulseqFile.H"
#include "pulseq.H"

#include <array>

namespace mri
{

//- The events of a Pulseq file, in our units and signs.
//
//  Its phases advance in the sense in which spins at a positive offset precess,
//  which in our frame is clockwise; so every phase changes sign.
class PulseqEvents
{
    using Row = PulseqFile::Row;

    const PulseqFile& file_;
    const PulseqSettings& settings_;

    //- [s]
    double gradientRaster_;
    double rfRaster_;

    //- By the ids of magnitude, phase and time shape
    std::map<std::array<double, 3>, PulseShape::Pointer> pulseShapes_;

    //- By id, in our sign
    std::map<double, std::shared_ptr<const std::vector<double>>> phaseShapes_;

    std::array<double, 3> shapeIdsOf(const Row& pulseRow) const;
    void limitPulseSamples() const;
    double megahertz() const;
    double microseconds(const Row& row, std::size_t column) const;
    PulseShape::Pointer pulseShape(const Row& row);
    PulseUse useOf(const Row& row, const Pulse& pulse) const;

public:
    //- On one axis [T/m]
    struct Gradient
    {
        Waveform<double> waveform;
        std::vector<double> corners;
    };

    PulseqEvents(const PulseqFile& file, const PulseqSettings& settings);

    //- A raster time of [DEFINITIONS], or what files before 1.4 imply
    double raster(const char* key, double implied) const;

    //- `from` is the row of the block
    Pulse pulse(double id, const Row& from);
    Readout readout(double id, const Row& from);

    //- Files before 1.5 continue from where the last block left the axis
    Gradient gradient(double id, const Row& from, double leftAt) const;
};

} // namespace mri

#endif
