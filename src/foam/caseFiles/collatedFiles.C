// SPDX-License-Identifier: GPL-3.0-or-later

#include "collatedFiles.H"

#include "Error.H"

#include "IFstream.H"
#include "OSspecific.H"

#include <algorithm>
#include <regex>

namespace Foam
{
namespace
{

//- The N of a folder processorN, or -1
label processorNumber(const std::string& name)
{
    const std::string stem = "processor";
    const bool numbered = name.rfind(stem, 0) == 0 && name.size() > stem.size()
                          && name.size() < stem.size() + 9
                          && name.find_first_not_of("0123456789", stem.size())
                                 == std::string::npos;
    return numbered ? std::stoi(name.substr(stem.size())) : -1;
}

//- Skip the header, names and comments before a block, and return its length
std::streamsize openBlock(IFstream& in)
{
    label depth = 0;
    for (token item(in); item.good(); in.read(item))
    {
        depth += item == token::BEGIN_BLOCK ? 1
                 : item == token::END_BLOCK ? -1
                                            : 0;
        if (depth == 0 && item.isLabel())
        {
            return item.labelToken() == 0 || token(in) == token::BEGIN_LIST
                       ? item.labelToken()
                       : -1;
        }
    }
    return -1;
}

} // namespace

std::string collatedBlock::contents() const
{
    IFstream in(file);
    std::istream& bytes = in.stdStream();
    for (label n = 0; n < number; ++n)
    {
        const std::streamsize length =
            std::max<std::streamsize>(openBlock(in), 0);
        in.compression() == IOstream::COMPRESSED
            ? bytes.ignore(length)
            : bytes.seekg(length, std::ios::cur);
    }
    const std::streamsize length = bytes ? openBlock(in) : -1;
    std::string block(std::max<std::streamsize>(length, 0), '\0');
    if (length < 0 || !bytes.read(block.data(), length))
    {
        throw mri::Error(
            "the collated file ", file,
            " is cut short or damaged: it has no whole block ", number);
    }
    return block;
}

std::vector<collatedBlock> collatedFolders(const fileName& processor)
{
    static const std::regex form(
        R"(processors(\d{1,8})(?:_(\d{1,8})-(\d{1,8}))?)");
    const label proci = processorNumber(processor.name());
    std::vector<collatedBlock> folders;
    for (const std::string& name :
         proci < 0 ? fileNameList()
                   : readDir(processor.path(), fileName::DIRECTORY))
    {
        std::smatch numbers;
        if (!std::regex_match(name, numbers, form))
        {
            continue;
        }
        const bool ranged = numbers[2].matched;
        const label first = ranged ? std::stoi(numbers[2]) : 0;
        const label last =
            ranged ? std::stoi(numbers[3]) : std::stoi(numbers[1]) - 1;
        if (proci >= first && proci <= last)
        {
            folders.push_back({processor.path() / name, proci - first});
        }
    }
    return folders;
}

std::optional<collatedBlock> findCollated(const fileName& path)
{
    // The deepest is processorN/constant/REGION/polyMesh/FILE
    fileName folder = path;
    for (int depth = 0; depth < 4; ++depth)
    {
        folder = folder.path();
        for (collatedBlock block : collatedFolders(folder))
        {
            block.file /= path.substr(folder.size() + 1);
            if (isFile(block.file))
            {
                return block;
            }
        }
    }
    return {};
}

} // namespace Foam
