// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_tallyFile_H
#define mri_tallyFile_H

#include "Fingerprint.H"

#include <string>
#include <vector>

namespace mri
{

// The checkpoint of a part of the scan that has only a few numbers to keep. The
// layout is in docs/formats.md.

void writeTally(
    const std::string& path, const Fingerprint& identity,
    const std::vector<double>& numbers);

//- Throws unless the file has this identity and so many numbers. `what` names
//  the part for the user.
std::vector<double> readTally(
    const std::string& path, const Fingerprint& identity, std::size_t count,
    const char* what);

} // namespace mri

#endif
