// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_ErrorProbes_H
#define mri_ErrorProbes_H

#include "Record.H"
#include "SignalZone.H"

#include <map>
#include <set>

namespace mri
{

//- ErrorProbes estimates the signal's error. After 5 to 18 of the pulses, the
//  echo is formed again in ways that each show one source of error, and the
//  differences are summed. Some of these pulses are evenly spaced and some are
//  scattered. One or two always belong to the most central line, since any
//  other may be empty. docs/method.md lists the shares of the error.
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

        //- With the velocity from another fit. If no sample checks the history,
        //  that too is read another way.
        rough,

        //- Only the seeds of such a sample, and one half of them less the other
        sampled,
        sampledHalves,
        nChannels
    };

    static Index channelsOfProbe(bool isChecked)
    {
        return isChecked ? nChannels : sampled;
    }

    //- Relative errors of the whole signal
    struct Estimate
    {
        double points = 0;
        double mesh = 0;
        double states = 0;

        //- Of history reuse
        double reuse = 0;

        //- By which the history differs from its check
        double history = 0;

        //- Of history reuse, where the beats differ or the patient breathes
        double beats = 0;
        double breathing = 0;

        double total() const
        {
            return std::sqrt(
                points * points + mesh * mesh + states * states + reuse * reuse
                + history * history + beats * beats + breathing * breathing);
        }
    };

private:
    //- For the blocks of the pulses that are probed, how many each stands for
    std::map<Index, double> weights_;

    //- Those that are evenly spaced. The others are scattered.
    std::set<Index> regular_;

    //- The squared signal of all samples, then each other channel's weighted
    //  squares [m^6 M0^2]
    std::array<double, nChannels> sums_{};

    bool probed_ = false;

    //- How many values have been compared with a check's
    double nChecked_ = 0;

public:
    ErrorProbes(const Sequence& sequence, const SignalZone& zone);

    bool probes(Index block) const { return weights_.count(block) > 0; }

    //- A regular probe gives its pulse's samples too. A scattered one leaves
    //  that to a bundle, if there is one. Checkpoints of versions 3 and 4 know
    //  only the first kind.
    bool isRegular(Index block) const { return regular_.count(block) > 0; }

    //- The blocks of the pulses that are probed
    std::vector<Index> blocks() const;

    //- A pulse's samples, which count for the whole signal
    void addSignal(const Complex* values, std::size_t count);

    //- All values that follow a block's pulse, for so many channels one after
    //  the other. After the last of all come the check's own two.
    void compare(
        Index block, const Complex* values, std::size_t nInChannel,
        Index count);

    //- Nothing until a pulse has been probed, or if there is no signal. The
    //  history has misplaced a share of its transverse states.
    std::optional<Estimate> estimate(double misplacedStates) const;

    //- Of the signal, what was transverse before its pulse
    double shareOfEchoes() const
    {
        return sums_[signal] > 0 ? std::sqrt(sums_[echoes] / sums_[signal]) : 0;
    }

    //- The sums of the channels before `sampled`, and of the rest
    void transfer(Record& record);
    void transferChecks(Record& record);
};

} // namespace mri

#endif
