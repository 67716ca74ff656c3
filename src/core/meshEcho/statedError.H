// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_statedError_H
#define mri_statedError_H

#include "ErrorProbes.H"
#include "History.H"

namespace mri
{

//- A report warns of a relative error above this
constexpr double errorLimit = 0.03;

//- Add the signal's error to the report, and above a limit what would lower it
void stateError(
    const ErrorProbes::Estimate& error, const History& history, bool isChecked,
    Findings& findings);

} // namespace mri

#endif
