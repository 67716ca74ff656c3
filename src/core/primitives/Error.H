// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Error_H
#define mri_Error_H

#include <sstream>
#include <stdexcept>
#include <string>
#include <utility>

namespace mri
{

//- Join the parts as a stream would print them
template<class... Parts>
std::string text(const Parts&... parts)
{
    std::ostringstream out;
    (out << ... << parts);
    return out.str();
}

//- "a, b, c"
template<class Names>
std::string joined(const Names& names)
{
    std::string list;
    for (const auto& name : names)
    {
        list += (list.empty() ? "" : ", ") + std::string(name);
    }
    return list.empty() ? "none" : list;
}

//- A failure with a message meant for the user
class Error : public std::runtime_error
{
public:
    template<class... Parts>
    explicit Error(const char* first, const Parts&... parts)
        : std::runtime_error(text(first, parts...))
    {
    }
};

//- A program or library that is not needed for a scan is not installed
class Unavailable : public Error
{
public:
    using Error::Error;
};

} // namespace mri

#endif
