// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "files.H"
#include "gzipFiles.H"

#include <zlib.h>

#include <memory>

namespace mri
{
namespace
{

using GzipFile = std::unique_ptr<gzFile_s, int (*)(gzFile)>;

template<class Function>
void forEachChunk(const std::string& path, const Function& take)
{
    GzipFile file(gzopen(path.c_str(), "rb"), gzclose);
    char chunk[65536];
    int count = 0;
    while (file && (count = gzread(file.get(), chunk, sizeof(chunk))) > 0)
    {
        take(chunk, count);
    }
    if (!file || count < 0 || gzclose(file.release()) != Z_OK)
    {
        throw Error("the file ", path, " is unreadable, cut short or damaged");
    }
}

} // namespace

std::string readGzipped(const std::string& path, std::size_t maxBytes)
{
    std::string contents;
    forEachChunk(
        path,
        [&](const char* chunk, int count)
        {
            contents.append(chunk, count);
            if (contents.size() > maxBytes)
            {
                throw Error(
                    "the file ", path, " unpacks to more than the ", maxBytes,
                    " bytes that are allowed");
            }
        });
    return contents;
}

void checkGzipped(const std::string& path)
{
    forEachChunk(path, [](const char* /*chunk*/, int /*count*/) {});
}

void writeGzipped(const std::string& path, const std::string& contents)
{
    replaceFile(
        path,
        [&](const std::string& temporary)
        {
            GzipFile file(gzopen(temporary.c_str(), "wb"), gzclose);
            if (!file
                || gzfwrite(contents.data(), 1, contents.size(), file.get())
                       != contents.size()
                || gzclose(file.release()) != Z_OK)
            {
                failToWrite(path);
            }
        });
}

} // namespace mri
