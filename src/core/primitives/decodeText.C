// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "decodeText.H"

#include <iconv.h>

#include <cstdint>
#include <optional>

namespace mri
{
namespace
{

std::optional<std::string> toUtf8(std::string bytes, const char* encoding)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if (reinterpret_cast<std::intptr_t>(converter) == -1)
    {
        return std::nullopt;
    }
    std::string result(2 * bytes.size(), '\0');
    char* in = bytes.data();
    char* out = result.data();
    std::size_t inLeft = bytes.size();
    std::size_t outLeft = result.size();
    iconv(converter, &in, &inLeft, &out, &outLeft);
    iconv_close(converter);
    result.resize(result.size() - outLeft);
    return inLeft == 0 ? std::optional(result) : std::nullopt;
}

//- By its mark, or by the zero in a first character that is ASCII
const char* utf16Kind(const std::string& bytes)
{
    if (bytes.size() < 2)
    {
        return nullptr;
    }
    if (bytes.rfind("\xFF\xFE", 0) == 0 || (bytes[0] != 0 && bytes[1] == 0))
    {
        return "UTF-16LE";
    }
    return bytes.rfind("\xFE\xFF", 0) == 0 || (bytes[0] == 0 && bytes[1] != 0)
               ? "UTF-16BE"
               : nullptr;
}

} // namespace

std::string decodeText(std::string bytes, const std::string& name)
{
    std::optional<std::string> decoded;
    if (const char* kind = utf16Kind(bytes))
    {
        decoded = toUtf8(std::move(bytes), kind);
    }
    else
    {
        // Bytes beyond ASCII matter only in comments and names, so any 8-bit
        // encoding may stay as it is
        decoded = std::move(bytes);
    }
    if (!decoded || decoded->find('\0') != std::string::npos)
    {
        throw Error(
            "the file ", name,
            " is binary, or text in an encoding other than UTF-8, UTF-16 or "
            "Latin-1");
    }

    std::string& contents = *decoded;
    std::size_t length = 0;
    for (std::size_t i = contents.rfind("\xEF\xBB\xBF", 0) == 0 ? 3 : 0;
         i < contents.size(); ++i)
    {
        const bool carriageReturn = contents[i] == '\r';
        if (!carriageReturn || i + 1 == contents.size()
            || contents[i + 1] != '\n')
        {
            contents[length++] = carriageReturn ? '\n' : contents[i];
        }
    }
    contents.resize(length);
    return std::move(contents);
}

} // namespace mri
