// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_importChoices_H
#define mri_importChoices_H

#include "ImportedCase.H"
#include "ResultStep.H"

namespace mri
{

// What the import must decide. Where that is in doubt, these name the choices
// and throw.

ArrayName chooseVelocity(
    const std::vector<ArrayName>& arrays, const ImportOptions& options);

//- Seconds in a unit or a step of the result's times
double
chooseTimeScale(const SolverResult& result, const ImportOptions& options);

//- The cells of the highest dimension, without the parts that are solid.
//  `peakSpeeds` are those of the velocity's points or cells over some times.
std::vector<Index> chooseFluid(
    const ResultStep& step, const ArrayName& velocity,
    const std::vector<double>& peakSpeeds, const ImportOptions& options,
    ImportedCase& log);

//- Whether a velocity on the points of some cells is from finite volumes, and
//  not from finite elements
bool seemsAveraged(
    const ResultStep& step, const ArrayName& velocity,
    const std::vector<Index>& cells);

//- A scalar that comes along with the velocity
struct ChosenScalar
{
    ArrayName array;
    ImportedTime::Scalar field;

    //- SI units in one of the file's
    double scale;
};

//- For these metres and m/s in the file's units
std::vector<ChosenScalar> chooseScalars(
    std::vector<ArrayName> arrays, double scale, double velocityScale,
    const ImportOptions& options);

} // namespace mri

#endif
