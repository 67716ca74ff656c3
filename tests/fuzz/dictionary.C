// SPDX-License-Identifier: GPL-3.0-or-later

// What we add to OpenFOAM's reader of dictionaries: the checks of structure and
// keys, numbers, vectors and tables, as a sequence of blocks uses them.

#include "checkedDict.H"
#include "fuzzing.H"
#include "readSequence.H"

#include <sanitizer/lsan_interface.h>

extern "C" int
LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
    // Directives read other files and run commands
    const std::string contents(data, data + size);
    if (contents.find('#') != std::string::npos)
    {
        return 0;
    }

    // OpenFOAM leaks a list that it gives up reading
    const __lsan::ScopedDisabler leaksAllowed;
    Foam::messageStream::level = 0;
    Foam::FatalError.throwExceptions();
    Foam::FatalIOError.throwExceptions();
    const fuzzing::InputFile file(contents, ".dict");
    try
    {
        fuzzing::readOrRefuse(
            file.path(),
            [&]
            {
                const Foam::dictionary dict =
                    Foam::readDictionaryFile(file.path());
                const mri::Sequence sequence =
                    readBlocks(Foam::checkedDict(dict));
                for (mri::Index i = 0; i < std::min(sequence.size(), 100); ++i)
                {
                    fuzzing::checkBlock(sequence[i]);
                }
            });
    }
    catch (const Foam::error&)
    {
        // OpenFOAM's own refusal
    }
    return 0;
}
