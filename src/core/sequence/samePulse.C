// SPDX-License-Identifier: GPL-3.0-or-later

#include "samePulse.H"

#include "mriConstants.H"

namespace mri
{

bool samePulse(const Block& a, const Block& b)
{
    const Pulse& p = *a.pulse;
    const Pulse& q = *b.pulse;
    if (std::abs(p.amplitude - q.amplitude) > 1e-6 * std::abs(p.amplitude)
        || std::abs(p.frequency - q.frequency) > 1e-3
        || std::abs(p.shape->duration() - q.shape->duration()) > timeTolerance
        || std::abs(p.centre - q.centre) > timeTolerance)
    {
        return false;
    }
    constexpr int nChecks = 16;
    for (int n = 1; n <= nChecks; ++n)
    {
        const double time = n * p.shape->duration() / nChecks;
        const Complex area = p.shape->envelope().at(time).area;
        const Vec3 gained = a.winding(p.delay + time) - a.winding(p.delay);
        if (std::abs(area - q.shape->envelope().at(time).area)
                > 1e-6 * p.shape->peak() * time
            || maxMag(gained - b.winding(q.delay + time) + b.winding(q.delay))
                   > 1e-3)
        {
            return false;
        }
    }
    return true;
}

} // namespace mri
