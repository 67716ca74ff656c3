// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_ErrorProbes_H
#define mri_ErrorProbes_H

#include "Record.H"
#include "SignalZone.H"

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
    //- For the blocks of the pulses that are probed, how many each stands for
    std::map<Index, double> weights_;

    //- The squared signal of all samples, then each other channel's weighted
    //  squares [m^6 M0^2]
    std::array<double, nChannels> sums_{};
    bool probed_ = false;

public:
    ErrorProbes(const Sequence& sequence, const SignalZone& zone);

    //- The channels that are formed after a block's pulse
    Index channelsAfter(Index block) const
    {
        return weights_.count(block) ? nChannels : 1;
    }

    //- All values that follow a block's pulse, for one channel after the other
    void add(Index block, const Complex* values, std::size_t nInChannel);

    //- The sum of the squares of samples that no probe follows
    void addPower(double power) { sums_[signal] += power; }

    //- Nothing until a pulse has been probed, or if there is no signal. The
    //  history has misplaced a share of its transverse states.
    std::optional<Estimate> estimate(double misplacedStates) const;

    void transfer(Record& record);
};

} // namespace mri

#endif
