// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_caseWriter_H
#define blochFoam_caseWriter_H

#include "ImportedCase.H"

#include "fileName.H"

#include <set>

namespace Foam
{

//- Writes what is imported as an ordinary case, in binary
class caseWriter : public mri::ImportedCase
{
    const fileName root_;
    std::vector<mri::ImportedPatch> patches_;
    int nTimes_ = 0;
    std::set<std::string> scalarNames_;

    void writeVelocity(const mri::ImportedTime& time) const;
    void writeFlux(const mri::ImportedTime& time) const;
    void writeScalar(
        const std::string& time, const mri::ImportedTime::Scalar& field) const;

public:
    explicit caseWriter(fileName root) : root_(std::move(root)) {}

    void tell(const std::string& line) override;
    void addMesh(const mri::ImportedMesh& mesh) override;
    void addTime(const mri::ImportedTime& time) override;

    //- Once all times are there. The name is the case's.
    void writeDictionaries(const std::string& name) const;
};

} // namespace Foam

#endif
