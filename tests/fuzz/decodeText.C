// SPDX-License-Identifier: GPL-3.0-or-later

// Decoded text has plain line ends, and is the same however it was saved.

#include "decodeText.H"
#include "fuzzing.H"

namespace
{

//- Take each byte for a character of Latin-1, and save them in three ways
void compareEncodings(const std::string& characters)
{
    std::string utf8 = "\xEF\xBB\xBF";
    std::string little = "\xFF\xFE";
    std::string big = "\xFE\xFF";
    for (const char character : characters)
    {
        const auto code = static_cast<unsigned char>(character);
        utf8 += code < 0x80 ? std::string{character}
                            : std::string{
                                static_cast<char>(0xC0 | code >> 6),
                                static_cast<char>(0x80 | (code & 0x3F))};
        little += {character, '\0'};
        big += {'\0', character};
    }
    const std::string expected = mri::decodeText(utf8, "fuzz.txt");
    fuzzing::require(
        mri::decodeText(little, "fuzz.txt") == expected
            && mri::decodeText(big, "fuzz.txt") == expected,
        "UTF-16 gives what UTF-8 does");
}

} // namespace

extern "C" int
LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
    const std::string bytes(data, data + size);
    fuzzing::readOrRefuse(
        "fuzz.txt",
        [&]
        {
            const std::string decoded = mri::decodeText(bytes, "fuzz.txt");
            fuzzing::require(
                decoded.find_first_of({'\r', '\0'}) == std::string::npos,
                "no carriage return or zero is left");
        });
    compareEncodings(bytes.substr(0, bytes.find('\0')));
    return 0;
}
