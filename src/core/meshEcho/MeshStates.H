// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_MeshStates_H
#define mri_MeshStates_H

#include "HistoryStates.H"
#include "MeshHistory.H"

namespace mri
{

//- MeshStates lets the points read a history on the mesh. It copies the
//  envelopes in the cells of a Region, and fits a quadratic in each. With
//  scheme dG it takes the values at the centres.
//
//  A rough reading, for the stated error, has no curvature and no slow layer.
//  It is taken a quarter of a cell upstream, or half a cell with upwind.
class MeshStates : public HistoryStates
{
    const CellRoutes routes_;
    const Buffer<Index> sentRows_;
    const PolyhedraBuffers cells_;
    const CellFit fit_;

    //- See FindCells
    const Buffer<Index> anchors_;
    Buffer<Index> cellOfPoint_;

    //- The packed rows of `groups`, one group after the other
    Buffer<StateNumber> rows_;

    //- One group's fit, and its place in `groups` or -1
    Buffer<StateNumber> modes_;
    Index fitted_ = -1;

    //- Rows on their way between ranks
    Buffer<StateNumber> packed_;
    std::vector<double> sent_;
    std::vector<double> received_;

    std::size_t offsetOf(Index group) const
    {
        return std::size_t{groupWidth} * nCells() * group;
    }

    //- Copy one of the history's groups to a place in `groups`. Collective.
    void fetch(const FieldView& field, Index group, Index place);

    void setCentralRows(const std::vector<double>& rows) override;
    void transferRows(Record& record) override;

public:
    //- See PointLayout
    const std::vector<Index> boxOfCell;

    //- Collective
    MeshStates(
        const MeshHistory& history, const PointLayout& layout,
        const PointEngine& engine);

    Index nCells() const { return routes_.nReceived(); }

    void take(const EchoWindow& window, const SettledView& view) override;

    Memory remember() const override;

    void read(
        Index n, const Places& places, Reading reading,
        const FieldView& values) override;
};

} // namespace mri

#endif
