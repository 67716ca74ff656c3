// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_PointEngine_H
#define mri_PointEngine_H

#include "BundleSignal.H"
#include "ErrorProbes.H"

namespace mri
{

//- A PointEngine forms samples on points. Each point reads the incoming states
//  where it was before a pulse, and follows its own path through the pulse and
//  on to the samples. Any kind of history can supply the states.
//
//  Only play() knows the order of the work. It sorts the pulses into passes, of
//  which lines that differ only in their phase encoding share one. For each
//  batch and pass it calls PointBatch::excite and then acquires the samples.
//  Last it sums over the ranks and feeds ErrorProbes. The parts are these:
//
//  - SignalZone, Lattice and Seeds place the points where signal can arise.
//  - Region, Boxes and PointLayout copy the cells that a rank's points can
//    reach, so that no point changes its rank.
//  - PointDomain and WindowFlow give the flow, and Tracer and FreePaths follow
//    it from box to box by the midpoint rule.
//  - PulseResponses and Excitation apply the pulse.
//  - PointSignal and PointDephasing carry m to the samples and sum it.
//  - BundleSignal, LineSpreader and LineGrid sum many lines at once.
class PointEngine
{
public:
    //- A Request names a pulse to be played, and the array for its samples,
    //  coil by coil [m^3 M0].
    struct Request
    {
        EchoWindow window;
        Complex* values = nullptr;

        //- A pulse that is played several times counts only once for the error
        bool countsForError = true;
    };

private:
    //- A Pass takes the points from a pulse to its samples, for one request or
    //  for a bundle of lines that starts with it.
    struct Pass
    {
        const Request* request = nullptr;
        std::optional<LineBundle> bundle{};

        //- Its values start at this index of sums_.
        std::size_t offset = 0;

        //- These count the channels of ErrorProbes, for the states and for
        //  their check.
        Index nChannels = 1;
        Index nChecked = 0;

        //- A pass that gives no samples only probes the error.
        bool givesSamples = true;
    };

    PointSetting setting_;

    //- These seeds refer to their boxes, not to their cells.
    Seeds seeds_;

    //- This counts the points on all ranks.
    const double nPoints_;

    //- The seeds are cut into so many batches of this size
    Index nBatches_;
    Index batchSize_;

    //- If there are fewer of these than nBatches_, the last serves all further
    //  batches.
    std::vector<std::unique_ptr<PointBatch>> batches_;

    //- This is made when the first bundle of lines comes.
    std::optional<BundleSignal> bundles_;

    std::vector<Pass> passes_;
    std::vector<Complex> sums_;

    PointBatch& batch(Index number);

    void planPasses(const Request* requests, Index count, bool isChecked);
    void sumOverRanks();
    void handOut(const Pass& pass, const Request* requests, Index count);

public:
    ErrorProbes probes;

    //- Collective
    PointEngine(
        const Domain& domain, const HistoryLimits& history,
        const PointLayout& layout);

    const PointSetting& setting() const { return setting_; }

    //- The flow of a window must be opened and followed before it is played
    WindowFlow& flow() { return setting_.flow; }

    BoxSnapshots& snapshots() { return setting_.boxes.snapshots; }

    double nPoints() const { return nPoints_; }

    //- Return the number of points on this rank, without padding.
    Index nOwnPoints() const { return seeds_.size(); }

    Index batchSize() const { return batchSize_; }

    Index nCoils() const { return batches_.front()->nCoils(); }

    //- Given a history's carriers, choose the groups of states that can
    //  contribute to a window's samples. The others would cancel among the
    //  points, except for noise.
    void pickGroups(
        const EchoWindow& window, const std::vector<Vec3>& carriers,
        std::vector<PickedGroup>& groups) const;

    //- Play pulses that meet the same states and the same flow, and differ only
    //  in their RF phase and in what follows them. They must be in the order of
    //  time. Collective.
    void play(IncomingStates& states, const Request* requests, Index count);

    //- Take the samples that some points still owe. Collective.
    void finish(const PointsInFlight& points, const Request& request);

    //- Return the host memory that play() needs temporarily for `nSamples`
    //  samples in all [bytes].
    double passingBytes(double nSamples, bool withBundles) const;

    //- Return the memory that the flow's snapshots have yet to take [bytes].
    double bytesToCome() const;
};

} // namespace mri

#endif
