// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_files_H
#define mri_files_H

#include <functional>
#include <iosfwd>
#include <string>

namespace mri
{

//- Have `create` make a file under another name, force it to disk, and rename
//  it. A kill or a full disk leaves the old file or none, never part of one.
void replaceFile(
    const std::string& path,
    const std::function<void(const std::string& temporary)>& create);

void writeAtomically(
    const std::string& path, const std::function<void(std::ostream&)>& write);

//- The contents of a text file as UTF-8 with plain line ends, whether it was
//  saved with a byte-order mark, as UTF-16 or with CRLF
std::string
readText(const std::string& path, std::size_t maxBytes = 256'000'000);

//- Throws if the file's data cannot be forced to disk
void syncFile(const std::string& path);

//- Throws with the system's reason for the last failure
[[noreturn]] void failToWrite(const std::string& path);

} // namespace mri

#endif
