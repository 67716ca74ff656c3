// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_foamFile_H
#define blochFoam_foamFile_H

#include "UntrappedNumbers.H"

#include "IFstream.H"
#include "dictionary.H"

#include <memory>

namespace Foam
{

//- A file of someone's case, open after its header. Unlike an IOobject it does
//  not insist on `version` and `arch`, which openfoam.org leaves out.
class foamFile
{
    std::unique_ptr<ISstream> stream_;
    dictionary header_;

    //- Whether OpenFOAM itself can read the file where it is
    bool plain_ = true;

    void openCollated(const fileName& path);
    void setWidths();

public:
    //- Also finds path.gz, and a processor's block of a collated file
    explicit foamFile(const fileName& path);

    static bool exists(const fileName& path);

    const dictionary& header() const { return header_; }

    bool plain() const { return plain_; }

    ISstream& stream() { return *stream_; }

    //- The bytes that have not been read yet
    std::string rest();

    //- The body of a file as a dictionary. No code in it is compiled or run:
    //  if it needs any, macros and directives are left as they stand.
    static dictionary readDictionary(const fileName& path);

    template<class Type>
    static Type read(const fileName& path)
    {
        foamFile file(path);
        return Type(file.stream());
    }
};

//- While this lives, OpenFOAM's fatal errors are thrown, or are not
class throwingErrors
{
    bool previous_;
    bool previousIO_;

public:
    explicit throwingErrors(bool throwing = true)
        : previous_(FatalError.throwExceptions(throwing)),
          previousIO_(FatalIOError.throwExceptions(throwing))
    {
    }

    throwingErrors(const throwingErrors&) = delete;
    throwingErrors& operator=(const throwingErrors&) = delete;

    ~throwingErrors()
    {
        FatalError.throwExceptions(previous_);
        FatalIOError.throwExceptions(previousIO_);
    }
};

//- While this lives, OpenFOAM reports a number like 1e999 and does not crash
using untrappedNumbers = mri::UntrappedNumbers;

//- The path, with .gz if that is how the file is stored
fileName onDisk(const fileName& path);

//- Whether a text file has a byte-order mark, is UTF-16 or ends its lines with
//  a bare CR, none of which OpenFOAM reads
bool needsDecoding(const fileName& path);

} // namespace Foam

#endif
