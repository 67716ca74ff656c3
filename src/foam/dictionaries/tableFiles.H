// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_tableFiles_H
#define blochFoam_tableFiles_H

#include "checkedDict.H"
#include "runTool.H"

#include <memory>

namespace Foam
{

//- Whether an entry is one string in quotes
bool namesFile(const checkedDict& dict, const word& key);

//- The rows of the table whose file an entry names, each of `least` to `most`
//  numbers. It is looked for beside the dictionary, and then in the case. With
//  `least` above one, the first number is a time.
std::vector<std::vector<scalar>> readTableFile(
    const checkedDict& dict, const word& key, std::size_t least,
    std::size_t most, const std::string& form);

//- A copy of a dictionary in which each Function1 of type csvFile or tableFile
//  reads a clean file. That lasts as long as this object.
class plainTables
{
    fileName caseDir_;
    dictionary dict_;
    std::unique_ptr<mri::TemporaryFolder> folder_;
    int nFiles_ = 0;

    void replaceIn(const checkedDict& given, dictionary& copy);
    fileName
    plainFile(const checkedDict& coeffs, const word& type, bool ofVelocity);

public:
    plainTables(const checkedDict& dict, fileName caseDir);

    const dictionary& dict() const { return dict_; }
};

} // namespace Foam

#endif
