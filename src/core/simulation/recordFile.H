// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_recordFile_H
#define mri_recordFile_H

#include "Archive.H"
#include "Record.H"

#include <memory>

namespace mri
{

// The records that follow the envelopes in a checkpoint. The layout is in
// docs/formats.md.

//- Whether `contents` has any record to write
bool writesRecords(const std::function<void(Records&)>& contents);

void writeRecords(
    Archive<std::ostream>& archive,
    const std::function<void(Records&)>& contents);

//- Check all the records that follow in a file, and find where each lies. The
//  archive must be of that stream.
std::unique_ptr<Records> findRecords(
    Archive<std::ifstream>& archive, std::ifstream& in,
    const std::string& path);

//- One of the records of versions 3 and 4, which have no names
std::vector<double>
readNamelessRecord(Archive<std::ifstream>& archive, const std::string& path);

} // namespace mri

#endif
