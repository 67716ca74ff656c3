// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_imageCase_H
#define blochFoam_imageCase_H

#include "fileName.H"

#include <optional>

namespace mri
{
struct ReconOptions;
}

namespace Foam
{

//- Turn a case's signal into images, and compare them with its flow. If the
//  case has several live scans, all are reconstructed unless `scan` names the
//  output of one.
void reconstructCase(const fileName& caseDir, const word& scan = "");
void reconstructCase(
    const fileName& caseDir, const word& scan,
    const mri::ReconOptions& options);

struct showOptions
{
    //- If this is set, that file is shown in place of the case's sequence.
    std::optional<fileName> pulseqFile;

    std::optional<fileName> picture;
    std::optional<double> from;
    std::optional<double> to;

    //- This names the output of a live scan. By default the first is shown.
    word scan{};

    //- Where to write the sequence as a Pulseq file
    std::optional<fileName> writtenFile{};
};

//- Describe and draw a sequence
void showCaseSequence(const fileName& caseDir, const showOptions& options);

} // namespace Foam

#endif
