// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Points_H
#define mri_Points_H

#include "Buffer.H"
#include "Communicator.H"

#include "Spins.H"

namespace mri
{

//- The positions and properties of the spins, in the back end's memory
class Points
{
    Index size_;
    VectorBuffer position_;
    Buffer<double> volume_;
    std::vector<Buffer<double>> properties_;
    PointsView view_;

public:
    //- Extremes over all ranks
    double fastestRelaxation = 0;
    double largestOmega = 0;
    double largestTransmit = 0;

    //- No solution has a longer M than this
    double largestM = 0;

    Points(
        const Mesh& mesh, const Spins& spins, Backend& backend,
        const Communicator& ranks);

    //- With the padding
    Index size() const { return size_; }

    const double* volume() const { return volume_.data(); }

    PointsView view(const VectorsView& velocity) const
    {
        PointsView result = view_;
        result.velocity = velocity;
        return result;
    }
};

} // namespace mri

#endif
