// SPDX-License-Identifier: GPL-3.0-or-later

#include "playShots.H"

#include "Error.H"

namespace mri
{
namespace
{

//- Repetitions never pause for longer than one of them, to hold the steady
//  state. Those that are not acquired are dummies.
class ShotPlayer
{
    GradientEcho& echo_;
    const PhaseContrastSettings& settings_;
    const std::vector<Shot>& shots_;
    const Heartbeat heart_;
    const Index nSets_;

    //- Repetitions so far
    Index nPlayed_ = 0;

    //- The navigator's verdicts
    Index nAccepted_ = 0;
    Index nRejected_ = 0;
    double lastAccepted_ = 0;

    void play(const Shot& shot, bool acquire)
    {
        checkRepetitions(++nPlayed_);
        echo_.play(sequence, shot, acquire);
    }

    Index repetitionsIn(double time) const
    {
        checkRepetitions(time / echo_.TR());
        return static_cast<Index>((time + timeTolerance) / echo_.TR());
    }

    //- Whether lines may be acquired from a time on
    bool accepts(double time);

    //- How many shots a frame gets in one beat, whose frames share this time
    //  [s]
    Index shotsInSegment(double time) const;

public:
    Sequence sequence;

    ShotPlayer(
        GradientEcho& echo, const PhaseContrastSettings& settings,
        const std::vector<Shot>& shots)
        : echo_(echo),
          settings_(settings),
          shots_(shots),
          heart_(settings.beats.value_or(Heartbeat(settings.period))),
          nSets_(sizeOf(settings.directions) + 1),
          sequence(echo.newSequence())
    {
        sequence.period = settings.period;
    }

    void playImage();

    //- Each frame acquires one segment of the shots in its window after each
    //  trigger. The windows must end within the shortest beat.
    void playProspectively();

    //- One segment is acquired over and over, until the next trigger
    void playRetrospectively();
};

bool ShotPlayer::accepts(double time)
{
    if (!settings_.navigator)
    {
        return true;
    }
    const Navigator& navigator = *settings_.navigator;
    const bool isInside = navigator.accepts(time);
    lastAccepted_ =
        isInside || nAccepted_ + nRejected_ == 0 ? time : lastAccepted_;
    ++(isInside ? nAccepted_ : nRejected_);
    sequence.navigatorEfficiency = 1.0 * nAccepted_ / (nAccepted_ + nRejected_);

    constexpr double mostBreaths = 20;
    if (time - lastAccepted_
        > mostBreaths * std::max(navigator.breathing.period, heart_.period()))
    {
        throw Error(
            "the navigator has accepted nothing for ", mostBreaths,
            " breaths; widen navigator/window");
    }
    return isInside;
}

Index ShotPlayer::shotsInSegment(double time) const
{
    const Index nSlots = repetitionsIn(time);
    const Index fitting = nSlots / settings_.cardiacPhases / nSets_;
    if (fitting < std::max(settings_.linesPerBeat, 1))
    {
        throw Error(
            heart_.isUneven() ? "a beat of " : "a period of ", time,
            " s holds ", nSlots, " repetitions of ", echo_.TR(),
            " s, so cardiacPhases times linesPerBeat may be at most ",
            nSlots / nSets_);
    }

    // Segments of equal length keep each frame as sharp in time as it can be
    const Index nLines = sizeOf(shots_) / nSets_;
    const Index mostLines =
        settings_.linesPerBeat ? settings_.linesPerBeat : fitting;
    const Index nSegments = (nLines + mostLines - 1) / mostLines;
    checkRepetitions(
        1.0 * nSlots * (nSegments + settings_.dummyBeats) + settings_.dummies);
    return nSets_
           * (settings_.linesPerBeat ? mostLines
                                     : (nLines + nSegments - 1) / nSegments);
}

void ShotPlayer::playImage()
{
    for (Index dummy = settings_.dummies; dummy > 0; --dummy)
    {
        play(shots_[(nSets_ - dummy % nSets_) % nSets_], false);
    }
    for (Index line = 0; line < sizeOf(shots_);)
    {
        const bool acquires = accepts(sequence.duration());
        for (Index set = 0; set < nSets_; ++set)
        {
            play(shots_[line + set], acquires);
        }
        line += acquires ? nSets_ : 0;
    }
}

void ShotPlayer::playProspectively()
{
    const Index nPhases = settings_.cardiacPhases;
    const Index window = shotsInSegment(heart_.lengths().low);
    const auto nCovered =
        static_cast<std::size_t>(repetitionsIn(heart_.lengths().low));
    std::vector<Index> phaseStarting(repetitionsIn(heart_.lengths().high), -1);
    for (Index phase = 0; phase < nPhases; ++phase)
    {
        phaseStarting[phase * nCovered / nPhases] = phase;
    }

    std::vector<Index> nAcquired(nPhases);
    Index phase = 0;
    Index leftInWindow = 0;
    sequence.waitForTrigger(0);
    for (Index beat = 0, nDone = 0; nDone < nPhases; ++beat)
    {
        const bool acquires =
            beat >= settings_.dummyBeats && accepts(sequence.duration());
        const Index nSlots = repetitionsIn(heart_.lengthOf(beat));
        for (Index slot = 0; slot < nSlots && nDone < nPhases; ++slot)
        {
            if (nPlayed_ >= settings_.dummies && phaseStarting[slot] >= 0)
            {
                phase = phaseStarting[slot];
                leftInWindow =
                    std::min(window, sizeOf(shots_) - nAcquired[phase]);
            }
            if (leftInWindow == 0)
            {
                play(shots_[nPlayed_ % nSets_], false);
            }
            else if (!acquires)
            {
                play(
                    shots_[(nSets_ - leftInWindow-- % nSets_) % nSets_], false);
            }
            else
            {
                Shot shot = shots_[nAcquired[phase]];
                shot.counters.cardiacPhase = phase;
                shot.counters.segment = nAcquired[phase] / window;
                play(shot, true);
                --leftInWindow;
                nDone += ++nAcquired[phase] == sizeOf(shots_);
            }
        }
        if (nDone < nPhases)
        {
            sequence.waitForTrigger(
                heart_.lengthOf(beat) - nSlots * echo_.TR());
        }
    }
}

void ShotPlayer::playRetrospectively()
{
    const Index window = shotsInSegment(heart_.period());
    if (repetitionsIn(heart_.lengths().low) < 2 * window)
    {
        throw Error(
            "the shortest beat, of ", heart_.lengths().low,
            " s, does not hold its lines twice; raise cardiacPhases, or lower "
            "linesPerBeat");
    }
    sequence.retrospective = {settings_.cardiacPhases, heart_};
    double trigger = 0;
    for (Index beat = 0, first = 0; first < sizeOf(shots_); ++beat)
    {
        const bool acquires = beat >= settings_.dummyBeats
                              && nPlayed_ >= settings_.dummies
                              && accepts(trigger);
        const Index count = std::min(window, sizeOf(shots_) - first);
        trigger += heart_.lengthOf(beat);
        for (Index n = 0;
             n % nSets_ > 0 || sequence.duration() < trigger - 1e-9; ++n)
        {
            Shot shot = shots_[first + n % count];
            shot.counters.cardiacPhase = n / count;
            shot.counters.segment = first / window;
            play(shot, acquires);
        }
        first += acquires ? count : 0;
    }
}

} // namespace

Sequence playShots(
    GradientEcho& echo, const PhaseContrastSettings& settings,
    const std::vector<Shot>& shots)
{
    ShotPlayer player(echo, settings, shots);
    if (settings.period == 0)
    {
        player.playImage();
    }
    else if (settings.isRetrospective)
    {
        player.playRetrospectively();
    }
    else
    {
        player.playProspectively();
    }
    return std::move(player.sequence);
}

} // namespace mri
