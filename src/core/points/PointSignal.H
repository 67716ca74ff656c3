// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_PointSignal_H
#define mri_PointSignal_H

#include "FreePaths.H"
#include "PointDephasing.H"
#include "Receiver.H"

namespace mri
{

//- A PointSignal carries the points' m along their paths from the end of a
//  pulse, and sums it. It can carry several channels of m side by side.
class PointSignal
{
public:
    //- A Run is the samples of one block's readout that lie on one segment.
    struct Run
    {
        Index block = 0;
        Index first = 0;
        Index count = 0;
    };

private:
    const Domain& domain_;
    FreePaths& paths_;
    const PointSpins& spins_;
    PointDephasing& dephasing_;

    //- The sums are this rank's own, since ranks have different batches
    const Communicator alone_{};
    Receiver receiver_;

    //- The pulse's block, and the time of its end [s]
    Index pulseBlock_ = 0;
    double pulseEnd_ = 0;

    //- Return the time since the end of the pulse [s].
    double sincePulse(const Clock& clock) const;

    //- Return the time up to which field errors have acted on m. They treat a
    //  pulse as acting at its centre.
    Clock strayReached() const;

    //- Let m precess on the present segment, up to a time in the window
    void precessTo(const Clock& clock, const PointsView& points);

    //- Bring m and the coils to a block
    Receiver::Moment approach(Index block, const PointsView& points);

    //- Trace on until a sample lies on the present segment, and return it with
    //  those before `last` that do too
    Run reach(Index block, Index first, Index last);

public:
    //- These are each channel's m, the number of channels in use, and the time
    //  that m has reached.
    std::vector<Envelopes> m;
    Index nChannels = 1;
    Clock now;

    PointSignal(
        const PointSetting& setting, FreePaths& paths, const PointSpins& spins,
        PointDephasing& dephasing, Index size);

    //- Start at the end of a block's pulse, with `nGroups` groups of states in
    //  each channel. The caller then sets m.
    void begin(Index pulseBlock, Index channelsInUse, Index nGroups);

    //- Whether a segment has been traced that reaches so far past the pulse
    bool covers(double sincePulse) const
    {
        return paths_.number() >= 0
               && sincePulse <= paths_.endOf(paths_.number()) + timeTolerance;
    }

    //- Finish the present segment, and trace the next
    void nextSegment();

    //- Go through a window's samples but for the first `nSkipped`. They are
    //  offered to take(run), which returns how many of them it has taken.
    template<class Taker>
    void forEachRun(const EchoWindow& window, Index nSkipped, const Taker& take)
    {
        for (Index block = window.block; block <= window.lastBlock; ++block)
        {
            const auto [begin, end] = window.samplesIn(domain_.sequence, block);
            Index first = std::min(begin + nSkipped, end);
            nSkipped -= first - begin;
            while (first < end)
            {
                first += take(reach(block, first, end));
            }
        }
    }

    //- Add a run's samples to some values, coil by coil. Those of each channel
    //  lie `stride` after those of the one before [m^3 M0].
    void receive(const Run& run, Complex* values, std::size_t stride);

    //- See StartSeries. Returns for how many of the run's samples it holds.
    Index startSeries(const Run& run, const Buffer<double>& numbers);

    //- Return the coils' sensitivities at the latest samples; see Receiver.
    const Buffer<double>& coils() const { return receiver_.coils(); }

    Index nCoils() const { return receiver_.nCoils(); }
};

} // namespace mri

#endif
