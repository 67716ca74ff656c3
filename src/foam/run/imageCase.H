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

//- Turn a case's signal into images, and compare them with its flow. Of
//  several live scans, all are taken unless one is named by its output.
void reconstructCase(const fileName& caseDir, const word& scan = "");
void reconstructCase(
    const fileName& caseDir, const word& scan,
    const mri::ReconOptions& options);

struct showOptions
{
    //- In place of the case's sequence
    std::optional<fileName> pulseqFile;

    std::optional<fileName> picture;
    std::optional<double> from;
    std::optional<double> to;

    //- The output of a live scan; by default the first
    word scan{};
};

//- Describe and draw a sequence
void showCaseSequence(const fileName& caseDir, const showOptions& options);

} // namespace Foam

#endif
