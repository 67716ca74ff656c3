// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_gzipFiles_H
#define mri_gzipFiles_H

#include <string>

namespace mri
{

//- Throws if it is damaged, or holds more than so many bytes
std::string readGzipped(const std::string& path, std::size_t maxBytes);

//- Throws if it is cut short, or fails its checksum
void checkGzipped(const std::string& path);

//- Whole or not at all, as replaceFile
void writeGzipped(const std::string& path, const std::string& contents);

} // namespace mri

#endif
