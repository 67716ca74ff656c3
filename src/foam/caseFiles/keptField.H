// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_keptField_H
#define blochFoam_keptField_H

#include "caseFields.H"

#include <optional>

namespace Foam
{

//- A binary copy of the numbers in a large field that is stored as text, which
//  takes many times as long to parse. It serves only while every byte of that
//  file, and of the mesh's boundary, is as it was.
class keptField
{
    fileName source_;
    fileName boundary_;
    fileName copy_;

    //- Of how the file is read, and of that with both files' bytes
    std::size_t hashOfUse_;
    std::size_t key_ = 0;

    std::size_t findKey() const;

public:
    //- Whether a field's file is text, and large enough to be worth a copy
    static bool suits(const fileName& path);

    //- The copy is a file of `folder`
    keptField(
        const fileName& folder, const fileName& path, const fileName& boundary,
        label nCells, fieldKind kind);

    //- Nothing if there is no copy, or it is out of date or damaged
    template<class Type>
    std::optional<rawField<Type>> load() const;

    //- Keep what has been parsed, if its file draws on no other
    //  and the disk has ample room. No scan needs the copy, so a write that
    //  fails is no error.
    template<class Type>
    void keep(const rawField<Type>& field) const;
};

} // namespace Foam

#endif
