// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_OpeningBalance_H
#define mri_OpeningBalance_H

#include "FaceMesh.H"
#include "ImportedCase.H"

namespace mri
{

//- The mean flow through each opening of an imported mesh, for the log
class OpeningBalance
{
    const FaceMesh& mesh_;
    const std::vector<ImportedPatch>& patches_;

    //- Of each patch, summed over the times: [m^2], and inwards [m^3/s]
    std::vector<double> areas_;
    std::vector<double> inflows_;
    int nTimes_ = 0;

    //- [m/s]
    double peakSpeed_ = 0;

public:
    OpeningBalance(
        const FaceMesh& mesh, const std::vector<ImportedPatch>& patches)
        : mesh_(mesh),
          patches_(patches),
          areas_(patches.size()),
          inflows_(patches.size())
    {
    }

    //- The places are those of the mesh's points [m]
    void add(const ImportedTime& time, const std::vector<Vec3>& places);

    void report(ImportedCase& log) const;
};

} // namespace mri

#endif
