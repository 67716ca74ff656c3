// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_dictionaryFile_H
#define blochFoam_dictionaryFile_H

// What readDictionaryFile shares with the code that checks its result.

#include "checkedDict.H"
#include "foamFile.H"

namespace Foam
{

//- Empty unless it is a word or a string
std::string textOf(const token& item);

//- Whether a key needs no other meaning, since its file uses it as a $macro
bool isMacro(const dictionary& dict, const std::string& key);

//- With variables expanded. A path that was saved as Latin-1 becomes UTF-8,
//  unless there is a file of the name as it stands.
fileName pathFrom(const std::string& given, const fileName& base);

} // namespace Foam

#endif
