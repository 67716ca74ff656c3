// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_measure_H
#define mri_measure_H

#include "FlowTables.H"
#include "SeriesTruth.H"
#include "TurbulenceMaps.H"

namespace mri
{

// The figures of a series that has its images and times, beside the CFD's.

//- Add the flow through each vessel in each frame to the tables
void measureFlow(
    ImageSeries& series, SeriesTruth& truth, const Placement& placement,
    FlowTables& tables);

//- The series must have a stress encoding. The density is the fluid's [kg/m^3].
TurbulenceMaps turbulenceOf(
    const ImageSeries& series, SeriesTruth& truth, std::size_t frame,
    double density);

//- The rows of turbulence.csv; none if the series does not measure its energy
std::string
measureTurbulence(ImageSeries& series, SeriesTruth& truth, double density);

} // namespace mri

#endif
