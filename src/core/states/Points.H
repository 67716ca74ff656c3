// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Points_H
#define mri_Points_H

#include "Buffer.H"
#include "Communicator.H"

#include "Spins.H"

namespace mri
{

//- Bounds on the properties of the spins of all ranks
struct SpinExtremes
{
    //- The largest rate of decay [1/s], off-resonance [rad/s], and factor on
    //  the RF field
    double fastestRelaxation = 0;
    double largestOmega = 0;
    double largestTransmit = 0;

    //- The largest diffusivity [m^2/s] and 1/T2' [1/s]
    double largestDiffusivity = 0;
    double largestR2prime = 0;

    //- No solution has a longer M than this
    double largestM = 0;

    SpinExtremes() = default;

    //- Collective
    SpinExtremes(
        const Mesh& mesh, const Spins& spins, const Communicator& ranks);

private:
    //- Sets this rank's extremes of the terms
    void measureRates(const Spins& spins, Index nCells);
};

//- The positions and properties of the spins, in the back end's memory
class Points : public SpinExtremes
{
    Index size_;
    VectorBuffer position_;
    Buffer<double> volume_;

    //- The arrays of those properties that are not uniform
    std::vector<Buffer<double>> properties_;
    PointsView view_;

public:
    Points(
        const Mesh& mesh, const Spins& spins, Backend& backend,
        const Communicator& ranks);

    //- With the padding
    Index size() const { return size_; }

    const double* volume() const { return volume_.data(); }

    //- Follow a moving mesh, whose points are its cells
    void moveTo(const Mix& centres, const Mix& volumes, Backend& backend) const
    {
        backend.run(MixArrays{centres, position_.view().data}, 3 * size_);
        backend.run(MixArrays{volumes, volume_.data()}, size_);
    }

    PointsView view(const VectorsView& velocity) const
    {
        PointsView result = view_;
        result.velocity = velocity;
        return result;
    }
};

} // namespace mri

#endif
