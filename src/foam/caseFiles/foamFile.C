// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"

#include "binaryWidths.H"
#include "collatedFiles.H"
#include "files.H"
#include "foamFile.H"
#include "gzipFiles.H"

#include "OSspecific.H"
#include "StringStream.H"
#include "dynamicCode.H"

#include <fstream>

namespace Foam
{
namespace
{

//- Sets one of OpenFOAM's switches for a scope
class scopedSwitch
{
    int& value_;
    int previous_;

public:
    scopedSwitch(int& value, int setting) : value_(value), previous_(value)
    {
        value = setting;
    }

    scopedSwitch(const scopedSwitch&) = delete;
    scopedSwitch& operator=(const scopedSwitch&) = delete;

    ~scopedSwitch() { value_ = previous_; }
};

//- The bytes of a label or scalar, from an entry like "LSB;label=32;scalar=64"
unsigned
bytesOf(const std::string& arch, const std::string& key, unsigned fallback)
{
    const auto at = arch.find(key);
    return at == std::string::npos                       ? fallback
           : arch.compare(at + key.size(), 2, "64") == 0 ? 8
                                                         : 4;
}

void readHeader(ISstream& in, dictionary& header, const fileName& path)
{
    const token first(in);
    if (!first.isWord() || first.wordToken() != "FoamFile")
    {
        throw mri::Error(
            "the file ", path, " does not start with a FoamFile header");
    }
    const scopedSwitch noDirectives(entry::disableFunctionEntries, 1);
    header.read(in);
}

std::unique_ptr<ISstream>
streamOf(const std::string& contents, const fileName& name)
{
    auto in = std::make_unique<IStringStream>(contents);
    in->name() = name;
    return in;
}

dictionary readBody(const fileName& path)
{
    const untrappedNumbers untrapped;
    if (!needsDecoding(path))
    {
        return foamFile::read<dictionary>(path);
    }
    const auto in = streamOf(mri::readText(path) + '\n', path);
    dictionary header;
    readHeader(*in, header, path);
    return dictionary(*in);
}

} // namespace

fileName onDisk(const fileName& path)
{
    return isFile(path, false) ? path : fileName(path + ".gz");
}

bool needsDecoding(const fileName& path)
{
    std::string start(256, '\0');
    std::ifstream in(path, std::ios::binary);
    in.read(start.data(), static_cast<std::streamsize>(start.size()));
    start.resize(in.gcount());
    return start.find_first_of("\xEF\xFE\xFF") == 0 || start.find('\0') < 2
           || (start.find('\n') == std::string::npos
               && start.find('\r') != std::string::npos);
}

foamFile::foamFile(const fileName& path)
{
    if (!isFile(path) && findCollated(path))
    {
        openCollated(path);
    }
    else
    {
        stream_ = std::make_unique<IFstream>(path);
        if (!stream_->good())
        {
            throw mri::Error("cannot read ", path);
        }
        if (stream_->compression() == IOstream::COMPRESSED)
        {
            // OpenFOAM takes damage for the end of the file
            mri::checkGzipped(path + ".gz");
        }
        readHeader(*stream_, header_, path);
        plain_ = header_.found("version");
    }
    setWidths();
}

bool foamFile::exists(const fileName& path)
{
    return isFile(path) || findCollated(path);
}

void foamFile::openCollated(const fileName& path)
{
    plain_ = false;
    const collatedBlock block = *findCollated(path);
    const std::string contents = block.contents();
    stream_ = streamOf(contents, block.file);
    constexpr std::size_t longestBanner = 1024;
    if (contents.substr(0, longestBanner).find("FoamFile") != std::string::npos)
    {
        readHeader(*stream_, header_, block.file);
        return;
    }
    readHeader(
        *streamOf(collatedBlock{block.file, 0}.contents(), block.file), header_,
        block.file);
}

void foamFile::setWidths()
{
    const word format = header_.getOrDefault<word>("format", "ascii");
    if (format == "binary" && !header_.found("arch"))
    {
        const std::string body = rest();
        header_.add(
            "arch",
            string(findArch(body, header_.getOrDefault<word>("class", ""))));
        stream_ = streamOf(body, stream_->name());
        plain_ = false;
    }
    stream_->format(IOstream::formatEnum(format));
    const string arch = header_.getOrDefault<string>("arch", "");
    stream_->setLabelByteSize(bytesOf(arch, "label=", sizeof(label)));
    stream_->setScalarByteSize(bytesOf(arch, "scalar=", sizeof(scalar)));
}

std::string foamFile::rest()
{
    return {std::istreambuf_iterator<char>(stream_->stdStream()), {}};
}

dictionary foamFile::readDictionary(const fileName& path)
{
    const scopedSwitch noCode(dynamicCode::allowSystemOperations, 0);
    const throwingErrors throwing;
    try
    {
        return readBody(path);
    }
    catch (const error&)
    {
        const scopedSwitch noDirectives(entry::disableFunctionEntries, 1);
        try
        {
            return readBody(path);
        }
        catch (const error& problem)
        {
            throw mri::Error(
                "the file ", path,
                " is cut short or damaged: ", problem.message().substr(0, 300));
        }
    }
}

} // namespace Foam
