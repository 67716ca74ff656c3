// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "decodeText.H"
#include "files.H"
#include "gzipFiles.H"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <fstream>

namespace mri
{

void failToWrite(const std::string& path)
{
    throw Error("cannot write ", path, ": ", std::strerror(errno));
}

std::string readText(const std::string& path, std::size_t maxBytes)
{
    std::error_code problem;
    const std::uintmax_t size = std::filesystem::file_size(path, problem);
    if (problem)
    {
        throw Error("cannot read ", path, ": ", problem.message());
    }
    if (size > maxBytes)
    {
        throw Error(
            "the file ", path, " has ", size, " bytes; at most ", maxBytes,
            " are allowed");
    }
    if (std::filesystem::path(path).extension() == ".gz")
    {
        return decodeText(readGzipped(path, maxBytes), path);
    }
    std::string bytes(size, '\0');
    if (!std::ifstream(path, std::ios::binary)
             .read(bytes.data(), static_cast<std::streamsize>(size)))
    {
        throw Error("cannot read ", path, ": ", std::strerror(errno));
    }
    return decodeText(std::move(bytes), path);
}

void syncFile(const std::string& path)
{
    const int descriptor = ::open(path.c_str(), O_RDONLY);
    if (descriptor < 0)
    {
        failToWrite(path);
    }
    // EINVAL: this kind of file has nothing to force
    const int reason = ::fsync(descriptor) == 0 ? 0 : errno;
    ::close(descriptor);
    if (reason != 0 && reason != EINVAL)
    {
        errno = reason;
        failToWrite(path);
    }
}

void replaceFile(
    const std::string& path,
    const std::function<void(const std::string&)>& create)
{
    const std::string temporary = path + ".partial";
    std::remove(temporary.c_str());
    try
    {
        create(temporary);
        syncFile(temporary);
        if (std::rename(temporary.c_str(), path.c_str()) != 0)
        {
            failToWrite(path);
        }
    }
    catch (...)
    {
        std::remove(temporary.c_str());
        throw;
    }
}

void writeAtomically(
    const std::string& path, const std::function<void(std::ostream&)>& write)
{
    replaceFile(
        path,
        [&](const std::string& temporary)
        {
            std::ofstream out(temporary, std::ios::binary);
            if (out)
            {
                write(out);
                out.close();
            }
            if (!out)
            {
                failToWrite(path);
            }
        });
}

} // namespace mri
