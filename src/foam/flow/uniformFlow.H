// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_uniformFlow_H
#define blochFoam_uniformFlow_H

#include "Flow.H"
#include "meshView.H"
#include "mriSettings.H"

#include <memory>

namespace Foam
{

//- From the entry U of a flow of type uniform
std::unique_ptr<mri::Flow>
makeUniformFlow(const mriSettings& settings, const meshView& mesh);

} // namespace Foam

#endif
