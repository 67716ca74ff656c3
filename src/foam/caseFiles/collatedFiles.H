// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_collatedFiles_H
#define blochFoam_collatedFiles_H

#include "fileName.H"
#include "label.H"

#include <optional>
#include <vector>

namespace Foam
{

// The collated file handler stores processorN/PATH as one block of the file
// processorsM/PATH, or of processorsM_FIRST-LAST/PATH.

//- Where the contents of one processor's file are
struct collatedBlock
{
    fileName file;
    label number = 0;

    //- Its bytes. Only a file's first block need start with a header.
    std::string contents() const;
};

//- The collated folders that stand for a processor folder, with its block in
//  each
std::vector<collatedBlock> collatedFolders(const fileName& processor);

//- For a path in a processor folder, if it is stored collated
std::optional<collatedBlock> findCollated(const fileName& path);

} // namespace Foam

#endif
