// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_HistoryStates_H
#define mri_HistoryStates_H

#include "PointEngine.H"
#include "SettledView.H"

namespace mri
{

//- HistoryStates holds copies of a history's states before one pulse, for the
//  points to read. The copies are taken at places, which are the cells for a
//  history on the mesh, and the points' seeds for one on particles.
class HistoryStates : public IncomingStates
{
public:
    //- A Memory holds group 0 before a pulse, as it would be if the pulse's
    //  phase were zero.
    struct Memory
    {
        //- Mz, and the two parts of m, for each place
        static constexpr std::size_t width = 3;
        std::vector<float> values;
        double lag = 0;

        //- Particles know how far their Mz is from its steady state, as a share
        //  of it. `values` then holds that steady state.
        std::optional<double> distance{};

        //- See HistoryCheck::remember; empty if none was made
        std::vector<double> check{};
    };

private:
    //- After recall(), the rows are made from this memory.
    std::optional<Memory> recalled_;

    //- This buffer for those rows is kept from pulse to pulse.
    std::vector<double> recalledRows_;

protected:
    const Domain& domain_;
    const PointEngine& engine_;
    const Index maxGroups_;

    //- The pulse that the rows are for, or -1
    Index block_ = -1;

    //- Set all but the rows, from the history before a window's pulse
    void takeGroups(const EchoWindow& window, const SettledView& view);

    //- Set the rows of group 0, of groupWidth for each place
    virtual void setCentralRows(const std::vector<double>& rows) = 0;

    //- Write or read the rows of all `groups`.
    virtual void transferRows(Record& record) = 0;

public:
    //- Each place has a weight; see PointLayout::weightOf.
    std::vector<double> weights;

    //- On the mesh, other weights that reach as far around the slice as the
    //  points do
    std::vector<double> widerWeights;

    HistoryStates(const PointEngine& engine, Index maxGroups)
        : domain_(engine.setting().domain),
          engine_(engine),
          maxGroups_(maxGroups)
    {
        groups.reserve(maxGroups);
    }

    Index nPlaces() const { return sizeOf(weights); }

    //- Return the memory that it has yet to allocate and keep [bytes].
    virtual double bytesToCome() const { return 0; }

    //- Return the further memory that it needs temporarily [bytes].
    virtual double passingBytes() const { return 0; }

    //- Copy the states that can contribute to the window's samples. Collective.
    virtual void take(const EchoWindow& window, const SettledView& view) = 0;

    //- Announce that the next pulse to be taken is the first that repeats.
    virtual void beginRepeats() {}

    //- See Memory::distance
    virtual bool knowsDistance() const { return false; }

    //- Return a Memory of the states that have been taken. Collective.
    virtual Memory remember() const = 0;

    //- Use a Memory in place of take(). It serves pulses of any phase.
    void recall(Memory memory);

    void meet(Index pulseBlock) override;

    //- Write or read the states that have been taken for a block's pulse.
    void transfer(Record& record, Index pulseBlock);
};

} // namespace mri

#endif
