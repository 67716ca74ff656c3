// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_RotationTable_H
#define mri_RotationTable_H

#include "Buffer.H"
#include "Spins.H"

#include <deque>
#include <optional>

namespace mri
{

//- A RotationTable interpolates a pulse's rotations for many spins from those
//  of a few, by offset and speed, to 1e-4 rad; see RotationsView. Its cost for
//  a spin does not grow with the pulse's samples. It needs a constant gradient
//  and a uniform transmit field.
class RotationTable
{
public:
    //- What most of the spins keep within. Others are turned as rightly, but
    //  far more slowly.
    struct Range
    {
        //- Along each axis: [m] from the origin, and [m/s]
        Vec3 reach;
        Vec3 speed;

        //- Off resonance [rad/s]
        double omega = 0;

        //- The factor on the RF field, if it is the same everywhere
        std::optional<double> transmit;

        //- Of the spins of all ranks
        double count = 0;
    };

private:
    struct Table
    {
        std::vector<PulseSample> samples;
        double dt = 0;
        RotationsView view;
        Buffer<double> nodes;
    };

    Backend& backend_;
    const Range range_;

    //- Of the latest steps that differ
    std::deque<Table> tables_;

    //- With no nodes yet; nothing if it would save nothing
    std::optional<RotationsView>
    layOut(const std::vector<PulseSample>& samples, double dt) const;

public:
    RotationTable(Backend& backend, const Range& range)
        : backend_(backend), range_(range)
    {
    }

    //- The factor of a Range
    static std::optional<double> uniformTransmit(const Spins& spins)
    {
        return spins.transmit.values.empty()
                   ? std::optional(spins.transmit.uniform)
                   : std::nullopt;
    }

    bool mayServe() const { return range_.transmit.has_value(); }

    //- Fill the cache of a step with these samples and no twists, for so many
    //  spins. Returns false if a table cannot serve, or would save nothing.
    bool fillCache(
        const Nutate& turn, const std::vector<PulseSample>& samples,
        Index count);
};

} // namespace mri

#endif
