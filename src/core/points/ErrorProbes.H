// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_ErrorProbes_H
#define mri_ErrorProbes_H

#include "Excitation.H"
#include "Sample.H"

#include <map>

namespace mri
{

//- Estimates the signal's error. After a few of the pulses, the echo is formed
//  again in ways that each show one source of error, and the differences are
//  summed. docs/method.md explains each.
class ErrorProbes
{
public:
    enum Channel
    {
        signal,

        //- One half of the points less the other
        halves,

        //- Only what was transverse before the pulse
        echoes,

        //- With everything that the mesh leaves in doubt done another way
        rough,
        nChannels
    };

    //- Relative errors of the whole signal
    struct Estimate
    {
        double points = 0;
        double mesh = 0;
        double states = 0;

        //- Of history reuse
        double reuse = 0;

        double total() const
        {
            return std::sqrt(
                points * points + mesh * mesh + states * states
                + reuse * reuse);
        }
    };

private:
    const History& history_;
    Tracer& tracer_;
    PointFlow& flow_;
    const CellFit roughHistoryFit_;
    const CellFit roughFlowFit_;
    const Buffer<double> halves_;

    //- The rough fit of the velocity, and other paths than the points' own
    Buffer<StateNumber> modes_;
    Walkers walkers_;
    Segment segment_;

    //- For the blocks of the pulses that are probed, how many each stands for
    std::map<Index, double> weights_;

    //- The squared signal of all samples, then each other channel's weighted
    //  squares [m^6 M0^2]
    std::array<double, nChannels> sums_{};
    bool probed_ = false;

    void choosePulses(const SignalZone& zone);

public:
    ErrorProbes(
        const History& history, const SignalZone& zone, const Region& region,
        const Seeds& seeds, Tracer& tracer, PointFlow& flow);

    //- The channels that are formed after a block's pulse
    Index channelsAfter(Index block) const
    {
        return weights_.count(block) ? nChannels : 1;
    }

    //- Give each further channel its m
    void excite(
        const EchoWindow& window, const PulseResponses::Response& response,
        const CellFit& usualFit, Excitation& excitation,
        const std::vector<Envelopes>& m);

    //- The same samples in each of the channels that follow a block's pulse
    void add(Index block, const std::vector<std::vector<Complex>>& samples);

    //- The sum of the squares of samples that no probe follows
    void addPower(double power) { sums_[signal] += power; }

    //- Nothing until a pulse has been probed, or if there is no signal
    std::optional<Estimate> estimate() const;

    void transfer(Record& record);
};

} // namespace mri

#endif
