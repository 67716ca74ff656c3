// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_html_H
#define mri_html_H

#include <string>
#include <vector>

namespace mri
{

//- Text that no browser takes for markup
std::string escaped(std::string words);

//- The cells are HTML already
std::string
tableRow(const std::vector<std::string>& cells, const char* tag = "td");

//- With a PNG file's bytes in it. May throw Unavailable.
std::string embeddedFigure(const std::string& path, const std::string& caption);

//- A whole page about its body
std::string page(const std::string& title, const std::string& body);

} // namespace mri

#endif
