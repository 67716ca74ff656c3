// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_VelocityEncoding_H
#define mri_VelocityEncoding_H

#include "ScanLayout.H"

namespace mri
{

//- How a scan's sets measure velocity.
//
//  The sets are joined by the pairs whose moments differ least. The first pairs
//  that span the measured directions are basic: they set the venc, and the
//  velocity that they give unwraps the others.
class VelocityEncoding
{
public:
    struct Component
    {
        //- read, phase, slice, or oblique1 and so on
        std::string name;

        //- On the scan's axes
        Vec3 direction;

        //- [m/s]
        double venc = 0;
    };

    //- Its phase is that of set `to` less that of set `from`
    struct Pair
    {
        std::size_t from = 0;
        std::size_t to = 0;

        //- Of the first moment [cycles s/m]
        Vec3 step;

        bool basic = false;

        //- What a radian of it adds to the velocity: that of all pairs, and
        //  that which each earlier pair adds to the guess that unwraps this one
        //  [m/s]
        Vec3 perRadian{};
        std::vector<Vec3> guess{};
    };

    //- Orthogonal; none if the scan encodes no velocity
    std::vector<Component> components;

    //- Of those [m/s]
    double largestVenc() const
    {
        double venc = 0;
        for (const Component& component : components)
        {
            venc = std::max(venc, component.venc);
        }
        return venc;
    }

    std::vector<Pair> pairs;

    explicit VelocityEncoding(const ScanLayout& layout);

    //- By least squares, from the phase of each pair, which is unwrapped in
    //  place
    Vec3 velocity(std::vector<double>& phases) const;

    //- The least-squares share of one set's phase against set 0
    Vec3 velocity(std::size_t set, double phase) const
    {
        return phase * perRadian_[set];
    }

    //- What the scan would show of a velocity
    Vec3 measurable(const Vec3& velocity) const;

    //- No lower speed aliases, whatever its direction [m/s]
    double safeSpeed() const;

    //- Whether a velocity gives some basic pair a phase beyond pi
    bool aliases(const Vec3& velocity) const;

private:
    //- For each set, what a radian of its phase adds to the velocity
    std::vector<Vec3> perRadian_;

    void joinSets(const std::vector<Vec3>& moments);
    void weighPairs(const std::vector<Vec3>& moments);
    void nameComponents(const ImageGrid& grid);
};

} // namespace mri

#endif
