// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_namedTissues_H
#define mri_namedTissues_H

#include "blood.H"

#include <map>
#include <string>

namespace mri
{

struct NamedTissue
{
    //- As a share of blood's
    double M0;

    //- [ppm]
    double chemicalShift;

    std::vector<RelaxationTimes> published;
};

//- The sources are in docs/patient.md
const std::map<std::string, NamedTissue>& namedTissues();

} // namespace mri

#endif
