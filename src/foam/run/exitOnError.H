// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_exitOnError_H
#define blochFoam_exitOnError_H

#include <functional>

namespace Foam
{

//- Run a job, and turn its exceptions into OpenFOAM's fatal error
void exitOnError(const std::function<void()>& job);

} // namespace Foam

#endif
