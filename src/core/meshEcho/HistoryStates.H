// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_HistoryStates_H
#define mri_HistoryStates_H

#include "PointEngine.H"
#include "SettledView.H"

namespace mri
{

//- A history as the points read it: copies of its states before one pulse, at
//  some places. Those are cells for a mesh, and seeds for particles.
class HistoryStates : public IncomingStates
{
public:
    //- Group 0 before a pulse, as it would be if the pulse's phase were zero
    struct Memory
    {
        //- Mz, and the two parts of m, for each place
        static constexpr std::size_t width = 3;
        std::vector<float> values;
        double lag = 0;

        //- Particles know how far their Mz is from its limit, as a share of it.
        //  Their values are then those of the limit.
        std::optional<double> distance{};

        //- See HistoryCheck::remember; empty if none was made
        std::vector<double> check{};
    };

private:
    //- What the rows are made from, if they have not been taken
    std::optional<Memory> recalled_;

    //- Those rows, in room that is kept from pulse to pulse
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

    //- Those of all `groups`
    virtual void transferRows(Record& record) = 0;

public:
    //- For each place; see PointLayout::weightOf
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

    //- What it has yet to take [bytes]
    virtual double bytesToCome() const { return 0; }

    //- What it needs besides for a moment [bytes]
    virtual double passingBytes() const { return 0; }

    //- Keep what the window's samples can see of the history. Collective.
    virtual void take(const EchoWindow& window, const SettledView& view) = 0;

    //- The pulse that is about to be taken is the first of those that repeat
    virtual void beginRepeats() {}

    //- See Memory::distance
    virtual bool knowsDistance() const { return false; }

    //- Of what has been taken. Collective.
    virtual Memory remember() const = 0;

    //- In place of take(), for pulses with any phase
    void recall(Memory memory);

    void meet(Index pulseBlock) override;

    //- What has been taken for a block's pulse
    void transfer(Record& record, Index pulseBlock);
};

} // namespace mri

#endif
