// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_report_H
#define mri_report_H

// The released name of scanReport.H.

#include "Simulation.H"
#include "scanReport.H"

#endif
