// SPDX-License-Identifier: GPL-3.0-or-later

#include "TransportScheme.H"

#include "ReferenceFrame.H"

namespace mri
{

ShearWinding::ShearWinding(
    const Numerics& numerics, bool flowing, Index maxWidth, Backend& backend)
    : strength_(
        flowing && frameOf(numerics.frame).dampsShear() ? numerics.shearDamping
                                                        : 0),
      buffer_(backend, maxWidth)
{
}

bool ShearWinding::set(
    const Envelopes& envelopes, const Vec3& kappaIntegral, double dt)
{
    if (!enabled() || (isZero(kappaIntegral) && envelopes.nGroups() == 1))
    {
        return false;
    }
    const CarriersView carriers = envelopes.hostCarriers();
    buffer_.assign(
        [&](Index component)
        {
            const Index envelope = component / 2;
            if (envelope >= nEnvelopesOf(carriers.nGroups))
            {
                return Vec3{};
            }
            return strength_
                   * (dt * carriers.offset(envelope)
                      + (isTransverse(envelope) ? kappaIntegral : Vec3{}));
        });
    return true;
}

} // namespace mri
