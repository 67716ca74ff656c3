// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_TissueSpectra_H
#define mri_TissueSpectra_H

#include "Communicator.H"
#include "TissueCoils.H"
#include "TissueEchoes.H"

namespace mri
{

//- The signal of each profile of TissueEchoes on each of its lines
class TissueSpectra
{
    const TissueGrid& grid_;
    const TissueLayers& layers_;
    const TissueEchoes& echoes_;
    const TissueCoils& coils_;

    //- Of the paths with one stray phase. Each rank takes some of the channels.
    void addPaths(Index stray, const Communicator& ranks);

    //- The values have a column for each of the layers, and a row for each
    //  profile and in it each of the path's points
    void addLayers(
        const TissueEchoes::Path& path, Index channel,
        const std::vector<Index>& layers, const Eigen::MatrixXcf& values);

public:
    //- Empty until build(). For each line: a column for each profile, and a row
    //  for each channel and in it each point [m^3 M0].
    std::vector<Eigen::MatrixXcf> ofLines;

    //- The references must outlive this
    TissueSpectra(
        const TissueGrid& grid, const TissueLayers& layers,
        const TissueEchoes& echoes, const TissueCoils& coils)
        : grid_(grid), layers_(layers), echoes_(echoes), coils_(coils)
    {
    }

    //- Collective
    void build(const Communicator& ranks);

    //- What that takes one core [s], what it keeps, and what it needs besides
    //  [bytes]
    double coreTime() const;
    double keptBytes() const;
    double passingBytes() const;
};

} // namespace mri

#endif
