// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_decodeText_H
#define mri_decodeText_H

#include <string>

namespace mri
{

//- See readText. The name is for messages.
std::string decodeText(std::string bytes, const std::string& name);

} // namespace mri

#endif
