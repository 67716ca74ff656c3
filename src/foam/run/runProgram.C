// SPDX-License-Identifier: GPL-3.0-or-later

#include "exitOnError.H"
#include "freeMemory.H"
#include "runProgram.H"

#include "fileName.H"

#include <malloc.h>

#include <algorithm>
#include <csignal>
#include <filesystem>
#include <iostream>
#include <vector>

namespace Foam
{

void keepFreedMemory([[maybe_unused]] bool keeps)
{
#ifdef M_MMAP_THRESHOLD
    // By default the set-up's large arrays leave holes in the heap, which add
    // half again to our memory. Both lower limits are above the megabytes that
    // HDF5 takes and frees for each readout.
    mallopt(M_MMAP_THRESHOLD, (keeps ? 32 : 2) << 20);
    mallopt(M_TRIM_THRESHOLD, (keeps ? 128 : 8) << 20);
    malloc_trim(0);
#endif
}

void prepareProgram(int argc, char* argv[])
{
    fileName::allowSpaceInFileName = 1;

    // A limit on the size of files then fails a write, as a full disk does
    std::signal(SIGXFSZ, SIG_IGN);

    keepFreedMemory(false);

    std::error_code ignored;
    std::vector<std::string> texts(argv + 1, argv + argc);
    texts.push_back(std::filesystem::current_path(ignored));
    for (const std::string& text : texts)
    {
        // Other arguments than paths may be quoted for OpenFOAM
        if (!std::all_of(text.begin(), text.end(), fileName::valid)
            && text[0] != '(' && text[0] != '"')
        {
            std::cerr << "The path " << text
                      << " holds a quote, a tab or a line end, which OpenFOAM "
                         "does not allow. Rename the folder or file.\n";
            std::exit(1);
        }
    }
}

void runProgram(const std::function<void()>& job)
{
    exitOnError([&] { mri::withinFreeMemory(1, job); });
}

} // namespace Foam
