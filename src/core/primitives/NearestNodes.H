// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_NearestNodes_H
#define mri_NearestNodes_H

#include "Vec3.H"

#include <algorithm>
#include <array>
#include <vector>

namespace mri
{

//- Interpolates between values that are known at some nodes, by the parabola
//  through the nearest three. With fewer nodes it is a line or a constant.
struct NearestNodes
{
    //- The first of the nodes that are used, their number, and the nearest
    Index first = 0;
    Index count = 0;
    Index nearest = 0;

    std::array<double, 3> weights{};

    //- Of the parabola less the straight line between the two neighbours, which
    //  shows how well the nodes resolve the values
    std::array<double, 3> bend{};

    //- The parabola's error is taken as this share of its bend. It is less
    //  where values are smooth, and about that at a kink.
    static constexpr double errorOfBend = 0.7;

    //- The nodes must rise
    NearestNodes(const std::vector<double>& nodes, double place)
        : count(std::min(sizeOf(nodes), 3))
    {
        if (count == 1)
        {
            weights[0] = 1;
            return;
        }
        const auto upper = static_cast<Index>(
            std::upper_bound(nodes.begin() + 1, nodes.end() - 1, place)
            - nodes.begin());
        const double share =
            (place - nodes[upper - 1]) / (nodes[upper] - nodes[upper - 1]);
        nearest = share < 0.5 ? upper - 1 : upper;
        first = std::clamp(nearest - 1, 0, sizeOf(nodes) - count);
        for (Index n = 0; n < count; ++n)
        {
            weights[n] = 1;
            for (Index other = first; other < first + count; ++other)
            {
                weights[n] *= other == first + n
                                  ? 1
                                  : (place - nodes[other])
                                        / (nodes[first + n] - nodes[other]);
            }
        }
        bend = weights;
        bend[upper - 1 - first] -= 1 - share;
        bend[upper - first] -= share;
    }
};

} // namespace mri

#endif
