// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_solve_H
#define blochFoam_solve_H

#include "fileName.H"

namespace Foam
{

//- Run an MRI case, and return the exit status
int solveMriCase(const fileName& caseDir, bool dryRun);

} // namespace Foam

#endif
