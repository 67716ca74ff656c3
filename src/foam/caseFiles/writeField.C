// SPDX-License-Identifier: GPL-3.0-or-later

#include "files.H"
#include "foamFile.H"
#include "gzipFiles.H"
#include "writeField.H"

#include "OSspecific.H"
#include "OSstream.H"
#include "Time.H"

#include <sstream>

namespace Foam
{

void writeField(const regIOobject& field)
{
    const fileName path = field.objectPath();
    if (fileHandler().type() != "uncollated")
    {
        // Other handlers gather the ranks' fields in a file of their own
        if (!field.write())
        {
            mri::failToWrite(path);
        }
        return;
    }

    const auto print = [&](std::ostream& out)
    {
        try
        {
            const throwingErrors throwing;
            OSstream os(out, path, field.time().writeFormat());
            field.writeHeader(os);
            field.writeData(os);
            IOobject::writeEndDivider(os);
        }
        catch (const error&)
        {
            mri::failToWrite(path);
        }
    };
    const bool compressed =
        field.time().writeCompression() == IOstream::COMPRESSED;
    if (compressed)
    {
        std::ostringstream out;
        print(out);
        mri::writeGzipped(path + ".gz", out.str());
    }
    else
    {
        mri::writeAtomically(path, print);
    }
    std::remove((path + (compressed ? "" : ".gz")).c_str());
}

} // namespace Foam
