// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_MeshStates_H
#define mri_MeshStates_H

#include "History.H"
#include "PointEngine.H"

namespace mri
{

//- The mesh's history as the points read it: copies of the envelopes in the
//  cells of a Region, through a fit in each of those
class MeshStates : public IncomingStates
{
public:
    //- Group 0 before a pulse, as it would be if the pulse's phase were zero
    struct Memory
    {
        //- Mz, and the two parts of m, for each cell
        static constexpr std::size_t width = 3;
        std::vector<float> values;
        double lag = 0;
    };

private:
    const Domain& domain_;
    const PointEngine& engine_;
    const Index maxGroups_;

    const CellRoutes routes_;
    const Buffer<Index> sentRows_;
    const PolyhedraBuffers cells_;
    const CellFit fit_;

    //- See FindCells
    const Buffer<Index> anchors_;
    Buffer<Index> cellOfPoint_;

    //- The packed rows of `groups`, one group after the other
    Buffer<StateNumber> rows_;

    //- The pulse that the rows are for, or -1; and what they are made from, if
    //  they have not been taken
    Index block_ = -1;
    std::optional<Memory> recalled_;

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

public:
    //- See PointLayout
    const std::vector<Index> boxOfCell;

    //- Roughly how much signal each cell gives, in any unit
    std::vector<double> weights;

    //- In the regions of all ranks [s]
    double longestT1 = 0;

    //- Collective
    MeshStates(
        const History& history, const PointLayout& layout,
        const PointEngine& engine);

    Index nCells() const { return routes_.nReceived(); }

    //- Keep what the window's samples can see of the history. Collective.
    void take(const EchoWindow& window, const SettledView& view);

    //- Of what has been taken
    Memory remember() const;

    //- In place of take(), for pulses with any phase
    void recall(Memory memory);

    void meet(Index pulseBlock) override;

    void read(
        Index n, const Places& places, Reading reading,
        const FieldView& values) override;

    //- What has been taken for a block's pulse
    void transfer(Record& record, Index pulseBlock);
};

} // namespace mri

#endif
