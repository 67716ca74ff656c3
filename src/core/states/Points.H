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

    //- The arrays of those properties that are not uniform
    std::vector<Buffer<double>> properties_;
    PointsView view_;

    //- Sets this rank's fastestRelaxation and largestOmega
    void measureRates(const Spins& spins, Index nCells);

public:
    //- Extremes over all ranks: of the rates of decay [1/s], of off-resonance
    //  [rad/s], and of the factor on the RF field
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
