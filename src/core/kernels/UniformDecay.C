// SPDX-License-Identifier: GPL-3.0-or-later

#include "hostFormulas.H"

namespace mri
{

UniformDecay::UniformDecay(const PointsView& points, double time)
{
    if (points.decaysUniformly())
    {
        const auto rates = onHost::ratesAt<onHost::UniformOnly>(points, 0);
        known = true;
        E1 = std::exp(-time * rates.longitudinal);
        E2 = std::exp(-time * rates.transverse);
    }
}

} // namespace mri
