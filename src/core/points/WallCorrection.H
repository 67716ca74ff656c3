// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_WallCorrection_H
#define mri_WallCorrection_H

#include "Lattice.H"

namespace mri
{

//- A lattice's points each lie either in the fluid or beyond its wall, and that
//  is most of the error of their sum. This changes their volumes by a few
//  percent, until they fill the fluid as a finer lattice does. The two are
//  compared after both have been smoothed over a few points. The finer lattice
//  has eight times the points. Only scheme paths uses the correction, and only
//  if the box about the fluid has at most 30 million places.
class WallCorrection
{
public:
    struct Point
    {
        Lattice::Place place;

        //- 0 or 1; see Seeds::halves
        int half = 0;

        //- What it stands for if its half is corrected without the other [m^3]
        double volumeInHalf = place.volume;
    };

private:
    //- A node has a volume for each half, and then that of both
    static constexpr int ofWhole = 2;
    static constexpr int nodeWidth = 3;

    //- The grid on which volumes are smoothed: its first node [m], the nodes in
    //  a metre, and their number on each axis
    Vec3 origin_;
    Vec3 perMetre_;
    std::array<std::size_t, 3> counts_{};
    std::vector<double> nodes_;

    //- Call visit(node, weight) for a quadratic B-spline about a place
    template<class Visitor>
    void forEachNode(const Vec3& position, const Visitor& visit);

    //- Return the smoothed volumes at some points, for the whole and for their
    //  own half, and clear the grid. Collective.
    std::vector<std::array<double, 2>>
    takeSmoothed(const std::vector<Point>& points, const Communicator& ranks);

public:
    explicit WallCorrection(const Lattice& lattice);

    //- Each rank must add its points of the finer lattice
    void add(const Point& point);

    //- Then this corrects its points of the lattice itself. Collective.
    void correct(std::vector<Point>& points, const Communicator& ranks);
};

} // namespace mri

#endif
