// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_StoredPeriod_H
#define mri_StoredPeriod_H

#include "HistoryStates.H"
#include "Repeats.H"

namespace mri
{

//- A StoredPeriod keeps the states before each pulse of the latest period, and
//  decides whether they have reached a steady state.
//
//  On the mesh, that is judged by the change of Mz near the slice since a
//  period before. From the fourth period on the limit is extrapolated, if the
//  change falls fast enough. Every cell's last change is then summed as a
//  geometric series, with one ratio for all cells. The distance that remains is
//  taken as the distance before, times half that ratio.
//
//  A particle knows how much of its first Mz it still remembers, and so its own
//  limit. Its distance from that limit, weighted by the slice profile, must be
//  small for a whole period. The limits are then stored.
class StoredPeriod
{
    struct Entry
    {
        //- -1 while it is empty
        Index pulse = -1;
        HistoryStates::Memory memory;

        //- Weighted sums over the cells: of Mz squared, and of the squared
        //  changes of Mz and of m since a baseline before. Zeros if that is not
        //  known.
        std::array<double, 3> sums{};

        //- The relative change of Mz at that time, or -1. On paths, its
        //  distance from the limit.
        double drift = -1;

        //- Of each cell's Mz since a baseline before; empty if that change may
        //  still be of the scan's start
        std::vector<float> change{};
    };

    const Domain& domain_;
    const Repeats& repeats_;
    const HistoryStates& states_;

    //- By the pulse's number modulo the baseline
    std::vector<Entry> entries_;

    //- Over a baseline, what is left of a difference in still spins: in the
    //  slice's middle, and with no pulses
    double leftInSlice_ = 1;
    double leftAtMost_ = 1;

    //- The limit lies this many times an entry's change beyond it
    double ahead_ = 0;

    double error_ = 0;

    //- The first block with samples
    Index firstSample_ = 0;

    double errorOnPaths(const Entry& entry) const;
    bool hasSettledOnPaths(Index pulse);

public:
    StoredPeriod(
        const PointSetting& setting, const Repeats& repeats,
        const HistoryStates& states);

    //- Particles are costly to read, so while they are far from their limit
    //  only some pulses are wanted
    bool wants(Index pulse) const;

    //- The number of pulses after which it will have settled, once that can be
    //  foreseen
    std::optional<Index> likelyEnd() const;

    //- Keep the history before a pulse, and return whether it has settled.
    //  Collective.
    bool add(Index pulse, HistoryStates::Memory memory);

    //- The latest that is of a pulse's place in the period, taken to its limit
    HistoryStates::Memory like(Index pulse) const;

    //- The most that an entry holds for each cell
    static constexpr double nNumbers = HistoryStates::Memory::width + 1;

    //- The relative error of the signal that reusing it would bring
    double error() const { return error_; }

    //- By how much Mz differs from its mean over the period, as a share of it.
    //  Every pulse must be stored. Collective.
    double swing() const;

    void transfer(Record& record);

    //- What the extrapolation needs
    void transferChanges(Record& record);

    void transferChecks(Record& record);
};

} // namespace mri

#endif
